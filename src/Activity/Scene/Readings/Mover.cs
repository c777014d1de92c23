using System.Numerics;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// The tracked state of one mover. Its velocity, as a complex number, is the scale and rotation of its recent path.
/// </summary>
internal sealed class Mover
{
    // In seconds: a step of a walker, and long enough for a passer-by to pass.
    private const double MotionMemory = 0.45;
    private const double BuildMemory = 2;

    // In flow cells: every frame also says, with this much evidence, that the mover is at rest. A swinging foot or a
    // mismatched patch has little more, and so is never believed to be fast.
    private const double Doubt = 2;

    // A new mover may be a limb that has just come away, so the past of its pixels counts for only this share.
    private const double NewShare = 1;

    // A table's positions are believed.
    private const double TableEvidence = 1000;

    private readonly FadingFilter _motion = new(2, MotionMemory);
    private readonly FadingFilter _build = new(3, BuildMemory);
    private double _time = double.NaN;
    private double _shortestStep;

    public SeenObject Seen { get; private set; }

    /// <summary>The time since it was seen before.</summary>
    public double Step { get; private set; }

    /// <summary>For how long it has been followed.</summary>
    public double Age { get; private set; }

    /// <summary>The posterior mean, which is drawn towards rest as far as the evidence is thin.</summary>
    public Complex Believed => new(_motion.Mean[0], _motion.Mean[1]);

    /// <summary>The velocity that the evidence points to.</summary>
    public Complex Velocity => Certainty > 0 ? Believed / Certainty : 0;

    /// <summary>From 0 to 1: how far the velocity is believed.</summary>
    public double Certainty { get; private set; }

    /// <summary>The velocity's posterior variance, where an observation with evidence 1 has variance 1.</summary>
    public double Variance => _motion.Variance;

    /// <summary>
    /// The squared Mahalanobis distance of this frame's velocity from the predicted one, in those units.
    /// </summary>
    public double Surprise { get; private set; }

    /// <summary>The squared distance between the two (TE).</summary>
    public double Error { get; private set; }

    /// <summary>The logarithm of its mean width, which swinging limbs hardly change.</summary>
    public double LogWidth => _build.Mean[0];

    public double LogHeight => _build.Mean[1];

    /// <summary>High for what moves in one piece, on wheels; low for what swings its limbs.</summary>
    public double Rigidity => _build.Mean[2];

    /// <summary>From 0 to 1: how much it has lately been seen whole and clearly.</summary>
    public double BuildCertainty => _build.Evidence;

    public void Update(SeenObject seen, double time)
    {
        const double UsualStep = 0.1;
        var isNew = double.IsNaN(_time);
        Step = isNew ? UsualStep : time - _time;

        // Flow is measured over one frame, so the first sight after a gap must not speak for the whole gap.
        var isFlow = seen.Appearance.Area > 0;
        _shortestStep = isNew ? double.PositiveInfinity : Math.Min(_shortestStep, Step);
        Step = isFlow ? Math.Min(Step, 1.5 * _shortestStep) : Step;
        Age += isNew ? 0 : Step;
        if (isFlow)
        {
            FollowFlow(seen.Appearance, isNew);
        }
        else
        {
            FollowPositions(seen, isNew);
        }

        FollowBuild(seen, isNew);
        (Seen, _time) = (seen, time);
    }

    private void FollowFlow(Appearance look, bool isNew)
    {
        var (velocity, evidence) = isNew ? (look.Drift, NewShare * look.DriftEvidence) : (look.Velocity, look.Evidence);
        Follow(new Complex(velocity.X, velocity.Y) * (evidence / (evidence + Doubt)), evidence + Doubt, isNew);
        Certainty = Math.Max(0, 1 - (Doubt / _motion.Evidence));
    }

    // Starting from rest keeps the noise of the first steps from looking like speed.
    private void FollowPositions(SeenObject seen, bool isNew)
    {
        Follow(isNew ? 0 : new Complex(seen.X - Seen.X, seen.Y - Seen.Y) / Step, TableEvidence, isStart: Age == 0);
        Certainty = 1 - Math.Exp(-Age / MotionMemory);
    }

    private void Follow(Complex velocity, double evidence, bool isStart)
    {
        if (isStart || (Age == Step && Seen.Appearance.Area == 0))
        {
            // The frame rate is only known at the second frame.
            _motion.Start(isStart ? [velocity.Real, velocity.Imaginary] : [0, 0], evidence, Step);
        }

        if (!isStart)
        {
            var score = _motion.Update([velocity.Real, velocity.Imaginary], evidence, Step);
            var isSettled = Age > MotionMemory;
            (Surprise, Error) = isSettled ? ((2 * score.Ostat) + score.Observed, score.TrackingError) : (0, 0);
        }
    }

    private void FollowBuild(SeenObject seen, bool isNew)
    {
        var (look, box) = (seen.Appearance, seen.Box);
        if (box.Area <= 0)
        {
            return;
        }

        var area = look.Area > 0 ? look.Area : box.Area;
        var rigidity = look.Area > 0 ? -Math.Log(0.05 + (look.Unrest / (Velocity.Magnitude + look.Unrest + 1e-9))) : 0;
        ReadOnlySpan<double> build = [Math.Log(area / box.Height), Math.Log(box.Height), rigidity];
        if (isNew || _build.Evidence == 0)
        {
            _build.Start(build, 0, Step);
        }

        var clearness = look.Area == 0 ? 1 : look.IsAtEdge ? 0 : look.Evidence / (look.Evidence + Doubt);
        _build.Update(build, clearness, Step);
    }
}

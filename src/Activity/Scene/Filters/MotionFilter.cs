using System.Numerics;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// The tracked state of one mover. Its velocity, as a complex number, is the scale and rotation of its recent path.
/// </summary>
internal sealed class MotionFilter(MotionFilterSettings settings)
{
    private readonly FadingFilter _motion = new(2, settings.VelocityMemory);
    private readonly FadingFilter _size = new(3, settings.SizeMemory);
    private readonly JumpGate _jumps = new(settings.JumpGate);
    private double _time = double.NaN;
    private double _shortestStep;
    private double _ageAtBreak;

    // In seconds: how late the gate lets the first step through.
    private double _lag;

    public SeenObject Seen { get; private set; }

    /// <summary>The time since it was seen before.</summary>
    public double Step { get; private set; }

    /// <summary>For how long it has been followed.</summary>
    public double Age { get; private set; }

    /// <summary>The posterior mean, which is shrunk towards zero as far as the flow has little weight.</summary>
    public Complex PosteriorVelocity => new(_motion.Mean[0], _motion.Mean[1]);

    /// <summary>The estimate without that shrinkage.</summary>
    public Complex Velocity => Confidence > 0 ? PosteriorVelocity / Confidence : 0;

    /// <summary>From 0 to 1: the share of the posterior that is owed to measurements.</summary>
    public double Confidence { get; private set; }

    /// <summary>What it counts for: that share, times the confidence that it is part of a real object.</summary>
    public double Weight => Confidence * Seen.Confidence;

    /// <summary>The velocity's posterior variance, where an observation with weight 1 has variance 1.</summary>
    public double Variance => _motion.Variance;

    /// <summary>
    /// The squared Mahalanobis distance of this frame's velocity from the predicted one, in those units.
    /// </summary>
    public double NormalisedInnovation { get; private set; }

    /// <summary>The squared distance between the two (TE).</summary>
    public double TrackingError { get; private set; }

    /// <summary>The logarithm of its mean width, which swinging limbs hardly change.</summary>
    public double LogWidth => _size.Mean[0];

    public double LogHeight => _size.Mean[1];

    /// <summary>High for what moves in one piece, on wheels; low for what swings its limbs.</summary>
    public double Rigidity => _size.Mean[2];

    /// <summary>From 0 to 1: how much it has lately been seen whole and clearly.</summary>
    public double SizeConfidence => _size.Weight;

    /// <summary>From 0 to 1: the share of a departure of its size from a prior that counts.</summary>
    public double SizeReliability => SizeConfidence / (SizeConfidence + 0.2);

    private bool IsGated => double.IsFinite(settings.JumpGate);

    public void Update(SeenObject seen, double time)
    {
        const double UsualStep = 0.1;
        var isNew = double.IsNaN(_time);
        Step = isNew ? UsualStep : time - _time;

        // Flow is measured over one frame, so the first sight after a gap must not speak for the whole gap.
        var isFlow = seen.Has(Measured.Flow);
        _shortestStep = isNew ? double.PositiveInfinity : Math.Min(_shortestStep, Step);
        _ageAtBreak = isFlow && !isNew && IsBreak(seen) ? Age : _ageAtBreak;
        Step = isFlow ? Math.Min(Step, 1.5 * _shortestStep) : Step;
        Age += isNew ? 0 : Step;
        if (isFlow)
        {
            UpdateFromFlow(seen, isNew);
        }
        else
        {
            UpdateFromPositions(seen, isNew);
        }

        UpdateSize(seen, isNew);
        (Seen, _time) = (seen, time);
    }

    // It was out of sight, or has gained or lost so much that its flow is that of other pixels.
    private bool IsBreak(SeenObject seen) => Step > Math.Max(2.5 * _shortestStep, settings.VelocityMemory / 2)
        || Math.Abs(Math.Log(seen.Measures.Area / Seen.Measures.Area)) > Math.Log(settings.AreaJump);

    private void UpdateFromFlow(SeenObject seen, bool isNew)
    {
        var measures = seen.Measures;
        var (velocity, weight) = isNew
            ? (measures.SmoothedVelocity, measures.SmoothedFlowWeight)
            : (measures.Velocity, measures.FlowWeight);
        var total = weight + settings.ZeroVelocityPrior;
        var measured = new Complex(velocity.X, velocity.Y);

        // A false match can give any velocity, so the less flow there is, the less of a change it can show.
        var (change, most) = (measured - Velocity, settings.MaxChange * weight * seen.Box.Height);
        measured = !isNew && change.Magnitude > most ? Velocity + (change * most / change.Magnitude) : measured;
        UpdateVelocity(measured * (weight / total), total, isNew);
        Confidence = Math.Max(0, 1 - (settings.ZeroVelocityPrior / _motion.Weight));
    }

    // Starting from rest keeps the noise of the first steps from looking like speed.
    private void UpdateFromPositions(SeenObject seen, bool isNew)
    {
        var velocity = isNew ? 0 : _jumps.Filter(new Complex(seen.X - Seen.X, seen.Y - Seen.Y) / Step);
        UpdateVelocity(velocity, settings.PositionWeight, isStart: Age == 0);
        _lag = Age == Step && IsGated ? Step : _lag;
        Confidence = 1 - Math.Exp(-(Age - _lag) / settings.VelocityMemory);
    }

    private void UpdateVelocity(Complex velocity, double weight, bool isStart)
    {
        if (isStart || (Age == Step && !Seen.Has(Measured.Flow)))
        {
            // The frame rate is only known at the second frame.
            _motion.Start(isStart ? [velocity.Real, velocity.Imaginary] : [0, 0], weight, Step);
        }

        if (!isStart)
        {
            var score = _motion.Update([velocity.Real, velocity.Imaginary], weight, Step);

            // The start from rest is no sudden change, and at a low frame rate it lasts longer than the memory.
            // Nor is the difference between two ends of a break.
            var isSettled = Age - _ageAtBreak > settings.VelocityMemory + (3 * _lag);
            (NormalisedInnovation, TrackingError) =
                isSettled ? ((2 * score.Ostat) + score.Observed, score.TrackingError) : (0, 0);
        }
    }

    private void UpdateSize(SeenObject seen, bool isNew)
    {
        var (measures, box) = (seen.Measures, seen.Box);
        if (!seen.Has(Measured.Box))
        {
            return;
        }

        var area = seen.Has(Measured.Area) ? measures.Area / (1 + measures.Companions) : box.Area;
        var dispersion = measures.FlowDispersion / (Velocity.Magnitude + measures.FlowDispersion + 1e-9);
        var rigidity = seen.Has(Measured.Flow) ? -Math.Log(0.05 + dispersion) : 0;
        ReadOnlySpan<double> size = [Math.Log(area / box.Height), Math.Log(box.Height), rigidity];
        if (isNew || _size.Weight == 0)
        {
            _size.Start(size, 0, Step);
        }

        var visibility = !seen.Has(Measured.Flow) ? 1
            : measures.IsAtEdge || measures.IsInPatchyLight ? 0
            : measures.FlowWeight / (measures.FlowWeight + settings.ZeroVelocityPrior);
        _size.Update(size, visibility * seen.Confidence, Step);
    }
}

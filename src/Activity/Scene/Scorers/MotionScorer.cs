using System.Numerics;
using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Scores one mover's speed, heading, place and size against what is usual where it is.</summary>
internal sealed class MotionScorer(SceneModel model) : IExplainer
{
    private readonly MotionScorerSettings _settings = model.Settings.Motion;
    private readonly WindowedCusum _motion = new(2 * model.Settings.Motion.LastingWindow);
    private readonly WindowedCusum _heading = new(model.Settings.Motion.LastingWindow);
    private readonly WindowedCusum _place = new(model.Settings.Motion.LastingWindow);
    private readonly WindowedCusum _ol = new(model.Settings.Motion.SuddenWindow);
    private readonly WindowedCusum _te = new(model.Settings.Motion.SuddenWindow);
    private Place _here;

    // The class that the mover looks like, and the one that accounts for it best.
    private ScenePriors _bySize = model.Overall;
    private ScenePriors _class = model.Overall;

    public MotionFilter Filter { get; } = new(model.Settings.Filter);

    public Parts Nats { get; private set; }

    /// <summary>Whether it goes against the traffic, where little else does.</summary>
    public bool IsHeadOn => Nats.Heading > 0 && DegreesOff() > 120;

    public double Time { get; private set; }

    /// <summary>The usual speed of its class where it is.</summary>
    public double UsualSpeed { get; private set; }

    public double this[int channel] => channel switch
    {
        SceneChannels.Motion when Filter is { Age: 0, Confidence: < 0.8 } =>
            Math.Min(SceneChannels.Deviations(Nats.Sum), SceneChannels.MostAtFirstSight),
        SceneChannels.Motion => SceneChannels.Deviations(Nats.Sum),
        SceneChannels.Heading => _heading.Value,
        SceneChannels.Place => _place.Value,
        SceneChannels.Ol => _ol.Value,
        SceneChannels.Te => _te.Value,
        _ => 0,
    };

    /// <summary>The value of each CUSUM when its whole window has the strongest evidence that there can be.</summary>
    public static Dictionary<int, double> Ceilings(SceneModel model)
    {
        var settings = model.Settings.Motion;
        var sudden = (settings.MaxInnovation - settings.InnovationThreshold) * settings.SuddenWindow;
        var nobody = Math.Log(1 + (model.UsualTraffic / settings.PlacePseudoCount)) + model.Ground.Ceiling;
        return new()
        {
            [SceneChannels.Place] = (nobody - settings.PlaceAllowance) * settings.LastingWindow,
            [SceneChannels.Ol] = sudden,
            [SceneChannels.Te] = sudden,
        };
    }

    public void Update(SeenObject seen, double time)
    {
        var confidenceBefore = Filter.Weight;
        Filter.Update(seen, time);
        (_here, Time) = (model.PlaceOf(seen), time);
        var (speed, size) = FitClass();
        UsualSpeed = _class.UsualSpeed(_here, model.Settings);

        // What barely moves has no heading, and what never came from anywhere may be a branch or a patch of light.
        var moving = Math.Min(1, 2 * Filter.PosteriorVelocity.Magnitude / UsualSpeed);
        var arrived = seen.HasArrived ? 1 : moving * moving;
        var (heading, place, withGround) = Rarity();
        (heading, place) = (heading * moving * moving, place * arrived);

        // Nats are squares of deviations, so this scales the deviations by the confidence.
        var believed = seen.Confidence * seen.Confidence;
        Nats = new Parts(
            believed * speed,
            believed * arrived * size,
            _settings.HeadingWeight * heading,
            _settings.PlaceWeight * place);

        // Two standard deviations is where a rise is taken to have begun.
        _motion.Update(Math.Min(Nats.Sum - 2, 4), Filter.Step, time);

        // A heading that is measured on little flow wanders, so it adds up more slowly.
        _heading.Update((heading * Filter.Weight * Wholeness()) - _settings.HeadingAllowance, Filter.Step, time);
        _place.Update((withGround * arrived * Wholeness()) - _settings.PlaceAllowance, Filter.Step, time);

        // A velocity that is measured well for the first time has not changed. At a low frame rate, one false match
        // must not fill the window.
        var seconds = seen.Has(Measured.Flow) ? Math.Min(Filter.Step, _settings.SuddenWindow / 3) : Filter.Step;
        var confidence = Filter.Weight * Math.Min(1, 2 * confidenceBefore);
        var (ol, te) = (Filter.NormalisedInnovation, Filter.TrackingError);
        _ol.Update(InnovationRate(Quantity.NormalisedInnovation, ol, confidence), seconds, time);
        _te.Update(InnovationRate(Quantity.TrackingError, te, confidence), seconds, time);
    }

    public Explanation Explain(int channel)
    {
        var (kind, cusum) = channel switch
        {
            SceneChannels.Heading => (EventKind.WrongDirection, _heading),
            SceneChannels.Place => (EventKind.WrongPlace, _place),
            SceneChannels.Ol => (EventKind.Sudden, _ol),
            SceneChannels.Te => (EventKind.Sudden, _te),
            _ => (MostUnusual(), _motion),
        };
        var reason = kind switch
        {
            EventKind.TooFast => TooFast(),
            EventKind.Size => WrongSize(),
            EventKind.WrongDirection => WrongWay(),
            EventKind.WrongPlace => WrongPlace(),
            _ => SuddenChange(),
        };
        return new Explanation(kind, reason, [Filter.Seen], cusum.Onset);
    }

    /// <summary>
    /// The nats of speed and size under the class that accounts for the mover best. A class that its size does not
    /// fit costs a penalty, so a walker cannot pass for a car, but a car half out of the frame can.
    /// </summary>
    private (double Speed, double Size) FitClass()
    {
        Span<double> penalties = stackalloc double[model.Classes.Count];
        _class = _bySize = model.Classes[model.Classifier?.Classify(Filter, penalties) ?? 0];
        var (speed, size) = (SpeedNats(_bySize), SizeNats(_bySize));
        var least = speed + size;
        for (var i = 0; i < penalties.Length; i++)
        {
            var other = model.Classes[i];
            if (!ReferenceEquals(other, _bySize)
                && penalties[i] < least
                && penalties[i] + SpeedNats(other) + SizeNats(other) is var nats && nats < least)
            {
                (least, _class) = (nats, other);
            }
        }

        // What remains is put down to what is odd for the class that it looks like.
        var share = least < speed + size ? least / (speed + size) : 1;
        return (share * speed, share * size);
    }

    private double SpeedNats(ScenePriors own)
    {
        var usual = own.Motion.SpeedPrior(_here, Filter.Velocity)
            .WithMinDeviation(_settings.MinSpeedDeviation * own.UsualSpeed(_here, model.Settings));

        // A speed learned from few who passed this way is less sure.
        var passes = HeadingPrior.Headings * own.Motion.TrafficAlong(_here, Filter.Velocity);
        usual = usual.WithMinDeviation(
            usual.StandardDeviation * Math.Sqrt(1 + (_settings.SpeedPriorPasses / (passes + 1))));

        // The filter has no units; the mean normalised innovation here, which is 2 in true units, gives them.
        var deviation = Math.Sqrt(Filter.Variance * own.At(Quantity.NormalisedInnovation, _here).Mean / 2);
        var wild = Filter.Age > 0 ? _settings.MaxSpeedZScore : _settings.MaxSpeedZScore / 2;
        var posterior = Math.Min(
            Filter.PosteriorVelocity.Magnitude, Filter.Confidence * (usual.Mean + (wild * usual.StandardDeviation)));
        var offset = Filter.Seen.Has(Measured.Flow) ? _settings.SpeedOffset : 0;
        return OneSidedEll.Of(usual.ZScore(posterior) + offset, Math.Min(1, deviation / usual.StandardDeviation));
    }

    private double SizeNats(ScenePriors own)
    {
        // A sliver is wide for its height too.
        var logAspect = Filter.LogWidth - Math.Max(Filter.LogHeight, own.At(Quantity.LogHeight, _here).Mean - 0.5);
        return (_settings.WidthWeight * Of(Quantity.LogWidth, Filter.LogWidth))
            + (_settings.AspectWeight * Of(Quantity.LogAspect, logAspect))
            + (_settings.HeightWeight * Of(Quantity.LogHeight, Filter.LogHeight))
            + (_settings.RigidityWeight * Math.Min(Of(Quantity.Rigidity, Filter.Rigidity), _settings.MaxRigidityNats));

        double Of(Quantity quantity, double value) => OneSidedEll.Of(
            Filter.SizeReliability
                * own.At(quantity, _here).WithMinDeviation(_settings.MinSizeDeviation).ZScore(value));
    }

    // A hand or a head goes where no whole body's centroid does.
    private double Wholeness()
    {
        var usual = model.Overall.At(Quantity.LogWidth, _here).Mean + model.Overall.At(Quantity.LogHeight, _here).Mean;
        return Filter.Seen.Has(Measured.Flow)
            ? Math.Min(1, Math.Exp(Filter.LogWidth + Filter.LogHeight - usual) / _settings.PartArea)
            : 1;
    }

    // A little is added to each count, so that what was never seen in short footage is only a little rare.
    private (double Heading, double Place, double WithGround) Rarity()
    {
        var total = model.Motion.TrafficAt(_here).Total;
        var along = model.Motion.TrafficAlong(_here, Filter.Velocity);
        var heading = Math.Log((total + 1) / ((HeadingPrior.Headings * along) + 1));
        var place = Math.Log((model.UsualTraffic + _settings.PlacePseudoCount) / (total + _settings.PlacePseudoCount));

        // The look of the ground speaks only where the counts have little to say.
        var withGround = place + (model.Ground.Nats(Filter.Seen) / (total + 1));
        var confidence =
            Filter.Seen.Confidence * Math.Min(1, Filter.Confidence / 0.7) * (1 - Math.Exp(-Filter.Age / 0.5));
        return (Math.Max(0, heading) * confidence, Math.Max(0, place) * confidence,
            Math.Max(0, withGround) * confidence);
    }

    // In very steady footage a change counts only once it is a fair share of the usual speed. Where people mostly sit
    // or stand, that is far below a walk, so the object's own size gives a speed too.
    private double InnovationRate(Quantity quantity, double value, double confidence)
    {
        var overUsual = value / Math.Max(_class.At(quantity, _here).Mean, double.Epsilon);
        var walk = Filter.Seen.Has(Measured.Flow) ? _settings.WalkingSpeed * Filter.Seen.Box.Height : 0;
        var noise = Math.Pow(_settings.MinSpeedDeviation * Math.Max(UsualSpeed, walk), 2);
        var overSpeed = Filter.TrackingError / noise;
        return (Math.Min(Math.Min(overUsual, overSpeed), _settings.MaxInnovation) * confidence)
            - _settings.InnovationThreshold;
    }

    private EventKind MostUnusual()
    {
        var most = Math.Max(Math.Max(Nats.Speed, Nats.Size), Math.Max(Nats.Heading, Nats.Place));
        return most == Nats.Speed ? EventKind.TooFast
            : most == Nats.Size ? EventKind.Size
            : most == Nats.Heading ? EventKind.WrongDirection
            : EventKind.WrongPlace;
    }

    private string TooFast()
    {
        var usual = _bySize.Motion.SpeedPrior(_here, Filter.Velocity).Mean;
        var speed = Filter.Velocity.Magnitude / Math.Max(usual, model.Settings.MinSpeedShare * model.Scale.Speed);
        var whose = model.Classifier is null ? "" : " for its size";
        return Invariant($"too fast: {speed:0.0} times the usual speed here{whose}");
    }

    private string WrongSize()
    {
        var width = Math.Exp(Filter.LogWidth - _bySize.At(Quantity.LogWidth, _here).Mean);
        var height = Math.Exp(Filter.LogHeight - _bySize.At(Quantity.LogHeight, _here).Mean);
        return Invariant($"unusual size: {width:0.0} times the usual width here and {height:0.0} times the height");
    }

    private double DegreesOff()
    {
        var busiest = Complex.FromPolarCoordinates(1, model.Motion.TrafficAt(_here).Busiest);
        return double.RadiansToDegrees(Math.Abs((Filter.Velocity / busiest).Phase));
    }

    private string WrongWay() => Invariant($"wrong direction: {DegreesOff():0} degrees from the usual way here");

    private string WrongPlace()
    {
        var total = model.Motion.TrafficAt(_here).Total;
        var who = total < 0.5 ? "nobody goes" : "few go";
        return Invariant(
            $"a place where {who}: {total:0} passed here in training, against {model.UsualTraffic:0} elsewhere");
    }

    private string SuddenChange()
    {
        var timesUsual = Filter.Velocity.Magnitude / UsualSpeed;
        return Invariant($"sudden change of speed or direction: now {timesUsual:0.0} times the usual speed here");
    }

    /// <summary>The terms of ELL, in nats. The prior is their product, given the place.</summary>
    public readonly record struct Parts(double Speed, double Size, double Heading, double Place)
    {
        public double Sum => Speed + Size + Heading + Place;
    }
}

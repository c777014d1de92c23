using System.Numerics;
using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Judges one mover's speed, heading, place and build against what is usual where it is.</summary>
internal sealed class MoverJudge(SceneModel model)
{
    // The least spreads: of speed, as a share of the usual; and of the logarithms of size and rigidity.
    private const double LeastSpeedSpread = 0.15;
    private const double LeastBuildSpread = 0.12;

    // In standard deviations. Doubt holds a walker's believed speed about this far below its true one.
    private const double SpeedOffset = 1;

    // In standard deviations. A false match can give any speed at all, which must not make up for its lack of evidence.
    private const double WildSpeed = 16;

    // In passing objects: with this few, the variance of the usual speed is about doubled.
    private const double Unsure = 5;

    // Size and rigidity go together, and are measured worse than speed, so each counts for less than its nats.
    private const double WidthWeight = 0.6;
    private const double SquatWeight = 0.3;
    private const double HeightWeight = 0.1;
    private const double RigidityWeight = 0.6;
    private const double HeadingWeight = 1;
    private const double PlaceWeight = 0.1;

    // In nats. A walker in a long coat is rigid too, so that alone must not raise an alarm.
    private const double MostRigid = 4;

    // In nats: how rare a heading or a place must be before time spent in it counts against a mover.
    private const double RareHeading = 1.5;
    private const double RarePlace = 2.5;

    // In objects: added to the count of those that passed a place.
    private const double Stray = 0.25;

    // In multiples of the usual: what a frame's surprise must exceed to count, and the most that it counts for.
    private const double Jolt = 10;
    private const double LargestJolt = 60;

    // In seconds: the CUSUMs' windows.
    private const double Lasting = 3;
    private const double Sudden = 0.4;

    private readonly Suspicion _motion = new(2 * Lasting);
    private readonly Suspicion _heading = new(Lasting);
    private readonly Suspicion _place = new(Lasting);
    private readonly Suspicion _ol = new(Sudden);
    private readonly Suspicion _te = new(Sudden);
    private Place _here;

    public Mover Mover { get; } = new();

    public Parts Nats { get; private set; }

    /// <summary>Whether it goes against the traffic, where little else does.</summary>
    public bool IsHeadOn => Nats.Heading > 0 && DegreesOff() > 120;

    public double Time { get; private set; }

    public double this[int channel] => channel switch
    {
        SceneChannels.Motion => SceneChannels.Deviations(Nats.Sum),
        SceneChannels.Heading => _heading.Value,
        SceneChannels.Place => _place.Value,
        SceneChannels.Ol => _ol.Value,
        SceneChannels.Te => _te.Value,
        _ => 0,
    };

    public void Update(SeenObject seen, double time)
    {
        Mover.Update(seen, time);
        (_here, Time) = (model.PlaceOf(seen), time);
        var usualSpeed = model.UsualSpeed(seen);

        // What barely moves has no heading, and what never came from anywhere may be a branch or a patch of light.
        var moving = Math.Min(1, 2 * Mover.Believed.Magnitude / usualSpeed);
        var arrived = seen.Appearance is { Area: 0 } or { HasTravelled: true } ? 1 : moving * moving;
        var (heading, place) = Rarity();
        (heading, place) = (heading * moving * moving, place * arrived);
        Nats = new Parts(SpeedNats(usualSpeed), arrived * BuildNats(), HeadingWeight * heading, PlaceWeight * place);

        // Two standard deviations is where a rise is taken to have begun.
        _motion.Update(Math.Min(Nats.Sum - 2, 4), Mover.Step, time);
        _heading.Update(heading - RareHeading, Mover.Step, time);
        _place.Update(place - RarePlace, Mover.Step, time);
        _ol.Update(JoltRate(Quantity.Surprise, Mover.Surprise, Mover.Error, usualSpeed), Mover.Step, time);
        _te.Update(JoltRate(Quantity.Error, Mover.Error, Mover.Error, usualSpeed), Mover.Step, time);
    }

    public Explanation Explain(int channel)
    {
        var (kind, suspicion) = channel switch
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
            _ => Jolted(),
        };
        return new Explanation(kind, reason, [Mover.Seen], suspicion.Onset);
    }

    private double SpeedNats(double usualSpeed)
    {
        var usual = model.Motion.UsualSpeed(_here, Mover.Velocity).Widened(LeastSpeedSpread * usualSpeed);

        // A speed learned from few who passed this way is less sure.
        var passes = HeadingPrior.Headings * model.Motion.TrafficAlong(_here, Mover.Velocity);
        usual = usual.Widened(usual.Spread * Math.Sqrt(1 + (Unsure / (passes + 1))));

        // The filter has no units; the usual surprise here, which is 2 in true units, gives them.
        var deviation = Math.Sqrt(Mover.Variance * model.Usual(Quantity.Surprise, _here).Mean / 2);
        var wild = Mover.Age > 0 ? WildSpeed : WildSpeed / 2;
        var believed = Math.Min(Mover.Believed.Magnitude, Mover.Certainty * (usual.Mean + (wild * usual.Spread)));
        var offset = Mover.Seen.Appearance.Area > 0 ? SpeedOffset : 0;
        return Tail.Ell(usual.Excess(believed) + offset, Math.Min(1, deviation / usual.Spread));
    }

    private double BuildNats()
    {
        var belief = Mover.BuildCertainty / (Mover.BuildCertainty + 0.2);

        // A sliver is wide for its height too.
        var squatness = Mover.LogWidth - Math.Max(Mover.LogHeight, model.Usual(Quantity.LogHeight, _here).Mean - 0.5);
        return (WidthWeight * Of(Quantity.LogWidth, Mover.LogWidth))
            + (SquatWeight * Of(Quantity.Squatness, squatness))
            + (HeightWeight * Of(Quantity.LogHeight, Mover.LogHeight))
            + (RigidityWeight * Math.Min(Of(Quantity.Rigidity, Mover.Rigidity), MostRigid));

        double Of(Quantity quantity, double value) =>
            Tail.Ell(belief * model.Usual(quantity, _here).Widened(LeastBuildSpread).Excess(value));
    }

    // A little is added to each count, so that what was never seen in short footage is only a little rare.
    private (double Heading, double Place) Rarity()
    {
        var total = model.Motion.TrafficAt(_here).Total;
        var along = model.Motion.TrafficAlong(_here, Mover.Velocity);
        var heading = Math.Log((total + 1) / ((HeadingPrior.Headings * along) + 1));
        var place = Math.Log((model.UsualTraffic + Stray) / (total + Stray));
        var belief = Math.Min(1, Mover.Certainty / 0.7) * (1 - Math.Exp(-Mover.Age / 0.5));
        return (Math.Max(0, heading) * belief, Math.Max(0, place) * belief);
    }

    // In very steady footage a change counts only once it is a fair share of the usual speed.
    private double JoltRate(Quantity quantity, double value, double error, double usualSpeed)
    {
        var overUsual = value / Math.Max(model.Usual(quantity, _here).Mean, double.Epsilon);
        var overSpeed = error / Math.Pow(LeastSpeedSpread * usualSpeed, 2);
        return (Math.Min(Math.Min(overUsual, overSpeed), LargestJolt) * Mover.Certainty) - Jolt;
    }

    private EventKind MostUnusual()
    {
        var most = Math.Max(Math.Max(Nats.Speed, Nats.Build), Math.Max(Nats.Heading, Nats.Place));
        return most == Nats.Speed ? EventKind.TooFast
            : most == Nats.Build ? EventKind.Size
            : most == Nats.Heading ? EventKind.WrongDirection
            : EventKind.WrongPlace;
    }

    private string TooFast()
    {
        var speed = Mover.Velocity.Magnitude
            / Math.Max(model.Motion.UsualSpeed(_here, Mover.Velocity).Mean, 0.1 * model.Scale.Speed);
        return Invariant($"too fast: {speed:0.0} times the usual speed here");
    }

    private string WrongSize()
    {
        var width = Math.Exp(Mover.LogWidth - model.Usual(Quantity.LogWidth, _here).Mean);
        var height = Math.Exp(Mover.LogHeight - model.Usual(Quantity.LogHeight, _here).Mean);
        return Invariant($"unusual size: {width:0.0} times the usual width here and {height:0.0} times the height");
    }

    private double DegreesOff()
    {
        var busiest = Complex.FromPolarCoordinates(1, model.Motion.TrafficAt(_here).Busiest);
        return double.RadiansToDegrees(Math.Abs((Mover.Velocity / busiest).Phase));
    }

    private string WrongWay() => Invariant($"wrong direction: {DegreesOff():0} degrees from the usual way here");

    private string WrongPlace()
    {
        var total = model.Motion.TrafficAt(_here).Total;
        var who = total < 0.5 ? "nobody goes" : "few go";
        return Invariant(
            $"a place where {who}: {total:0} passed here in training, against {model.UsualTraffic:0} elsewhere");
    }

    private string Jolted()
    {
        var usual = model.UsualSpeed(Mover.Seen);
        var timesUsual = Mover.Velocity.Magnitude / usual;
        return Invariant($"sudden change of speed or direction: now {timesUsual:0.0} times the usual speed here");
    }

    /// <summary>The terms of ELL, in nats. The prior is their product, given the place.</summary>
    public readonly record struct Parts(double Speed, double Build, double Heading, double Place)
    {
        public double Sum => Speed + Build + Heading + Place;
    }
}

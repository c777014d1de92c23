using System.Numerics;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Detection;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Activity.Tests.Formation;

/// <summary>Makes clips of tracked objects, and scores them against a formation at its least thresholds.</summary>
internal static class Troupe
{
    public static readonly Complex[] Wedge = [0, new(-40, 30), new(-45, -35), new(-90, 60), new(-85, -70), new(-95, 0)];
    public static readonly Complex[] Row = [.. Enumerable.Range(0, 6).Select(i => new Complex(-35 * i, 4 * (i % 2)))];
    public static readonly Complex[] Ring =
        [.. Enumerable.Range(0, 6).Select(i => Complex.FromPolarCoordinates(50, i))];

    /// <summary>
    /// Members 1 to 6 march to the right, each swaying smoothly by about 2 pixels about its given place.
    /// </summary>
    public static Snapshot[] Group(
        double seconds, int seed, Func<int, double, Complex>? place = null, double frameRate = 10)
    {
        var random = new RandomSource(seed);
        var waves = Enumerable.Range(0, 6 * 8)
            .Select(_ => (Pace: 0.3 + random.NextUniform(), Phase: random.NextUniform()))
            .ToArray();
        Complex Sway(int member, double time) => waves.Skip(8 * member).Take(8)
            .Select((wave, i) => Complex.Exp(new Complex(0, (wave.Pace * time * ((i % 2 * 2) - 1)) + (7 * wave.Phase))))
            .Aggregate(Complex.Add);
        return Clip((int)(seconds * frameRate), frameRate, random, time => Enumerable.Range(0, 6).Select(member =>
            (member + 1, (place?.Invoke(member, time) ?? Wedge[member]) + Sway(member, time) + (20 * time))));
    }

    /// <summary>The true positions of a script's actors, with a tracker's noise.</summary>
    public static Snapshot[] Watch(SceneScript script) =>
        Clip(script.FrameCount, script.FrameRate, new RandomSource(script.Seed), time => script
            .At((int)Math.Round(time * script.FrameRate))
            .Select(placed => (placed.Actor.Id, new Complex(placed.Pose.X, placed.Pose.Y))));

    public static Snapshot[] Clip(
        int frames, double frameRate, RandomSource random, Func<double, IEnumerable<(int Id, Complex At)>> objects) =>
    [
        .. Enumerable.Range(0, frames).Select(frame => new Snapshot(frame, frame / frameRate,
        [
            .. objects(frame / frameRate).Select(placed =>
                Seen(placed.Id, placed.At + (0.4 * new Complex(random.NextNormal(), random.NextNormal())))),
        ])),
    ];

    public static SeenObject Seen(int id, Complex at) =>
        new(id, at.Real, at.Imaginary, Pipeline.Box.Around(at.Real, at.Imaginary, 12, 30));

    public static Snapshot With(this Snapshot snapshot, IReadOnlyList<SeenObject> objects) =>
        new(snapshot.Frame, snapshot.Time, objects);

    /// <summary>Changes each object, or with null removes it.</summary>
    public static Snapshot[] Edit(this Snapshot[] clip, Func<int, SeenObject, SeenObject?> edit) =>
    [
        .. clip.Select(s =>
            s.With([.. s.Objects.Select(seen => edit(s.Frame, seen)).OfType<SeenObject>()])),
    ];

    public static Snapshot[] Move(this Snapshot[] clip, int id, Func<int, Complex> offset) =>
        clip.Edit((frame, seen) => seen.Id == id ? Seen(id, seen.Position() + offset(frame)) : seen);

    public static List<Alarm> Alarms(this FormationModel model, IEnumerable<Snapshot> clip)
    {
        var scorer = model.Start(1);
        var values = new double[model.Channels.Count];
        var alarms = new List<Alarm>();
        foreach (var snapshot in clip)
        {
            scorer.Score(snapshot, values);
            Assert.All(values, value => Assert.InRange(value, 0, double.MaxValue));
            alarms.AddRange(model.Channels.Index()
                .Where(channel => values[channel.Index] > channel.Item.LeastThreshold)
                .Select(c => new Alarm(snapshot.Frame, c.Item.Name, values[c.Index], scorer.Explain(c.Index))));
        }

        return alarms;
    }

    internal sealed record Alarm(int Frame, string Channel, double Value, Explanation Why)
    {
        public int Culprit => Why.Objects[0].Id;

        public override string ToString() => $"{Frame} {Channel} {Value:0.0}";
    }
}

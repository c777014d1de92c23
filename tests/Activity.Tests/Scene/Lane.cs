using System.Numerics;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Tests.Scene;

/// <summary>Makes snapshots of things that cross a lane from left to right, and scores them.</summary>
internal static class Lane
{
    public const double Length = 300;
    public const double Middle = 100;

    public static readonly Kind Walker = new(12, 30, 25);
    public static readonly Kind Car = new(60, 32, 110);

    /// <summary>Where something is at a time, or null if it is out of view.</summary>
    public delegate SeenObject? Mover(double time);

    /// <summary>One arrival every so many seconds on average, each with a size and pace of its own.</summary>
    public static List<Mover> Traffic(Kind kind, double seconds, double gap, int seed)
    {
        var (random, movers) = (new Random(seed), new List<Mover>());
        double Near1(double by) => 1 + (by * (random.NextDouble() - random.NextDouble()));
        for (var start = 0.0; start < seconds; start -= gap * Math.Log(1 - random.NextDouble()))
        {
            var (size, speed, y) = (Near1(0.15), kind.Speed * Near1(0.25), Middle * Near1(0.25));
            var own = kind with { Width = size * kind.Width, Height = size * kind.Height };
            movers.Add(Follow(own, start, time => new Complex(speed * time, y), (seed * 10_000) + movers.Count));
        }

        return movers;
    }

    public static Mover Follow(Kind kind, double start, Func<double, Complex> path, int id = -1) => time =>
        time >= start && path(time - start) is { Real: >= 0 and <= Length } at
            ? new SeenObject(id, at.Real, at.Imaginary, Box.Around(at.Real, at.Imaginary, kind.Width, kind.Height))
            : null;

    /// <summary>The movers as a tracker would see them, with a third of a pixel of noise.</summary>
    public static Snapshot[] Clip(double seconds, IEnumerable<Mover> movers, double frameRate = 10)
    {
        var (random, all) = (new Random(1), movers.ToList());
        double Noise() => random.NextDouble() - 0.5;
        return
        [
            .. Enumerable.Range(0, (int)(seconds * frameRate)).Select(frame => new Snapshot(frame, frame / frameRate,
            [
                .. all.Select(mover => mover(frame / frameRate)).OfType<SeenObject>()
                    .Select(seen => seen with { X = seen.X + Noise(), Y = seen.Y + Noise() }),
            ])),
        ];
    }

    /// <summary>The frames in which a channel passes a level: by default, its least threshold.</summary>
    public static List<(double Time, Explanation Why)> Alarms(
        this SceneModel model, int channel, Snapshot[] clip, double? level = null)
    {
        var (scorer, values) = (model.Start(seed: 0), new double[model.Channels.Count]);
        var alarms = new List<(double, Explanation)>();
        foreach (var snapshot in clip)
        {
            scorer.Score(snapshot, values);
            if (values[channel] > (level ?? model.Channels[channel].LeastThreshold))
            {
                alarms.Add((snapshot.Time, scorer.Explain(channel)));
            }
        }

        return alarms;
    }

    /// <summary>A size in pixels, and a usual speed in pixels a second.</summary>
    public sealed record Kind(double Width, double Height, double Speed);
}

using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Formation;

/// <summary>How much the objects on a path behave as one file.</summary>
/// <param name="Width">The distance from the path that 9 sightings in 10 are within, as a share of its length.</param>
/// <param name="OneWay">The share of all travel along the path that goes in the commoner direction.</param>
/// <param name="GapChange">
/// The median relative change in the gap between neighbours while they travel a quarter of the path; NaN if none do.
/// </param>
internal sealed record StreamStatistics(double Width, double OneWay, double GapChange)
{
    public static StreamStatistics Measure(StreamLayout layout, IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var path = layout.ToPolyline();
        var width = clips.SelectMany(clip => clip).SelectMany(snapshot => snapshot.Believed).ToArray().EvenSample(5000)
            .Select(seen => (seen.Position() - path.At(path.Along(seen.Position()))).Magnitude)
            .Quantile(0.9);
        var journeys = clips.SelectMany(clip => clip.Tracks())
            .Select(track => (
                Distance: path.Along(track[^1].Position) - path.Along(track[0].Position),
                Frames: track.Length - 1))
            .ToArray();
        var travel = Math.Max(journeys.Sum(journey => Math.Abs(journey.Distance)), double.Epsilon);
        var quarter = (int)Math.Clamp(path.Length / 4 * journeys.Sum(journey => journey.Frames) / travel, 1, 1e6);
        var gapChange = clips.SelectMany(clip => clip.Zip(clip.Skip(quarter))).ToArray().EvenSample(500)
            .SelectMany(pair => GapChanges(path, pair.First, pair.Second))
            .Median();
        return new(width / path.Length, 0.5 + (0.5 * Math.Abs(journeys.Sum(j => j.Distance)) / travel), gapChange);
    }

    private static IEnumerable<double> GapChanges(Polyline path, Snapshot before, Snapshot after)
    {
        var file = before.Objects
            .Join(after.Objects, seen => seen.Id, seen => seen.Id, (then, now) => (
                Then: path.Along(then.Position()),
                Now: path.Along(now.Position())))
            .OrderBy(place => place.Then)
            .ToArray();
        return file.Zip(file.Skip(1), (back, front) => (Then: front.Then - back.Then, Now: front.Now - back.Now))
            .Where(gap => gap.Then > 0)
            .Select(gap => Math.Abs((gap.Now / gap.Then) - 1));
    }
}

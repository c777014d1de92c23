using System.Numerics;
using ChangeDetection.Shape;
using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Formation;

/// <summary>The path along which objects enter, follow one another and leave.</summary>
/// <param name="Path">Its vertices, as x and y in turn.</param>
/// <param name="Stations">The number of evenly spaced landmarks along it.</param>
/// <param name="UsualOffset">The median distance of an object from it.</param>
internal sealed record StreamLayout(double[] Path, int Stations, double UsualOffset)
{
    private static readonly StreamSettings Settings = StreamSettings.Default;

    /// <summary>
    /// Fits a principal curve to the places that objects pass, starting from the track that goes farthest.
    /// </summary>
    /// <exception cref="InvalidDataException">Nothing moves.</exception>
    public static StreamLayout Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        static double Reach(Complex[] track) => track.Max(point => (point - track[0]).Magnitude);
        var tracks = clips.SelectMany(clip => clip.Tracks()).Select(t => t.Select(s => s.Position).ToArray()).ToArray();
        var farthest = tracks.MaxBy(Reach);
        if (farthest is null || Reach(farthest) is not (> 0 and < 1e100 and var reach))
        {
            throw new InvalidDataException(
                "The objects neither stay together as one group nor move along a path, so there is no formation.");
        }

        // One point for each step taken, so that someone who stands still does not attract the path.
        var points =
            tracks.SelectMany(track => Strides(track, reach / 50)).ToArray().EvenSample(Settings.MaxPoints).ToArray();
        var outward = farthest.TakeWhile(point => (point - farthest[0]).Magnitude < reach)
            .Append(farthest.MaxBy(point => (point - farthest[0]).Magnitude));
        var path = new Polyline([.. Strides(outward, reach / 6)]);
        for (var round = 0; round < Settings.Refinements; round++)
        {
            path = Refine(path, points);
        }

        // With stations a little closer than the objects, each object has one nearly to itself.
        var stations = Math.Clamp((int)(1.5 * clips.UsualCount()) + 1, 6, 16);
        var offset = points.Select(point => (point - path.At(path.Along(point))).Magnitude).Median();
        return new StreamLayout(
            Landmarks.ToCoordinates(path.Divide(Settings.Vertices)), stations, Math.Max(offset, reach / 1000));
    }

    public Polyline ToPolyline() => new(Landmarks.FromCoordinates(Path));

    /// <exception cref="InvalidDataException">The numbers do not make a path with that many landmarks.</exception>
    public void Validate(int landmarks)
    {
        if (Path is null || Path.Length % 2 != 0 || !PreShape.TryCreate(Landmarks.FromCoordinates(Path), out _)
            || Stations != landmarks || !(UsualOffset > 0))
        {
            throw new InvalidDataException(
                $"The formation's 'stream' needs a path of some length, {landmarks} stations and a positive offset.");
        }
    }

    private static IEnumerable<Complex> Strides(IEnumerable<Complex> track, double stride)
    {
        Complex? last = null;
        foreach (var point in track)
        {
            if (last is null || (point - last.Value).Magnitude >= stride)
            {
                last = point;
                yield return point;
            }
        }
    }

    /// <summary>
    /// Stretches the path over the points, and moves each vertex to the middle of those that pass it.
    /// </summary>
    private static Polyline Refine(Polyline path, Complex[] points)
    {
        var alongs = points.Select(path.Along).ToArray();
        var offsets = points.Select((point, i) => point - path.At(alongs[i])).ToArray();
        var (first, last) = (alongs.Quantile(0.002), alongs.Quantile(0.998));
        var spacing = (last - first) / (Settings.Vertices - 1);

        // Looking as far along as the points are wide stops the path from snaking through a broad crowd.
        var window = Math.Max(spacing, 5 * offsets.Select(offset => offset.Magnitude).Median());
        var shifts = Enumerable.Range(0, Settings.Vertices).Select(vertex =>
        {
            var near = offsets.Where((_, i) => Math.Abs(alongs[i] - first - (vertex * spacing)) <= window).ToArray();
            return near.Length == 0
                ? Complex.Zero
                : new Complex(near.Select(z => z.Real).Median(), near.Select(z => z.Imaginary).Median());
        }).ToArray();

        Complex Smoothed(int i) =>
            (shifts[Math.Max(i - 1, 0)] + (2 * shifts[i]) + shifts[Math.Min(i + 1, Settings.Vertices - 1)]) / 4;
        var vertices = shifts.Select((_, i) => path.At(first + (i * spacing)) + Smoothed(i)).ToArray();
        return PreShape.TryCreate(vertices, out _) ? new Polyline(vertices) : path;
    }
}

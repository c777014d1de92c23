using System.Numerics;
using System.Numerics.Tensors;
using ChangeDetection.Shape;
using static System.FormattableString;

namespace ChangeDetection.Activity.Posture;

/// <summary>Sums the outlines of training footage by place, in the tangent space at their Procrustes mean.</summary>
internal static class PostureLearner
{
    private const int MostForMean = 1000;

    // In seconds. People move smoothly, so dynamics fitted to single frames would be too tight for a slower camera.
    private const double Horizon = 0.4;

    /// <param name="clips">The footage.</param>
    /// <param name="width">The view's width.</param>
    /// <param name="height">Its height.</param>
    /// <param name="meanShape">That of a model to which this one is to be added; null to learn it.</param>
    /// <exception cref="InvalidDataException">Too few objects are seen whole.</exception>
    public static PostureModel Learn(
        IReadOnlyList<IReadOnlyList<Snapshot>> clips, double width, double height, double[]? meanShape = null)
    {
        var settings = PostureSettings.Default;
        meanShape ??= MeanShape(clips, settings);
        var space = new TangentSpace(PreShape.Of(Landmarks.FromCoordinates(meanShape)));
        var places = new double[FootGrid.Cells][];
        var changes = new double[PostureSums.Length];
        foreach (var clip in clips)
        {
            var earlier = new Dictionary<int, (double Time, double[] State)>();
            foreach (var (seen, time, seconds) in Outlines(clip, settings))
            {
                var state = StateOf(PreShape.Of(Points(seen.Outline)), space);
                var sums = places[FootGrid.CellOf(seen.Object, width, height)] ??= new double[PostureSums.Length];
                PostureSums.Add(sums, state, seconds);
                var isKnown = earlier.TryGetValue(seen.Object.Id, out var last);
                if (isKnown && time - last.Time < Horizon)
                {
                    continue;
                }

                if (isKnown && time - last.Time <= seen.Body.TimeIntact)
                {
                    TensorPrimitives.Subtract(state, last.State, last.State);
                    PostureSums.AddChange(sums, last.State, time - last.Time);
                    PostureSums.Add(changes, last.State, 1);
                    PostureSums.AddChange(changes, last.State, time - last.Time);
                }

                earlier[seen.Object.Id] = (time, state);
            }
        }

        return changes[^2] >= settings.LeastSeconds
            ? new PostureModel(width, height, meanShape, Array.ConvertAll(places, Stored), Stored(changes))
            : throw TooFew(changes[^2], settings);

        static float[] Stored(double[]? sums) => Array.ConvertAll(sums ?? [], sum => (float)sum);
    }

    public static Complex[] Points(in Outline outline)
    {
        var points = new Complex[Outline.Count];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new Complex(outline[i].X, outline[i].Y);
        }

        return points;
    }

    private static double[] StateOf(PreShape shape, TangentSpace space) =>
        [.. space.Project(shape), Math.Log(shape.Size), Procrustes.Rotation(shape, space.Pole)];

    private static IEnumerable<(SeenBody Seen, double Time, double Seconds)> Outlines(
        IReadOnlyList<Snapshot> clip, PostureSettings settings)
    {
        var last = double.NegativeInfinity;
        foreach (var snapshot in clip)
        {
            if (snapshot.Time - last < settings.Interval)
            {
                continue;
            }

            var seconds = Math.Min(snapshot.Time - last, Horizon);
            last = snapshot.Time;
            foreach (var seen in SeenBody.In(snapshot, settings).Where(each => each.Object.IsBelieved))
            {
                // One who keeps still for long is one outline, and must not outweigh all who passed.
                yield return (seen, last, seconds * seen.Object.Confidence / (1 + seen.Body.TimeStill));
            }
        }
    }

    // It is turned to the outlines' mean heading, so that their rotations lie about 0.
    private static double[] MeanShape(IReadOnlyList<IReadOnlyList<Snapshot>> clips, PostureSettings settings)
    {
        var (shapes, stride, count) = (new List<PreShape>(), 1, 0);
        foreach (var (seen, _, _) in clips.SelectMany(clip => Outlines(clip, settings)))
        {
            if (count++ % stride == 0)
            {
                shapes.Add(PreShape.Of(Points(seen.Outline)));
            }

            if (shapes.Count == MostForMean)
            {
                (shapes, stride) = ([.. shapes.Where((_, i) => i % 2 == 0)], 2 * stride);
            }
        }

        var mean = (shapes.Count > 0 ? Procrustes.Mean(shapes) : throw TooFew(0, settings)).Points.ToArray();
        var heading = shapes.Aggregate(Complex.Zero, (sum, shape) => sum + Landmarks.Inner(mean, shape.Points));
        Landmarks.Multiply(mean, heading / heading.Magnitude);
        return Landmarks.ToCoordinates(mean);
    }

    private static InvalidDataException TooFew(double seconds, PostureSettings settings) => new(
        Invariant($"Objects must be seen whole and on their own for {settings.LeastSeconds} s in all, ")
        + Invariant($"and are for {seconds:0.#} s."));
}

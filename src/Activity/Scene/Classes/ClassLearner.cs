using ChangeDetection.Detection;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Finds classes of mover that differ both in size and in speed, by a Gaussian mixture on log width and log height.
/// </summary>
internal sealed class ClassLearner(ClassSettings settings)
{
    // Expectation-maximisation finds only a local optimum.
    private const int Starts = 3;

    // Below these, a mover's velocity or size is still mostly its filter's prior.
    private const double MinConfidence = 0.5;
    private const double MinReliability = 0.5;

    private readonly List<Sample> _samples = [];
    private int _tracks;
    private int _stride = 1;

    /// <summary>Gives a new track the number under which it is added.</summary>
    public int NextTrack() => _tracks++;

    public void Add(int track, MotionFilter mover)
    {
        var isDue =
            (int)(mover.Age / settings.SampleInterval) > (int)((mover.Age - mover.Step) / settings.SampleInterval);
        if (!isDue
            || track % _stride != 0
            || mover is not { Weight: > MinConfidence, SizeReliability: > MinReliability, Velocity.Magnitude: > 0 })
        {
            return;
        }

        _samples.Add(new Sample(
            track, mover.Seen.Y, mover.LogWidth, mover.LogHeight, Math.Log(mover.Velocity.Magnitude)));
        if (_samples.Count >= settings.MaxSamples)
        {
            Thin();
        }
    }

    /// <summary>Null if the movers are all of one class, or have no sizes.</summary>
    public ObjectClassifier? Finish()
    {
        var samples = _samples.FindAll(each => double.IsFinite(each.LogWidth + each.LogHeight + each.LogSpeed));
        if (Tracks(samples) < 2 * settings.MinTracks)
        {
            return null;
        }

        var row = samples.Average(each => each.Y);
        var (_, slope) =
            Fit.Line([.. samples.Select(each => each.Y - row)], [.. samples.Select(each => each.LogHeight)]);
        slope = double.IsFinite(slope) ? slope : 0;
        samples = samples.ConvertAll(each => each.Scaled(-slope * (each.Y - row)));
        var classes =
            from count in Enumerable.Range(2, settings.MaxClasses - 1).Reverse()
            from seed in Enumerable.Range(0, Starts)
            select Split(samples, count, seed);
        return classes.FirstOrDefault(split => split is not null) is { } found
            ? new ObjectClassifier(row, slope, found)
            : null;
    }

    private static int Tracks(IEnumerable<Sample> samples) => samples.DistinctBy(each => each.Track).Count();

    // Whole tracks go, so that those kept are an even sample. A few that last for hours are thinned instead.
    private void Thin()
    {
        var (isByTrack, position) = (Tracks(_samples) > 20 * settings.MinTracks, 0);
        _stride *= isByTrack ? 2 : 1;
        _samples.RemoveAll(each => isByTrack ? each.Track % _stride != 0 : position++ % 2 == 1);
    }

    private ObjectClass[]? Split(List<Sample> samples, int count, int seed)
    {
        var mixture = GaussianMixture.Fit(
            [.. samples.SelectMany(each => new[] { each.LogWidth, each.LogHeight })],
            dimension: 2,
            count,
            varianceFloor: settings.MinDeviation * settings.MinDeviation,
            seed: seed);
        var classes = mixture.Components.Select(each => new ObjectClass([.. each.Mean], [.. each.Covariance])).ToList();
        var groups = samples.GroupBy(each => classes.MaxBy(own => own.LogDensity(each.LogWidth, each.LogHeight))!)
            .Select(
                group => (Class: group.Key, Tracks: Tracks(group), LogSpeed: group.Select(s => s.LogSpeed).Median()))
            .OrderBy(group => group.LogSpeed)
            .ToList();
        var minTracks = Math.Max(settings.MinTracks, settings.MinTrackShare * Tracks(samples));
        var areDistinct = groups.Index().All(fast => groups.Take(fast.Index).All(slow =>
            fast.Item.LogSpeed - slow.LogSpeed >= Math.Log(settings.MinSpeedRatio)
            && fast.Item.Class.DistanceTo(slow.Class) >= settings.MinSeparation));
        return groups.Count == count && areDistinct && groups.All(group => group.Tracks >= minTracks)
            ? [.. groups.Select(group => group.Class)]
            : null;
    }

    private readonly record struct Sample(int Track, double Y, double LogWidth, double LogHeight, double LogSpeed)
    {
        public Sample Scaled(double logFactor) =>
            new(Track, Y, LogWidth + logFactor, LogHeight + logFactor, LogSpeed + logFactor);
    }
}

using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Notices when everything moves at one multiple of its usual speed, from a clip's start to its end. A wrong frame
/// rate does that, and few events do. It changes no score.
/// </summary>
internal sealed class SpeedRatioCheck(SceneModel scene)
{
    // The histograms count log2(speed / usual speed), from a sixteenth to sixteen times.
    private const int Octaves = 4;
    private const int BinsPerOctave = 16;

    // In seconds: how long a mover is followed before its speed counts, and how much motion is the clip's opening.
    private const double LeastAge = 1;
    private const double Opening = 3;

    // One or two fast things are an event.
    private const int FewestMovers = 5;

    // In octaves: how far the median must be from the usual (1.4 times), and the widest range of the middle half.
    private const double LeastShift = 0.5;
    private const double WidestSpread = 0.75;

    private readonly TrackStates<MotionFilter> _filters = new(() => new MotionFilter(scene.Settings.Filter));
    private readonly int[] _opening = new int[(2 * Octaves * BinsPerOctave) + 1];
    private readonly int[] _whole = new int[(2 * Octaves * BinsPerOctave) + 1];
    private readonly HashSet<long> _movers = [];
    private double? _firstMotion;

    public void Add(Snapshot snapshot)
    {
        foreach (var seen in snapshot.IsCarried ? [] : snapshot.Segments)
        {
            var filter = _filters.Of(seen.Key, snapshot.Time);
            filter.Update(seen, snapshot.Time);
            if (filter.Age < LeastAge || filter.Weight < 0.5 || filter.Velocity == 0)
            {
                continue;
            }

            var octaves = Math.Clamp(Math.Log2(filter.Velocity.Magnitude / scene.UsualSpeed(seen)), -Octaves, Octaves);
            var bin = (int)Math.Round((octaves + Octaves) * BinsPerOctave);
            _firstMotion ??= snapshot.Time;
            _opening[bin] += snapshot.Time - _firstMotion <= Opening ? 1 : 0;
            _whole[bin]++;
            if (_movers.Count < FewestMovers)
            {
                _movers.Add(seen.Key);
            }
        }
    }

    /// <param name="frameRate">The rate at which the clip was read.</param>
    public IEnumerable<string> Warnings(double frameRate)
    {
        var shift = Quantile(_whole, 0.5);
        if (_movers.Count >= FewestMovers
            && Math.Abs(shift) >= LeastShift
            && Quantile(_whole, 0.75) - Quantile(_whole, 0.25) <= WidestSpread
            && Math.Abs(Quantile(_opening, 0.5) - shift) <= WidestSpread / 2)
        {
            var ratio = double.Exp2(shift);
            yield return Invariant($"everything moves at about {ratio:0.0#} times its usual speed from the start; ")
                + Invariant($"if it was really filmed at about {frameRate / ratio:0.#} frames a second and not ")
                + Invariant($"{frameRate:0.#}, give its rate with --fps and --ignore-timestamps");
        }
    }

    private static double Quantile(int[] histogram, double share)
    {
        var left = share * histogram.Sum(count => (long)count);
        var bin = Array.FindIndex(histogram, count => (left -= count) <= 0);
        return ((double)bin / BinsPerOctave) - Octaves;
    }
}

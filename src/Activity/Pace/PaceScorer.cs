using ChangeDetection.Activity.Scene;
using static System.FormattableString;

namespace ChangeDetection.Activity.Pace;

/// <summary>Finds the mover that keeps slowest for its place, and how slow all of them are together.</summary>
internal sealed class PaceScorer(SceneScale scale, PlacePrior prior, PaceSettings settings) : IActivityScorer
{
    private readonly TrackStates<PaceTrack> _tracks = new(() => new PaceTrack(scale, settings));
    private readonly List<SeenObject> _slow = [];
    private readonly double[] _onsets = new double[2];
    private (SeenObject Seen, double Ratio) _slowest;
    private double _ratio = 1;
    private double _together;
    private double _time = double.NaN;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        values.Clear();
        double sum = 0, squares = 0, speeds = 0, usualSpeeds = 0;
        for (var i = 0; i < snapshot.Segments.Count; i++)
        {
            var seen = snapshot.Segments[i];
            var track = _tracks.Of(seen.Key, snapshot.Time);
            track.Update(seen, snapshot.Time);
            var usual = prior.At(scale.Grid.Locate(seen.X, seen.Y)).WithMinDeviation(settings.LeastDeviation);
            var (slowness, weight) = (-usual.ZScore(track.LogSpeed), track.Weight);

            // What never came from anywhere may be a branch, and what stands is a matter for the scene's stays.
            var isPart = seen.Has(Measured.Flow) && seen.Box.Area < settings.PartArea * scale.Length * scale.Length;
            var counts = weight > 0 && seen.HasArrived && track.Speed > settings.Standing && !isPart;
            track.Slowness.Update(counts ? slowness : 0, snapshot.Time);
            if (track.Slowness.Value - settings.Ordinary is var beyond && beyond > values[PaceModel.One])
            {
                (values[PaceModel.One], _slowest) = (beyond, (seen, track.Speed / (Math.Exp(usual.Mean) - 1)));
            }

            sum += weight * Math.Clamp(slowness, -settings.MostOfOne, settings.MostOfOne);
            squares += weight * weight;
            speeds += weight * track.Speed;
            usualSpeeds += weight * (Math.Exp(usual.Mean) - 1);
        }

        // For movers that are independent, this has a standard deviation of at most 1, however many there are.
        var rate = double.IsNaN(_time) ? 0 : 1 - Math.Exp(-(snapshot.Time - _time) / settings.Memory);
        _together = double.Lerp(_together, sum / Math.Sqrt(squares + 1), rate);
        values[PaceModel.All] = Math.Max(0, _together - settings.Ordinary);
        if (usualSpeeds > 0 && values[PaceModel.All] > 0)
        {
            _ratio = speeds / usualSpeeds;
            _slow.Clear();
            _slow.AddRange(snapshot.Believed.Count > 0 ? snapshot.Believed : snapshot.Segments);
        }

        _time = snapshot.Time;
        _onsets[PaceModel.One] = values[PaceModel.One] > 0 ? _onsets[PaceModel.One] : _time - settings.Lasting;
        _onsets[PaceModel.All] = _together > 1 ? _onsets[PaceModel.All] : _time;
    }

    public Explanation Explain(int channel) => channel == PaceModel.One
        ? TooSlow(Invariant($"{_slowest.Ratio:0.0#} times the usual speed here"), [_slowest.Seen], channel)
        : TooSlow(Invariant($"all traffic moves at {_ratio:0.0#} times the usual speed"), [.. _slow], channel);

    private Explanation TooSlow(string how, IReadOnlyList<SeenObject> objects, int channel) =>
        new(EventKind.TooSlow, $"too slow: {how}", objects, _onsets[channel]);
}

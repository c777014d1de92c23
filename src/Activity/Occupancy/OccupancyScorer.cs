using static System.FormattableString;

namespace ChangeDetection.Activity.Occupancy;

/// <summary>Finds the window that is furthest above its usual fullness, among those of each size.</summary>
internal sealed class OccupancyScorer : IActivityScorer
{
    private readonly OccupancyModel _model;
    private readonly OccupancySettings _settings;
    private readonly OccupancyFilter _filter;
    private readonly double[] _means;
    private readonly double[] _deviations;
    private readonly int[] _channels;
    private readonly int[] _fullest = new int[3];
    private readonly double[] _onsets = new double[3];
    private Snapshot _snapshot = new(0, 0, []);

    public OccupancyScorer(OccupancyModel model, OccupancySettings settings)
    {
        (_model, _settings, _filter) = (model, settings, new OccupancyFilter(settings));
        _channels = [.. Windows.All.Select(window => window.Channel)];
        _means = [.. model.Sums.Select(sum => sum / model.Seconds)];
        double[] variances = [.. model.Squares.Zip(_means, (sum, mean) => (sum / model.Seconds) - (mean * mean))];
        var pooled = Windows.All.Zip(variances).GroupBy(pair => pair.First.Width, pair => pair.Second)
            .ToDictionary(size => size.Key, size => size.Average() * settings.Pooling * settings.Pooling);

        // The least deviation grows only slowly with the window, so that a wide one notices a small thing that keeps
        // moving.
        _deviations =
        [
            .. Windows.All.Zip(variances, (window, variance) => Math.Sqrt(
                Math.Max(0, variance + pooled[window.Width])
                + (settings.LeastDeviation * settings.LeastDeviation * Math.Sqrt(window.Width / 2.0)))),
        ];
    }

    public void Score(Snapshot snapshot, Span<double> values)
    {
        _snapshot = snapshot;
        _filter.Update(snapshot);
        values.Clear();
        for (var i = 0; i < _means.Length; i++)
        {
            var ordinary = _channels[i] == OccupancyModel.Place ? _settings.OrdinarySmall : _settings.OrdinaryWide;
            var beyond = ((_filter.Areas[i] - _means[i]) / _deviations[i]) - ordinary;
            if (beyond > values[_channels[i]])
            {
                (values[_channels[i]], _fullest[_channels[i]]) = (beyond, i);
            }
        }

        for (var channel = 0; channel < values.Length; channel++)
        {
            _onsets[channel] = values[channel] > 0 ? _onsets[channel] : snapshot.Time;
        }
    }

    public Explanation Explain(int channel)
    {
        var (window, area, usual) =
            (Windows.All[_fullest[channel]], _filter.Areas[_fullest[channel]], _means[_fullest[channel]]);
        var place = new Box(window.Left, window.Top, window.Width, window.Height)
            .Scaled(_model.Width / Coverage.Columns, _model.Height / Coverage.Rows);
        List<SeenObject> objects =
        [
            .. _snapshot.Believed.Where(seen => seen.Box.Overlap(place) > 0)
                .OrderByDescending(seen => seen.Box.Overlap(place)),
        ];
        if (objects.Count == 0)
        {
            // It has just gone, and the average has yet to follow.
            objects.Add(new SeenObject(0, place.X + (place.Width / 2), place.Y + (place.Height / 2), place));
        }

        var (share, usualShare) = (area / (window.Width * window.Height), usual / (window.Width * window.Height));
        var figures = Invariant($"{share:0%} of this part of the view is occupied, against {usualShare:0.#%} usually");
        return usual < area / 30 ? Because(EventKind.WrongPlace, "something where there hardly ever is anything")
            : channel == OccupancyModel.Crowd || objects.Count > 2 ? Because(EventKind.Crowd, "far fuller than usual")
            : Because(EventKind.WrongPlace, "something where there seldom is anything");

        Explanation Because(EventKind kind, string what) => new(kind, $"{what}: {figures}", objects, _onsets[channel]);
    }
}

using static System.FormattableString;

namespace ChangeDetection.Activity.Regions;

/// <summary>Finds the window that has kept furthest beyond what training showed there, while it keeps changing.</summary>
/// <param name="model">The model.</param>
/// <param name="usual">For each window, the most unlikeness that is normal. The scorer may raise it.</param>
/// <param name="usualChange">The same for its change.</param>
/// <param name="settings">The settings.</param>
internal sealed class RegionScorer(RegionModel model, double[] usual, double[] usualChange, RegionSettings settings)
    : IActivityScorer
{
    private readonly RegionFilter _filter = new(settings);
    private readonly (double Sum, double Recent, double Onset)[] _windows = new (double, double, double)[usual.Length];
    private Snapshot _snapshot = new(0, 0, []);
    private double _watched;
    private int _worst;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        _snapshot = snapshot;
        if (snapshot.Coverage is null)
        {
            Array.Clear(_windows);
        }
        else if (_filter.Update(snapshot))
        {
            _watched += _filter.Step;
            Accumulate();
        }

        values[0] = Math.Sqrt(LevelOf(_worst));
    }

    public Explanation Explain(int channel)
    {
        var (top, left) = Math.DivRem(_worst, RegionGrid.Columns);
        var box = new Box(left, top, RegionGrid.Side, RegionGrid.Side).Scaled(
            model.Width / (RegionGrid.Columns + RegionGrid.Side - 1),
            model.Height / (RegionGrid.Rows + RegionGrid.Side - 1));
        var (_, _, onset) = _windows[_worst];
        var reason = Invariant($"unfamiliar: this part of the view has kept changing for {_snapshot.Time - onset:0} s, ")
            + Invariant($"with {_filter.Unlikeness[_worst]:0%} of its edges unlike the view's, ")
            + Invariant($"against at most {usual[_worst]:0%} usually");
        var place = new SeenObject(0, box.X + (box.Width / 2), box.Y + (box.Height / 2), box);
        return new Explanation(EventKind.Unfamiliar, reason, [place], onset);
    }

    private double LevelOf(int window) => Math.Min(_windows[window].Sum, _windows[window].Recent);

    private void Accumulate()
    {
        var (rate, kept) = (1 - Math.Exp(-_filter.Step / settings.Memory), Math.Exp(-_filter.Step / settings.Release));
        for (var window = 0; window < _windows.Length; window++)
        {
            if (_watched < settings.Opening)
            {
                var shown = RegionGrid.Around(window).Max(other => _filter.Unlikeness[other]);
                usual[window] = Math.Max(usual[window], Math.Min(shown, settings.MostAtOpening));
            }

            var activity = Math.Clamp((_filter.Change[window] - usualChange[window]) / settings.FullChange, 0, 1);
            var excess = Math.Clamp(activity * (_filter.Unlikeness[window] - usual[window]), 0, settings.MostExcess);
            var (sum, recent, onset) = _windows[window];

            // What has all but gone is dropped, or it would decay through the subnormal numbers, which are slow.
            _windows[window] = excess + sum < 1e-4
                ? (0, 0, _snapshot.Time)
                : (double.Lerp(sum, excess, rate), Math.Max(excess, kept * recent), recent < 0.02 ? _snapshot.Time : onset);
            _worst = LevelOf(window) > LevelOf(_worst) ? window : _worst;
        }
    }
}

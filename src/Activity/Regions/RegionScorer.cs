using static System.FormattableString;

namespace ChangeDetection.Activity.Regions;

/// <summary>Finds the window that has kept furthest beyond what training showed there.</summary>
/// <param name="filter">Gives the windows' statistics.</param>
/// <param name="usual">The most of each that is normal, laid out as they are.</param>
/// <param name="settings">The settings.</param>
internal sealed class RegionScorer(RegionFilter filter, double[] usual, RegionSettings settings) : IActivityScorer
{
    // How unlike the learned view each window is when nothing is going on in it.
    private readonly double[] _settled = new double[RegionGrid.Windows];
    private readonly double[] _onsets = new double[usual.Length];
    private double _time;
    private double _watched;
    private int _worst;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        _time = snapshot.Time;
        if (filter.Update(snapshot))
        {
            Settle();
            for (var i = 0; i < usual.Length; i++)
            {
                _onsets[i] = Excess(i) > 0 ? _onsets[i] : _time - (settings.Lasting / 2);
                _worst = Excess(i) > Excess(_worst) ? i : _worst;
            }
        }

        values[0] = Math.Clamp(Excess(_worst), 0, settings.MostExcess);
    }

    public Explanation Explain(int channel)
    {
        var (window, onset) = (_worst % RegionGrid.Windows, Math.Max(0, _onsets[_worst]));
        var box = filter.BoxOf(window);
        var reason = Invariant($"unfamiliar: this part of the view has kept changing for {_time - onset:0} s, ")
            + Invariant($"with {filter.Lasting[_worst]:0%} of its edges unlike the view's, ")
            + Invariant($"against at most {Allowed(_worst):0%} usually");
        var place = new SeenObject(0, box.X + (box.Width / 2), box.Y + (box.Height / 2), box);
        return new Explanation(EventKind.Unfamiliar, reason, [place], onset);
    }

    private double Allowed(int i) => Math.Max(usual[i], _settled[i % RegionGrid.Windows]);

    private double Excess(int i) => filter.Lasting[i] - Allowed(i);

    private double MostAround(int window) => RegionGrid.Around(window).Max(other => filter.Unlikeness[other]);

    private void Settle()
    {
        _watched += filter.Step;
        var rate = 1 - Math.Exp(-filter.Step / settings.Settling);
        for (var window = 0; window < _settled.Length; window++)
        {
            _settled[window] = _watched < settings.Opening
                ? Math.Clamp(MostAround(window), _settled[window], settings.MostAtOpening)
                : double.Lerp(_settled[window], filter.Unlikeness[window], rate * (1 - filter.ActivityIn(window)));
        }
    }
}

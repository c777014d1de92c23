using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Judges the shape of one object's path, and how long it stays, against what is usual where it is.</summary>
internal sealed class RouteJudge(SceneModel model)
{
    // The least spread of crookedness, whose logarithms make this a factor of 1.35.
    private const double LeastPathSpread = 0.3;

    // In seconds: the least that is taken for the usual stop, and for the usual time within a few lengths.
    private const double LeastStop = 0.7;
    private const double LeastLoiter = 2;

    // Below this share of the usual area here, a track is living on leaves, or on a patch that it left behind.
    private const double Scrap = 0.4;

    // In usual stays.
    private const double OrdinaryStay = 3;

    private readonly Route _route = new(model.Scale.Length);
    private double _pathNats;
    private double _stopNats;
    private double _loiterNats;

    public double Time { get; private set; }

    public double this[int channel] => channel == SceneChannels.Path
        ? SceneChannels.BeyondOrdinary(_pathNats)
        : Math.Log(Math.Max(1, Math.Max(_stopNats, _loiterNats) / OrdinaryStay));

    public void Update(SeenObject seen, double time)
    {
        _route.Update(seen, time);
        Time = time;
        var here = model.PlaceOf(seen);
        var (width, height) = (model.Usual(Quantity.LogWidth, here), model.Usual(Quantity.LogHeight, here));
        var usualArea = Math.Exp(width.Mean + height.Mean);
        var isReal = _route.HasArrived && (seen.Appearance.Area == 0 || seen.Appearance.Area >= Scrap * usualArea);
        var path = model.Usual(Quantity.Crookedness, here).Widened(LeastPathSpread);

        // A path's shape grows stale once its object stands still.
        var isMoving = _route.HasShape && isReal && _route.Stop < 3 * UsualStop(here);
        _pathNats = isMoving ? Tail.Ell(path.Excess(_route.Crookedness)) : 0;

        // Staying is taken to be exponential, so its nats are its length over the usual length.
        var usualLoiter = Math.Max(LeastLoiter, model.Usual(Quantity.Loiter, here).Mean);
        (_stopNats, _loiterNats) =
            isReal ? (_route.Stop / UsualStop(here), _route.Loiter / usualLoiter) : (0, 0);
    }

    public Explanation Explain(int channel)
    {
        if (channel == SceneChannels.Stay)
        {
            var (verb, seconds, nats) = _stopNats >= _loiterNats
                ? ("stopped", _route.Stop, _stopNats)
                : ("loitering", _route.Loiter, _loiterNats);
            var reason = Invariant($"{verb} for {seconds:0} s: {nats:0} times as long as is usual here");
            return new Explanation(EventKind.Stopped, reason, [_route.Seen], Time - seconds);
        }

        var (net, total) = _route.Turning();
        var turn = total > 2 * net + 45
            ? Invariant($"weaving: {total:0} degrees of turns in {Time - _route.PathStart:0} s")
            : net > 120 ? Invariant($"turning back: {net:0} degrees, where others go on")
            : Invariant($"turning sharply: {total:0} degrees, where others go on");
        return new Explanation(EventKind.Path, turn, [_route.Seen], _route.PathStart);
    }

    private double UsualStop(Place here) => Math.Max(LeastStop, model.Usual(Quantity.Stop, here).Mean);
}

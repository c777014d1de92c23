using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Scores the shape of one object's path, and how long it stays, against what is usual where it is.</summary>
internal sealed class PathScorer(SceneModel model) : IExplainer
{
    private readonly PathScorerSettings _settings = model.Settings.Path;
    private readonly Trajectory _trajectory = new(model.Scale.Length, model.Settings.Trajectory);
    private double _pathNats;
    private double _stopNats;
    private double _loiterNats;

    public SeenObject Seen => _trajectory.Seen;

    public double Time { get; private set; }

    public double this[int channel] => _trajectory.Seen.Confidence * (channel == SceneChannels.Path
        ? SceneChannels.BeyondOrdinary(_pathNats)
        : Math.Log(Math.Max(1, Math.Max(_stopNats, _loiterNats) / _settings.StayAllowance)));

    public void Update(SeenObject seen, double time)
    {
        _trajectory.Update(seen, time);
        Time = time;
        var here = model.PlaceOf(seen);
        var isReal = seen.HasArrived
            && (!seen.Has(Measured.Area) || seen.Measures.Area >= _settings.MinAreaShare * SmallestUsualArea(here));
        var path = model.Prior(Quantity.PathDistance, here).WithMinDeviation(_settings.MinPathDeviation);

        // A path's shape grows stale once its object stands still.
        var isMoving = _trajectory.HasShape && isReal && _trajectory.Stop < 3 * UsualStop(here);
        _pathNats = isMoving ? OneSidedEll.Of(path.ZScore(_trajectory.PathDistance)) : 0;

        // Staying is taken to be exponential, so its nats are its length over the usual length.
        var usualLoiter = Math.Max(_settings.MinMeanLoiter, model.Prior(Quantity.Loiter, here).Mean);
        (_stopNats, _loiterNats) =
            isReal ? (_trajectory.Stop / UsualStop(here), _trajectory.Loiter / usualLoiter) : (0, 0);
    }

    public Explanation Explain(int channel)
    {
        if (channel == SceneChannels.Stay)
        {
            var (verb, seconds, nats) = _stopNats >= _loiterNats
                ? ("stopped", _trajectory.Stop, _stopNats)
                : ("loitering", _trajectory.Loiter, _loiterNats);
            var reason = Invariant($"{verb} for {seconds:0} s: {nats:0} times as long as is usual here");
            return new Explanation(EventKind.Stopped, reason, [_trajectory.Seen], Time - seconds);
        }

        var (net, total) = _trajectory.Turning();
        var turn = total > 2 * net + 45
            ? Invariant($"weaving: {total:0} degrees of turns in {Time - _trajectory.PathStart:0} s")
            : net > 120 ? Invariant($"turning back: {net:0} degrees, where others go on")
            : Invariant($"turning sharply: {total:0} degrees, where others go on");
        return new Explanation(EventKind.Path, turn, [_trajectory.Seen], _trajectory.PathStart);
    }

    private double SmallestUsualArea(Place here)
    {
        var least = double.PositiveInfinity;
        for (var i = 0; i < model.Classes.Count; i++)
        {
            var own = model.Classes[i];
            least = Math.Min(least, own.At(Quantity.LogWidth, here).Mean + own.At(Quantity.LogHeight, here).Mean);
        }

        return Math.Exp(least);
    }

    private double UsualStop(Place here) => Math.Max(_settings.MinMeanStop, model.Prior(Quantity.Stop, here).Mean);
}

using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Scores what all the movers do together: scatter, gather, or hurry.</summary>
internal sealed class CrowdScorer(SceneModel model)
{
    private readonly CrowdFilter _crowd = new(model.Settings.Crowd);
    private readonly WindowedCusum _rise = new(window: model.Settings.Crowd.Window);
    private IReadOnlyList<SeenObject> _objects = [];
    private double _divergence;
    private double _logSpeedRatio;

    public double Value => SceneChannels.BeyondOrdinary(Nats);

    private double Nats => OneSidedEll.Of(Math.Abs(_divergence)) + OneSidedEll.Of(_logSpeedRatio);

    public void Update(List<(MotionFilter Filter, double UsualSpeed)> members, Snapshot snapshot)
    {
        _crowd.Update(members, snapshot.Time);
        _objects = snapshot.Believed.Count > 0 ? snapshot.Believed : snapshot.Segments;
        (_divergence, _logSpeedRatio) = _crowd.IsPresent
            ? (model.Overall.Divergence.WithMinDeviation(model.Settings.Crowd.MinDivergenceDeviation)
                    .ZScore(_crowd.Divergence),
                model.Overall.LogSpeedRatio.WithMinDeviation(model.Settings.Crowd.MinSpeedDeviation)
                    .ZScore(_crowd.LogSpeedRatio))
            : (0, 0);
        _rise.Update(Math.Min(Nats - 1, 4), members.Count > 0 ? members[0].Filter.Step : 0.1, snapshot.Time);
    }

    public Explanation Explain()
    {
        var pace = Invariant($"at {_crowd.SpeedRatio:0.0} times the usual speed");
        var reason = _divergence switch
        {
            > 2 => Invariant($"a crowd scatters {pace}, spreading by {Math.Abs(_crowd.Growth):0%} a second"),
            < -2 => Invariant($"a crowd gathers {pace}, closing in by {Math.Abs(_crowd.Growth):0%} a second"),
            _ => $"too fast: a crowd moves {pace}",
        };
        return new Explanation(EventKind.Crowd, reason, _objects, _rise.Onset);
    }
}

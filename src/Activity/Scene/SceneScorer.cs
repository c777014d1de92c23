namespace ChangeDetection.Activity.Scene;

/// <summary>Judges every object of one clip. A frame is as abnormal as its most abnormal object.</summary>
internal sealed class SceneScorer(SceneModel model) : IActivityScorer
{
    // In seconds. A mover that is lost in a crowd for a moment keeps its score, as does a still object
    // that someone walks in front of.
    private const double Linger = 0.25;
    private const double StayLinger = 1.2;

    // Past this, and a third of the worst mover's value, it is the crowd that is abnormal.
    private const double CrowdStandsOut = 2;

    // The share of the moving area that makes a stream. A scattering crowd has a third going against it.
    private const double Most = 0.6;

    private static readonly int[] MoverChannels =
        [SceneChannels.Motion, SceneChannels.Heading, SceneChannels.Place, SceneChannels.Ol, SceneChannels.Te];

    private static readonly int[] RouteChannels = [SceneChannels.Path, SceneChannels.Stay];

    private readonly Roll<MoverJudge> _movers = new(() => new MoverJudge(model));
    private readonly Roll<RouteJudge> _routes = new(() => new RouteJudge(model));
    private readonly CrowdJudge _crowd = new(model);
    private readonly List<(Mover Mover, double UsualSpeed)> _members = [];
    private readonly MoverJudge?[] _worstMovers = new MoverJudge?[SceneChannels.All.Count];
    private readonly RouteJudge?[] _worstRoutes = new RouteJudge?[SceneChannels.All.Count];
    private bool _isCrowdsDoing;
    private double _wrongWayShare;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        values.Clear();
        ScoreMovers(snapshot, values);
        ScoreRoutes(snapshot, values);
        _crowd.Update(_members, snapshot);
        values[SceneChannels.Crowd] = _crowd.Value;
        _isCrowdsDoing = _crowd.Value > Math.Max(CrowdStandsOut, values[SceneChannels.Motion] / 3);
    }

    public Explanation Explain(int channel)
    {
        if (channel == SceneChannels.Crowd || (_isCrowdsDoing && channel != SceneChannels.Stay))
        {
            // In perspective, a stream that runs backwards also closes in or spreads out, but that is not the point.
            if (_wrongWayShare < Most)
            {
                return _crowd.Explain();
            }

            channel = SceneChannels.Heading;
        }

        return _worstMovers[channel]?.Explain(channel) ?? _worstRoutes[channel]!.Explain(channel);
    }

    private void ScoreMovers(Snapshot snapshot, Span<double> values)
    {
        var lastWorst = _worstMovers[SceneChannels.Motion];
        var (area, wrongWay) = (0.0, 0.0);
        _members.Clear();
        for (var i = 0; i < snapshot.Movers.Count; i++)
        {
            var seen = snapshot.Movers[i];
            var judge = _movers.Of(seen.Id, snapshot.Time);
            judge.Update(seen, snapshot.Time);
            _members.Add((judge.Mover, model.UsualSpeed(seen)));
            Rank(judge, values);
            var own = judge.Mover.Certainty * (seen.Box.Area > 0 ? seen.Box.Area : 1);
            (area, wrongWay) = (area + own, wrongWay + (judge.IsHeadOn ? own : 0));
        }

        _wrongWayShare = area > 0 ? wrongWay / area : 0;

        if (lastWorst is not null
            && snapshot.Time - lastWorst.Time < Linger
            && !lastWorst.Mover.Seen.Appearance.IsAtEdge)
        {
            Rank(lastWorst, values);
        }
    }

    private void Rank(MoverJudge judge, Span<double> values)
    {
        foreach (var channel in MoverChannels)
        {
            if (judge[channel] is var value && value >= values[channel])
            {
                (values[channel], _worstMovers[channel]) = (value, judge);
            }
        }
    }

    private void ScoreRoutes(Snapshot snapshot, Span<double> values)
    {
        var lastWorst = _worstRoutes[SceneChannels.Stay];
        for (var i = 0; i < snapshot.Objects.Count; i++)
        {
            var judge = _routes.Of(snapshot.Objects[i].Id, snapshot.Time);
            judge.Update(snapshot.Objects[i], snapshot.Time);
            Rank(judge, values);
        }

        if (lastWorst is not null && snapshot.Time - lastWorst.Time < StayLinger)
        {
            Rank(lastWorst, values);
        }
    }

    private void Rank(RouteJudge judge, Span<double> values)
    {
        foreach (var channel in RouteChannels)
        {
            if (judge[channel] is var value && value >= values[channel])
            {
                (values[channel], _worstRoutes[channel]) = (value, judge);
            }
        }
    }
}

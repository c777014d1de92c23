using System.Numerics.Tensors;

namespace ChangeDetection.Activity.Scene;

/// <summary>Scores every object of one clip. A frame is as abnormal as its most abnormal object.</summary>
internal sealed class SceneScorer(SceneModel model) : IActivityScorer
{
    private static readonly int[] MoverChannels =
        [SceneChannels.Motion, SceneChannels.Heading, SceneChannels.Place, SceneChannels.Ol, SceneChannels.Te];

    private static readonly int[] PathChannels = [SceneChannels.Path, SceneChannels.Stay];

    private readonly TrackStates<MotionScorer> _movers = new(() => new MotionScorer(model));
    private readonly TrackStates<PathScorer> _paths = new(() => new PathScorer(model));
    private readonly CrowdScorer _crowd = new(model);
    private readonly List<(MotionFilter Filter, double UsualSpeed)> _members = [];
    private readonly MotionScorer?[] _worstMovers = new MotionScorer?[SceneChannels.All.Count];
    private readonly PathScorer?[] _worstPaths = new PathScorer?[SceneChannels.All.Count];
    private readonly List<MotionScorer> _moversNow = [];
    private readonly List<PathScorer> _pathsNow = [];
    private (double Mean, double Seconds, double Time) _count = (0, 0, double.NaN);
    private double _allowance = 1;
    private bool _isCrowdEvent;
    private double _wrongWayShare;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        values.Clear();
        ScoreMovers(snapshot, values);
        ScorePaths(snapshot, values);
        AllowForNumbers(snapshot, values);
        _crowd.Update(_members, snapshot);
        values[SceneChannels.Crowd] = _crowd.Value;
        _isCrowdEvent = _crowd.Value > Math.Max(model.Settings.MinCrowdValue, values[SceneChannels.Motion] / 3);
    }

    public Explanation Explain(int channel)
    {
        if (channel == SceneChannels.Crowd || (_isCrowdEvent && channel != SceneChannels.Stay))
        {
            // In perspective, a stream that runs backwards also closes in or spreads out, but that is not the point.
            if (_wrongWayShare < model.Settings.MinWrongWayShare)
            {
                return _crowd.Explain();
            }

            channel = SceneChannels.Heading;
        }

        return _worstMovers[channel]?.Explain(channel) ?? _worstPaths[channel]!.Explain(channel);
    }

    public void AddFindings(List<Finding> findings)
    {
        _moversNow.ForEach(scorer => Array.ForEach(
            MoverChannels, channel => Add(scorer.Filter.Seen, channel, scorer[channel], scorer)));
        _pathsNow.ForEach(scorer => Array.ForEach(
            PathChannels, channel => Add(scorer.Seen, channel, scorer[channel], scorer)));

        // While the crowd is abnormal, what its members do is put down to that.
        void Add(in SeenObject seen, int channel, double value, IExplainer scorer)
        {
            if (value > 0)
            {
                var source = _isCrowdEvent && channel != SceneChannels.Stay ? this : scorer;
                value /= _allowance;
                var nats = channel == SceneChannels.Motion ? value * value / 2 : 0;
                findings.Add(new Finding(seen, channel, value, source) { Nats = nats });
            }
        }
    }

    // The worst of many normal objects is worse than the worst of a few, so that alone must not raise alarms.
    private void AllowForNumbers(Snapshot snapshot, Span<double> values)
    {
        var step = double.IsNaN(_count.Time) ? 0 : snapshot.Time - _count.Time;
        var seconds = Math.Min(_count.Seconds + step, model.Settings.CountMemory);
        var rate = seconds > 0 ? Math.Min(1, step / seconds) : 1;
        _count = (double.Lerp(_count.Mean, snapshot.Believed.Count, rate), seconds, snapshot.Time);
        var excess = Math.Min(_count.Mean, snapshot.Believed.Count) / model.UsualCount;
        _allowance = 1 + (Math.Log(Math.Max(1, excess)) / model.Settings.LogObjectsPerAlarm);
        TensorPrimitives.Divide(values, _allowance, values);
    }

    private void ScoreMovers(Snapshot snapshot, Span<double> values)
    {
        var lastWorst = _worstMovers[SceneChannels.Motion];
        var (area, wrongWay) = (0.0, 0.0);
        _members.Clear();
        _moversNow.Clear();
        for (var i = 0; i < snapshot.Segments.Count; i++)
        {
            var seen = snapshot.Segments[i];
            var scorer = _movers.Of(seen.Key, snapshot.Time);
            scorer.Update(seen, snapshot.Time);
            _moversNow.Add(scorer);
            _members.Add((scorer.Filter, scorer.UsualSpeed));
            Rank(scorer, values);
            var own = scorer.Filter.Weight * (seen.Has(Measured.Box) ? seen.Box.Area : 1);
            (area, wrongWay) = (area + own, wrongWay + (scorer.IsHeadOn ? own : 0));
        }

        _wrongWayShare = area > 0 ? wrongWay / area : 0;

        if (lastWorst is not null
            && snapshot.Time - lastWorst.Time < model.Settings.MotionHold
            && !lastWorst.Filter.Seen.Measures.IsAtEdge
            && lastWorst.Time < snapshot.Time)
        {
            _moversNow.Add(lastWorst);
            Rank(lastWorst, values);
        }
    }

    private void Rank(MotionScorer scorer, Span<double> values)
    {
        foreach (var channel in MoverChannels)
        {
            if (scorer[channel] is var value && value >= values[channel])
            {
                (values[channel], _worstMovers[channel]) = (value, scorer);
            }
        }
    }

    private void ScorePaths(Snapshot snapshot, Span<double> values)
    {
        var lastWorst = _worstPaths[SceneChannels.Stay];
        _pathsNow.Clear();
        for (var i = 0; i < snapshot.Objects.Count; i++)
        {
            var scorer = _paths.Of(snapshot.Objects[i].Key, snapshot.Time);
            scorer.Update(snapshot.Objects[i], snapshot.Time);
            _pathsNow.Add(scorer);
            Rank(scorer, values);
        }

        if (lastWorst?.Time < snapshot.Time && snapshot.Time - lastWorst.Time < model.Settings.StayHold)
        {
            _pathsNow.Add(lastWorst);
            Rank(lastWorst, values);
        }
    }

    private void Rank(PathScorer scorer, Span<double> values)
    {
        foreach (var channel in PathChannels)
        {
            if (scorer[channel] is var value && value >= values[channel])
            {
                (values[channel], _worstPaths[channel]) = (value, scorer);
            }
        }
    }
}

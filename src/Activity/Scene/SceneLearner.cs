using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Scene;

/// <summary>Learns what is usual at each place, by running the filters of detection over the training clips.</summary>
internal sealed class SceneLearner
{
    private static readonly SceneSettings Settings = SceneSettings.Default;

    private readonly SceneScale _scale;
    private readonly SceneModel? _firstPass;
    private readonly Dictionary<Quantity, PlaceMoments> _moments;
    private readonly PlaceMoments[] _speeds;
    private readonly PlaceMoments[] _traffic;
    private readonly RunningStatistics _divergence = new();
    private readonly RunningStatistics _logSpeedRatio = new();

    private SceneLearner(SceneScale scale, SceneModel? firstPass)
    {
        (_scale, _firstPass) = (scale, firstPass);
        _moments = Enum.GetValues<Quantity>().ToDictionary(quantity => quantity, _ => new PlaceMoments(scale.Grid));
        _speeds = [.. Enumerable.Range(0, HeadingPrior.Headings).Select(_ => new PlaceMoments(scale.Grid))];
        _traffic = [.. Enumerable.Range(0, HeadingPrior.Headings).Select(_ => new PlaceMoments(scale.Grid))];
    }

    // The neighbourhood of a grid point is about two spacings across.
    private double PassLength => 2 * _scale.Grid.Spacing;

    /// <exception cref="InvalidDataException">Too little moves.</exception>
    public static SceneModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var scale = SceneScale.Measure(clips, Settings);
        var firstPass = new SceneLearner(scale, null).Pass(clips);
        return new SceneLearner(scale, firstPass).Pass(clips);
    }

    private SceneModel Pass(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var members = new List<(MotionFilter, double)>();
        foreach (var clip in clips)
        {
            var movers = new TrackStates<MotionFilter>(() => new MotionFilter(Settings.Filter));
            var trajectories = new TrackStates<Trajectory>(() => new Trajectory(_scale.Length, Settings.Trajectory));
            var crowd = new CrowdFilter(Settings.Crowd);
            foreach (var snapshot in clip)
            {
                members.Clear();
                foreach (var seen in snapshot.Movers)
                {
                    var mover = movers.Of(seen.Id, snapshot.Time);
                    mover.Update(seen, snapshot.Time);
                    Add(mover);
                    members.Add((mover, _firstPass?.UsualSpeed(seen) ?? _scale.Speed));
                }

                foreach (var seen in snapshot.Objects)
                {
                    var trajectory = trajectories.Of(seen.Id, snapshot.Time);
                    trajectory.Update(seen, snapshot.Time);
                    Add(trajectory);
                }

                crowd.Update(members, snapshot.Time);
                Add(crowd);
            }
        }

        return Finish();
    }

    private void Add(MotionFilter mover)
    {
        var place = _scale.Grid.Locate(mover.Seen.X, mover.Seen.Y);
        var (speed, weight) = (mover.Velocity.Magnitude, mover.Step * mover.Confidence);
        if (Add(Quantity.Speed, place, speed, weight))
        {
            var (first, second, share) = HeadingPrior.Modes(mover.Velocity);
            AddHeading(first, 1 - share);
            AddHeading(second, share);
        }

        var sizeWeight = mover.Step * mover.SizeConfidence;
        Add(Quantity.LogWidth, place, mover.LogWidth, sizeWeight);
        Add(Quantity.LogHeight, place, mover.LogHeight, sizeWeight);
        Add(Quantity.LogAspect, place, mover.LogWidth - mover.LogHeight, sizeWeight);
        Add(Quantity.Rigidity, place, mover.Rigidity, sizeWeight);
        Add(Quantity.NormalisedInnovation,
            place, mover.NormalisedInnovation, mover.NormalisedInnovation > 0 ? weight : 0);
        Add(Quantity.TrackingError, place, mover.TrackingError, mover.TrackingError > 0 ? weight : 0);

        // Each mode shares with its neighbours, since headings a little apart are one stream.
        void AddHeading(int heading, double share)
        {
            for (var step = -1; step <= 1; step++)
            {
                var mode = (heading + step + HeadingPrior.Headings) % HeadingPrior.Headings;
                var part = step == 0 ? 0.6 : 0.2;
                _speeds[mode].Add(place, speed, part * share * weight);
                _traffic[mode].Add(place, 0, part * share * weight * Math.Max(speed, 0.1 * _scale.Speed) / PassLength);
            }
        }
    }

    private void Add(Trajectory trajectory)
    {
        var place = _scale.Grid.Locate(trajectory.Seen.X, trajectory.Seen.Y);
        _moments[Quantity.PathDistance].Add(place, trajectory.PathDistance, trajectory.HasShape ? trajectory.Step : 0);
        _moments[Quantity.Stop].Add(place, trajectory.Stop, trajectory.Seen.HasArrived ? trajectory.Step : 0);
        _moments[Quantity.Loiter].Add(place, trajectory.Loiter, trajectory.Seen.HasArrived ? trajectory.Step : 0);
    }

    private void Add(CrowdFilter crowd)
    {
        if (crowd.IsPresent)
        {
            _divergence.Push(crowd.Divergence);
            _logSpeedRatio.Push(crowd.LogSpeedRatio);
        }
    }

    private bool Add(Quantity quantity, Place place, double value, double weight)
    {
        var isKept = _firstPass is null
            || _firstPass.Prior(quantity, place) is var usual
                && Math.Abs(value - usual.Mean) <= Settings.OutlierZScore
                    * usual.StandardDeviation + 1e-6 * Math.Abs(value);
        _moments[quantity].Add(place, value, isKept ? weight : 0);
        return isKept;
    }

    private SceneModel Finish()
    {
        var pass = PassLength / _scale.Speed;
        var priors = _moments.ToDictionary(pair => pair.Key, pair => pair.Value.Prior(Settings.PlaceShrinkage * pass));
        var traffic = Array.ConvertAll(
            _traffic, passes => Array.ConvertAll(passes.Nearby().Weights, count => (float)count));
        var speeds =
            Array.ConvertAll(_speeds, speeds => speeds.Prior(priors[Quantity.Speed], Settings.HeadingShrinkage * pass));

        // The traffic where an object finds itself, on average.
        var totals = traffic[0].Select((_, point) => (double)traffic.Sum(passes => passes[point])).ToList();
        var usualTraffic = totals.Sum(total => total * total) / totals.Sum();
        return new SceneModel(
            _scale, new HeadingPrior(traffic, speeds), priors, usualTraffic, Of(_divergence), Of(_logSpeedRatio));

        static ScalarGaussian Of(RunningStatistics values) =>
            values.Count > 1 ? new ScalarGaussian(values.Mean, values.StandardDeviation) : default;
    }
}

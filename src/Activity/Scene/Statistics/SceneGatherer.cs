namespace ChangeDetection.Activity.Scene;

/// <summary>Runs the filters of detection over clips, and adds what they give to a scene's statistics.</summary>
internal sealed class SceneGatherer
{
    // The share of a heading's weight that goes to each bin beside its own: headings a little apart are one stream.
    private const double NeighbourShare = 0.2;

    private readonly SceneSettings _settings;
    private readonly SceneScale _scale;
    private readonly ObjectClassifier? _classifier;
    private readonly SceneModel? _reference;
    private readonly OrderedDictionary<string, PlaceMoments> _byPlace = [];
    private readonly Dictionary<string, Moments> _totals = [];
    private readonly string[] _groundNames = [.. Enumerable.Range(0, GroundPrior.Bins).Select(StatisticNames.Ground)];
    private readonly ClassMoments[] _classes;
    private readonly double[] _penalties;

    /// <param name="scale">The grid and the units.</param>
    /// <param name="classifier">The classes of mover, if there are several.</param>
    /// <param name="reference">A model on that grid, whose outliers are left out; null to keep everything.</param>
    /// <param name="settings">Those of the filters.</param>
    public SceneGatherer(SceneScale scale, ObjectClassifier? classifier, SceneModel? reference, SceneSettings settings)
    {
        (_scale, _classifier, _reference, _settings) = (scale, classifier, reference, settings);
        _penalties = new double[classifier?.Classes.Length ?? 1];
        var headings = Enumerable.Range(0, HeadingPrior.Headings).ToArray();
        _classes =
        [
            .. Enumerable.Range(0, _penalties.Length).Select(own => new ClassMoments(
                Enum.GetValues<Quantity>().ToDictionary(each => each, each => Named(StatisticNames.Of(each, own))),
                Array.ConvertAll(headings, heading => Named(StatisticNames.Speed(heading, own))),
                Array.ConvertAll(headings, heading => Named(StatisticNames.Traffic(heading, own))))),
        ];
    }

    public SceneStatistics Gather(IEnumerable<IEnumerable<Snapshot>> clips)
    {
        foreach (var clip in clips)
        {
            Add(clip);
        }

        var measured = _byPlace.Where(pair => pair.Value.Weights.Any(weight => weight > 0));
        return new SceneStatistics(
            _scale, _classifier, measured.ToDictionary(pair => pair.Key, pair => pair.Value.ToSums()), _totals);
    }

    private PlaceMoments Named(string name) =>
        _byPlace.TryGetValue(name, out var known) ? known : _byPlace[name] = new PlaceMoments(_scale.Grid);

    private void Add(IEnumerable<Snapshot> clip)
    {
        var movers = new TrackStates<MotionFilter>(() => new MotionFilter(_settings.Filter));
        var trajectories = new TrackStates<Trajectory>(() => new Trajectory(_scale.Length, _settings.Trajectory));
        var crowd = new CrowdFilter(_settings.Crowd);
        var members = new List<(MotionFilter, double)>();
        foreach (var snapshot in clip)
        {
            members.Clear();
            foreach (var seen in snapshot.Segments)
            {
                var mover = movers.Of(seen.Key, snapshot.Time);
                mover.Update(seen, snapshot.Time);
                var place = _scale.Grid.Locate(seen.X, seen.Y);
                var own = Add(mover, place);
                members.Add((mover, _reference?.Classes[own].UsualSpeed(place, _settings) ?? _scale.Speed));
            }

            foreach (var seen in snapshot.Objects)
            {
                var trajectory = trajectories.Of(seen.Key, snapshot.Time);
                trajectory.Update(seen, snapshot.Time);
                Add(trajectory);
            }

            crowd.Update(members, snapshot.Time);
            Add(StatisticNames.Divergence, crowd.Divergence, crowd.IsPresent);
            Add(StatisticNames.LogSpeedRatio, crowd.LogSpeedRatio, crowd.IsPresent);
            Add(StatisticNames.Objects, snapshot.Believed.Count, snapshot.Believed.Count > 0);
        }
    }

    /// <returns>The mover's likeliest class.</returns>
    private int Add(MotionFilter mover, Place place)
    {
        var own = _classifier?.Classify(mover, _penalties) ?? 0;
        var isSure =
            _classifier is null || 1 / _penalties.Sum(nats => Math.Exp(-nats)) >= _settings.Classes.MinMembership;
        var (speed, weight) = (mover.Velocity.Magnitude, mover.Step * mover.Weight);

        // A mover of unknown class is traffic all the same, but must not teach one class the speed of another.
        if (!isSure || Add(own, Quantity.Speed, place, speed, weight))
        {
            var (first, second, share) = HeadingPrior.Modes(mover.Velocity);
            AddHeading(first, (1 - share) * weight);
            AddHeading(second, share * weight);
        }

        if (isSure)
        {
            var (innovation, error) = (mover.NormalisedInnovation, mover.TrackingError);
            Add(own, Quantity.NormalisedInnovation, place, innovation, innovation > 0 ? weight : 0);
            Add(own, Quantity.TrackingError, place, error, error > 0 ? weight : 0);
            AddSize(own, mover, place);
        }

        return own;

        void AddHeading(int heading, double part)
        {
            var passes = Math.Max(speed, _settings.MinSpeedShare * _scale.Speed) / _scale.PassLength;
            for (var step = -1; step <= 1; step++)
            {
                var bin = (heading + step + HeadingPrior.Headings) % HeadingPrior.Headings;
                var seconds = part * (step == 0 ? 1 - (2 * NeighbourShare) : NeighbourShare);
                _classes[own].Speeds[bin].Add(place, speed, isSure ? seconds : 0);
                _classes[own].Traffic[bin].Add(place, 0, seconds * passes);
            }
        }
    }

    private void AddSize(int own, MotionFilter mover, Place place)
    {
        var weight = mover.Step * mover.SizeConfidence * mover.Seen.Confidence;
        Add(own, Quantity.LogWidth, place, mover.LogWidth, weight);
        Add(own, Quantity.LogHeight, place, mover.LogHeight, weight);
        Add(own, Quantity.LogAspect, place, mover.LogWidth - mover.LogHeight, weight);
        Add(own, Quantity.Rigidity, place, mover.Rigidity, mover.Seen.Has(Measured.Flow) ? weight : 0);
    }

    private void Add(Trajectory trajectory)
    {
        var (place, moments) = (_scale.Grid.Locate(trajectory.Seen.X, trajectory.Seen.Y), _classes[0].Quantities);
        var weight = trajectory.Step * trajectory.Seen.Confidence;
        var seconds = trajectory.Seen.HasArrived ? weight : 0;
        moments[Quantity.PathDistance].Add(place, trajectory.PathDistance, trajectory.HasShape ? weight : 0);
        moments[Quantity.Stop].Add(place, trajectory.Stop, seconds);
        moments[Quantity.Loiter].Add(place, trajectory.Loiter, seconds);
        if (trajectory.Seen is { IsBelieved: true, HasArrived: true, Measures.IsAtEdge: false } seen
            && seen.Has(Measured.Ground))
        {
            Add(_groundNames[GroundPrior.BinOf(seen.Ground)], seen.Ground.Share, isMeasured: true);
        }
    }

    private void Add(string name, double value, bool isMeasured)
    {
        if (isMeasured)
        {
            _totals[name] = _totals.GetValueOrDefault(name) + Moments.Of(value);
        }
    }

    /// <returns>False for an outlier, which is left out.</returns>
    private bool Add(int own, Quantity quantity, Place place, double value, double weight)
    {
        // The sums are stored in single precision, so a quantity that never varies is known only so well.
        var isKept = _reference?.Classes[own].At(quantity, place) is not { } usual
            || Math.Abs(value - usual.Mean)
                <= (_settings.OutlierZScore * usual.StandardDeviation) + (1e-3 * Math.Abs(value));
        _classes[own].Quantities[quantity].Add(place, value, isKept ? weight : 0);
        return isKept;
    }

    private sealed record ClassMoments(
        Dictionary<Quantity, PlaceMoments> Quantities, PlaceMoments[] Speeds, PlaceMoments[] Traffic);
}

using MathNet.Numerics.Statistics;

namespace ChangeDetection.Activity.Scene;

/// <summary>Learns what is usual at each place, by running the filters of detection over the training clips.</summary>
internal sealed class SceneLearner
{
    // In passing objects: how much a place leans on its surroundings, and a heading on the place as a whole.
    private const double LentPasses = 2;
    private const double LentToHeading = 2;

    // In standard deviations. What the first pass finds this far out is left out of the second.
    private const double Outlier = 3.5;

    private readonly SceneScale _scale;
    private readonly SceneModel? _rough;
    private readonly Dictionary<Quantity, PlaceMoments> _moments;
    private readonly PlaceMoments[] _speeds;
    private readonly PlaceMoments[] _traffic;
    private readonly RunningStatistics _spreading = new();
    private readonly RunningStatistics _haste = new();

    private SceneLearner(SceneScale scale, SceneModel? rough)
    {
        (_scale, _rough) = (scale, rough);
        _moments = Enum.GetValues<Quantity>().ToDictionary(quantity => quantity, _ => new PlaceMoments(scale.Grid));
        _speeds = [.. Enumerable.Range(0, HeadingPrior.Headings).Select(_ => new PlaceMoments(scale.Grid))];
        _traffic = [.. Enumerable.Range(0, HeadingPrior.Headings).Select(_ => new PlaceMoments(scale.Grid))];
    }

    // The neighbourhood of a grid point is about two spacings across.
    private double PassLength => 2 * _scale.Grid.Spacing;

    /// <exception cref="InvalidDataException">Too little moves.</exception>
    public static SceneModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var scale = SceneScale.Measure(clips);
        var rough = new SceneLearner(scale, null).Pass(clips);
        return new SceneLearner(scale, rough).Pass(clips);
    }

    private SceneModel Pass(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var members = new List<(Mover, double)>();
        foreach (var clip in clips)
        {
            var movers = new Roll<Mover>(() => new Mover());
            var routes = new Roll<Route>(() => new Route(_scale.Length));
            var crowd = new Crowd();
            foreach (var snapshot in clip)
            {
                members.Clear();
                foreach (var seen in snapshot.Movers)
                {
                    var mover = movers.Of(seen.Id, snapshot.Time);
                    mover.Update(seen, snapshot.Time);
                    Add(mover);
                    members.Add((mover, _rough?.UsualSpeed(seen) ?? _scale.Speed));
                }

                foreach (var seen in snapshot.Objects)
                {
                    var route = routes.Of(seen.Id, snapshot.Time);
                    route.Update(seen, snapshot.Time);
                    Add(route);
                }

                crowd.Update(members, snapshot.Time);
                Add(crowd);
            }
        }

        return Finish();
    }

    private void Add(Mover mover)
    {
        var place = _scale.Grid.Locate(mover.Seen.X, mover.Seen.Y);
        var (speed, weight) = (mover.Velocity.Magnitude, mover.Step * mover.Certainty);
        if (Add(Quantity.Speed, place, speed, weight))
        {
            var (first, second, share) = HeadingPrior.Modes(mover.Velocity);
            AddHeading(first, 1 - share);
            AddHeading(second, share);
        }

        var buildWeight = mover.Step * mover.BuildCertainty;
        Add(Quantity.LogWidth, place, mover.LogWidth, buildWeight);
        Add(Quantity.LogHeight, place, mover.LogHeight, buildWeight);
        Add(Quantity.Squatness, place, mover.LogWidth - mover.LogHeight, buildWeight);
        Add(Quantity.Rigidity, place, mover.Rigidity, buildWeight);
        Add(Quantity.Surprise, place, mover.Surprise, mover.Surprise > 0 ? weight : 0);
        Add(Quantity.Error, place, mover.Error, mover.Error > 0 ? weight : 0);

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

    private void Add(Route route)
    {
        var place = _scale.Grid.Locate(route.Seen.X, route.Seen.Y);
        _moments[Quantity.Crookedness].Add(place, route.Crookedness, route.HasShape ? route.Step : 0);
        _moments[Quantity.Stop].Add(place, route.Stop, route.HasArrived ? route.Step : 0);
        _moments[Quantity.Loiter].Add(place, route.Loiter, route.HasArrived ? route.Step : 0);
    }

    private void Add(Crowd crowd)
    {
        if (crowd.IsPresent)
        {
            _spreading.Push(crowd.Spreading);
            _haste.Push(crowd.Haste);
        }
    }

    private bool Add(Quantity quantity, Place place, double value, double weight)
    {
        var isKept = _rough is null
            || _rough.Usual(quantity, place) is var usual
                && Math.Abs(value - usual.Mean) <= Outlier * usual.Spread + 1e-6 * Math.Abs(value);
        _moments[quantity].Add(place, value, isKept ? weight : 0);
        return isKept;
    }

    private SceneModel Finish()
    {
        var pass = PassLength / _scale.Speed;
        var priors = _moments.ToDictionary(pair => pair.Key, pair => pair.Value.Prior(LentPasses * pass));
        var traffic = Array.ConvertAll(
            _traffic, passes => Array.ConvertAll(passes.Nearby().Weights, count => (float)count));
        var speeds = Array.ConvertAll(_speeds, speeds => speeds.Prior(priors[Quantity.Speed], LentToHeading * pass));

        // The traffic where an object finds itself, on average.
        var totals = traffic[0].Select((_, point) => (double)traffic.Sum(passes => passes[point])).ToList();
        var usualTraffic = totals.Sum(total => total * total) / totals.Sum();
        return new SceneModel(
            _scale, new HeadingPrior(traffic, speeds), priors, usualTraffic, Of(_spreading), Of(_haste));

        static Usual Of(RunningStatistics values) =>
            values.Count > 1 ? new Usual(values.Mean, values.StandardDeviation) : default;
    }
}

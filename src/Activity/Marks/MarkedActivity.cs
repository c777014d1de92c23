using System.Runtime.InteropServices;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Marks;

/// <summary>
/// An activity whose statistics are scaled down for whatever is like something that a user marked normal, so that it
/// has a higher threshold of its own. Everything else scores exactly as before. See docs/updating.md.
/// </summary>
internal sealed class MarkedActivity : IActivityModel
{
    private static readonly MarkSettings Settings = MarkSettings.Default;

    private readonly IActivityModel _activity;
    private readonly Exemplar[][] _exemplars;
    private readonly double[] _thresholds;
    private readonly Likeness _likeness;

    private MarkedActivity(IActivityModel activity, Exemplar[][] exemplars, double[] thresholds, SceneModel? scene) =>
        (_activity, _exemplars, _thresholds, _likeness) = (activity, exemplars, thresholds, new(scene, Settings));

    public IReadOnlyList<Channel> Channels => _activity.Channels;

    /// <summary>The activity itself, if no mark concerns it.</summary>
    public static IActivityModel Of(
        IActivityModel activity,
        IReadOnlyList<Exemplar> exemplars,
        IReadOnlyDictionary<string, double> thresholds,
        SceneModel? scene)
    {
        Exemplar[][] byChannel =
        [
            .. activity.Channels.Select(channel => exemplars.Where(known => known.Channel == channel.Name)
                .OrderByDescending(known => known.Level).ToArray()),
        ];
        double[] levels =
            [.. activity.Channels.Select(each => thresholds.GetValueOrDefault(each.Name, each.LeastThreshold))];
        return byChannel.All(own => own is []) ? activity : new MarkedActivity(activity, byChannel, levels, scene);
    }

    public IActivityScorer Start(int seed) => new Scorer(this, _activity.Start(seed));

    private sealed class Scorer(MarkedActivity model, IActivityScorer inner) : IActivityScorer
    {
        // A score below this raises no alarm at any likely sensitivity, and is not worth the comparison.
        private const double Negligible = 0.25;

        private readonly CauseDescriber _describer = new();
        private readonly Dictionary<(int Channel, long Key), (Exemplar Known, double Time)> _recognised = [];
        private readonly List<Finding> _findings = [];
        private readonly Finding?[] _highest = new Finding?[model.Channels.Count];

        public void Score(Snapshot snapshot, Span<double> values)
        {
            inner.Score(snapshot, values);
            _describer.Update(snapshot);
            foreach (var (key, _) in _recognised.Where(pair => snapshot.Time - pair.Value.Time > Settings.Hold))
            {
                _recognised.Remove(key);
            }

            _findings.Clear();
            inner.AddFindings(_findings);
            Array.Clear(_highest);
            foreach (ref var each in CollectionsMarshal.AsSpan(_findings))
            {
                if (IsWorthIt(each.Channel, each.Value))
                {
                    each = each with
                    {
                        Value = each.Value * Discount(each.Channel, each.Why, each.Value, snapshot.Time),
                    };
                }

                _highest[each.Channel] = _highest[each.Channel]?.Value >= each.Value ? _highest[each.Channel] : each;
            }

            for (var i = 0; i < values.Length; i++)
            {
                if (!IsWorthIt(i, values[i]))
                {
                    _highest[i] = null;
                    continue;
                }

                values[i] = _highest[i]?.Value ?? values[i] * Discount(i, inner.Explain(i), values[i], snapshot.Time);
            }
        }

        public Explanation Explain(int channel) => _highest[channel]?.Why ?? inner.Explain(channel);

        public void AddFindings(List<Finding> findings) => findings.AddRange(_findings);

        public IEnumerable<ShapeOutline> Outlines() => inner.Outlines();

        private bool IsWorthIt(int channel, double value) =>
            model._exemplars[channel].Length > 0 && value >= Negligible * model._thresholds[channel];

        private double Discount(int channel, Explanation why, double value, double time)
        {
            var seen = _describer.Describe(model.Channels[channel], why, value);
            var known = Array.Find(model._exemplars[channel], each => model._likeness.AreAlike(each, seen));
            var key = (channel, why is { IsOfGroup: false, Objects: [var first, ..] } ? first.Key : 0);
            var before = _recognised.GetValueOrDefault(key).Known;
            if (known is not null && !(before?.Level > known.Level))
            {
                _recognised[key] = (known, time);
            }
            else if (before is not null && model._likeness.IsNoFaster(before, seen))
            {
                known = before;
            }

            return known is null ? 1 : Math.Min(1, model._thresholds[channel] / (Settings.Margin * known.Level));
        }
    }
}

using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Rules;

/// <summary>One frame of a rule's alarm.</summary>
/// <param name="Number">Shared by the frames of one visit, and by no others.</param>
/// <param name="Rule">The rule's name.</param>
/// <param name="Why">What happened.</param>
internal sealed record Firing(int Number, string Rule, Explanation Why);

/// <summary>Applies rules to tracks as their frames arrive.</summary>
internal sealed class RuleWatcher
{
    // In seconds: for how long a crossing is in alarm, and a visitor who no longer moves, such as a parked car.
    private const double CrossingLength = 1;
    private const double LongestStill = 60;

    // In seconds. After a longer break the incident has been reported as over, and the visit raises no second one.
    private const double LongestBreak = 5;

    private readonly Dictionary<int, Dictionary<string, Watch>> _byTrack = [];
    private int _firings;

    /// <summary>
    /// They may be changed at any frame. A visit that is under way stays one, if its rule keeps its name.
    /// </summary>
    public RuleSet Rules { get; set; } = RuleSet.Empty;

    /// <param name="tracks">Those in an analysed frame.</param>
    /// <param name="ended">The tracks that are over.</param>
    /// <param name="aspect">The view's width over its height.</param>
    /// <param name="wall">What a clock on the wall shows.</param>
    public List<Firing> Update(IReadOnlyList<TrackSighting> tracks, List<int> ended, double aspect, DateTime? wall)
    {
        ended.ForEach(track => _byTrack.Remove(track));
        var firings = new List<Firing>();
        foreach (var rule in Rules.Rules)
        {
            foreach (var track in tracks)
            {
                var watch = WatchOf(track, rule, aspect);
                if (watch.Finder.Update(track.At, track.Label, wall, track.HasMoved) && !watch.IsTakenOver(rule))
                {
                    (watch.Number, watch.Last) = (++_firings, track.At.Time);
                    watch.Reason = Describe(rule, track, watch.Finder.Current!.Value);
                }

                if (watch.IsInAlarm(track))
                {
                    var (seen, onset) = (track.Seen.WithLabel(track.Label), watch.Finder.Current!.Value.Start);
                    firings.Add(new(watch.Number, rule.Name, new(EventKind.Rule, watch.Reason, [seen], onset)));
                }
            }
        }

        return firings;
    }

    private string Describe(Rule rule, TrackSighting track, Visit visit)
    {
        var (zone, line) = (Rules.ZoneNamed(rule.Condition.In), Rules.LineNamed(rule.Condition.Crosses));
        var what = line is not null ? $"crossed {line.Name} to the {(visit.Direction == Side.Left ? "left" : "right")}"
            : rule.Condition.MinSeconds > 0
                ? $"in {zone?.Name ?? "view"} for {Spoken.Duration(rule.Condition.MinSeconds)}"
            : $"in {zone?.Name ?? "view"}";
        return $"{rule.Name}: {track.Label ?? "something"} {what}";
    }

    private Watch WatchOf(TrackSighting track, Rule rule, double aspect)
    {
        var own = _byTrack.GetValueOrDefault(track.Track) ?? (_byTrack[track.Track] = []);
        if (!own.TryGetValue(rule.Name, out var watch) || !ReferenceEquals(watch.Rules, Rules))
        {
            own[rule.Name] = watch = new Watch(Rules, new VisitFinder(rule.Condition, Rules, aspect), watch, track);
        }

        return watch;
    }

    /// <summary>One rule on one track.</summary>
    private sealed class Watch(RuleSet rules, VisitFinder finder, Watch? earlier, TrackSighting first)
    {
        // Whether the rule had fired for a visit that was still under way when the rules were changed.
        private bool _hasFired = earlier is { Finder.Current: not null } or { _hasFired: true };

        public RuleSet Rules => rules;

        public VisitFinder Finder => finder;

        public int Number { get; set; } = earlier?.Number ?? 0;

        public string Reason { get; set; } = earlier?.Reason ?? "";

        /// <summary>When it was last in alarm.</summary>
        public double Last { get; set; } = earlier?.Last ?? 0;

        private double Began { get; } = first.At.Time;

        /// <summary>
        /// Whether the visit that has just met the condition is the one that fired before the change.
        /// </summary>
        public bool IsTakenOver(Rule rule)
        {
            var isSame = _hasFired && rule.Condition.Crosses is null && finder.Current?.Start == Began;
            _hasFired = false;
            return isSame;
        }

        public bool IsInAlarm(TrackSighting track)
        {
            var time = track.At.Time;
            var isOn = finder.Current is { } visit && time - Last <= LongestBreak && (visit.Direction is null
                ? visit.End == time && Math.Min(track.StillFor, time - visit.Met) <= LongestStill
                : time - visit.Met <= CrossingLength);
            Last = isOn ? time : Last;
            return isOn;
        }
    }
}

using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Activity.Rules;

/// <summary>
/// Says which objects the learned alarms may be raised for, by a user's zones to ignore and condition.
/// </summary>
internal sealed class Narrowing(RuleSet rules)
{
    /// <summary>The doubt of an object that stands in a zone to ignore.</summary>
    public const string Ignored = "ignored zone";

    private readonly Dictionary<int, VisitFinder> _finders = [];
    private readonly Dictionary<int, bool> _verdicts = [];
    private (Box View, double Time, DateTime? Wall) _frame;

    private double Aspect => _frame.View.Width / _frame.View.Height;

    /// <summary>Null if the rules leave the learned alarms as they are.</summary>
    public static Narrowing? Of(RuleSet rules) => rules.Alarms is null && rules.Ignore.Count == 0 ? null : new(rules);

    /// <summary>Takes each analysed frame, and returns it with no belief in whatever is to be ignored.</summary>
    /// <param name="snapshot">The frame.</param>
    /// <param name="tracks">Its tracks.</param>
    /// <param name="ended">The tracks that are over.</param>
    /// <param name="view">The whole view, in the snapshot's units.</param>
    /// <param name="wall">What a clock on the wall shows.</param>
    public Snapshot Update(
        Snapshot snapshot, IReadOnlyList<TrackSighting> tracks, List<int> ended, Box view, DateTime? wall)
    {
        _frame = (view, snapshot.Time, wall);
        _verdicts.Clear();
        ended.ForEach(track => _finders.Remove(track));
        foreach (var track in rules.Alarms is null ? [] : tracks)
        {
            var finder = _finders.GetValueOrDefault(track.Track)
                ?? (_finders[track.Track] = new VisitFinder(rules.Alarms!, rules, Aspect));
            finder.Update(track.At, track.Label, wall);
            _verdicts[track.Seen.Id] =
                finder.Current is not null && rules.Alarms!.Allows(track.Label) && rules.Alarms.Allows(wall);
        }

        return rules.Ignore.Count == 0 ? snapshot : Blinded(snapshot);
    }

    public bool Allows(Finding finding) =>
        _verdicts.TryGetValue(finding.Object.Id, out var verdict) ? verdict : Allows(finding.Why);

    /// <summary>An alarm for a group is allowed if any of its members is.</summary>
    public bool Allows(Explanation why) => why.Objects.Count == 0
        ? rules.Alarms is null or { Labels: [], In: null, Crosses: null } && rules.Alarms?.Allows(_frame.Wall) != false
        : why.Objects.Any(seen => _verdicts.TryGetValue(seen.Id, out var verdict) ? verdict : Allows(seen, why.Onset));

    // What has no track is a thing that was left, or a part of the view. It is taken to have been there since the
    // onset.
    private bool Allows(SeenObject seen, double onset)
    {
        var at = PathPoint.Of(seen.Box, _frame.View, _frame.Time);
        var isPartOfView = seen is { Id: 0, Measures.Measured: Measured.None };
        return !(isPartOfView && rules.IsIgnored(new Spot(at.X, at.Y - (at.Height / 2))))
            && new VisitFinder(rules.Alarms ?? new Condition(), rules, Aspect)
                .WouldHold(at, _frame.Time - Math.Min(onset, _frame.Time), seen.Label, _frame.Wall);
    }

    private Snapshot Blinded(Snapshot snapshot)
    {
        var ignored = snapshot.Objects
            .Select(seen => (seen.Id, At: PathPoint.Of(seen.Box, _frame.View, snapshot.Time)))
            .Where(each => rules.IsIgnored(new Spot(each.At.X, each.At.Y)))
            .ToDictionary(each => each.Id, each => each.At.Box);
        foreach (var id in ignored.Keys)
        {
            _verdicts[id] = false;
        }

        return new Snapshot(snapshot.Frame, snapshot.Time, [.. snapshot.Objects.Select(Doubted)])
        {
            Segments = [.. snapshot.Segments.Where(seen => !ignored.ContainsKey(seen.Id))],
            Coverage = snapshot.Coverage is { } coverage ? Uncovered(coverage, ignored.Values) : null,
            Features = snapshot.Features,
            Clock = snapshot.Clock,
            Fold = snapshot.Fold,
        };

        SeenObject Doubted(SeenObject seen) =>
            ignored.ContainsKey(seen.Id) ? seen with { Confidence = 0, Doubt = Ignored } : seen;
    }

    // The top of a lorry in an ignored street reaches out of that zone.
    private byte[] Uncovered(byte[] coverage, ICollection<Box> ignored)
    {
        var (width, height) = (1.0 / Coverage.Columns, 1.0 / Coverage.Rows);
        var cleared = (byte[])coverage.Clone();
        for (var i = 0; i < cleared.Length; i++)
        {
            var (row, column) = Math.DivRem(i, Coverage.Columns);
            var cell = new Box(column * width, row * height, width, height);
            if (cleared[i] > 0
                && (rules.IsIgnored(new Spot(cell.X + (width / 2), cell.Y + (height / 2)))
                    || ignored.Any(box => box.Overlap(cell) > 0)))
            {
                cleared[i] = 0;
            }
        }

        return cleared;
    }
}

using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Pipeline.Search;

/// <summary>A query as it applies to one camera: roughly in SQL, and then exactly, as a rule would.</summary>
/// <param name="Camera">Its name.</param>
/// <param name="Query">What is wanted.</param>
/// <param name="Rules">Those that have the query's zone and line.</param>
/// <param name="Zone">That of its hours; null for UTC.</param>
internal sealed record CameraSearch(string Camera, TrackQuery Query, RuleSet Rules, TimeZoneInfo? Zone)
{
    // In seconds. A stored time is rounded.
    private const double Slack = 1e-3;

    /// <summary>If set, only the tracks of these files count.</summary>
    public IReadOnlyCollection<long>? Files { get; init; }

    private Condition Condition => Query.Condition;

    private bool NeedsClock => (Query.From ?? Query.To) is not null || Condition.When is not null;

    /// <summary>The end of a statement that gives the tracks that may match, in order, with its parameters.</summary>
    public (string Sql, object?[] Values) Candidates()
    {
        var (terms, values) = (new List<string>(), new List<object?>());
        Where("camera = ?", Camera);
        Where("clock > ?", NeedsClock ? 0 : null);
        if (Query.From is { } from)
        {
            Where("clock + seconds >= iif(is_utc, ?, ?)", Bound(from, isUtc: true), Bound(from, isUtc: false));
        }

        if (Query.To is { } to)
        {
            Where("clock <= iif(is_utc, ?, ?)", Bound(to, isUtc: true), Bound(to, isUtc: false));
        }

        Where("start + seconds >= ?", double.IsFinite(Query.Seconds.From) ? Query.Seconds.From : null);
        Where("start <= ?", double.IsFinite(Query.Seconds.To) ? Query.Seconds.To : null);
        Where("seconds >= ?", Condition.MinSeconds > 0 ? Condition.MinSeconds - Slack : null);
        Where($"label IN ({string.Join(", ", Condition.Labels.Select(_ => "?"))})", [.. Condition.Labels]);

        // With a view of their own, the rules' points may be fractions of another than the tracks'.
        var (zone, line) = (Rules.ZoneNamed(Condition.In), Rules.LineNamed(Condition.Crosses));
        Where("cells & ? != 0", zone is null ? null : Rules.View is null ? Cells.Of(zone) : -1);
        Where("cells & ? != 0", line is null ? null : Rules.View is null ? Cells.Along([line.From, line.To]) : -1);
        terms.AddRange(Files is null ? [] : [$"file IN ({string.Join(", ", Files)})"]);
        var way = Query.NewestFirst ? " DESC" : "";
        return (
            $"FROM tracks INDEXED BY tracks_in_order WHERE {string.Join(" AND ", terms)} "
                + $"ORDER BY clock{way}, file{way}, start{way}",
            [.. values]);

        // A term with no value is left out.
        void Where(string term, params object?[]? own)
        {
            if (own is [not null, ..])
            {
                var parts = term.Split('?');
                terms.Add(parts[0] + string.Concat(parts.Skip(1).Select((part, i) => $"${values.Count + i}{part}")));
                values.AddRange(own);
            }
        }
    }

    /// <summary>The track with its visits; null if it has none.</summary>
    public FoundTrack? Match(FoundTrack track)
    {
        var (file, path) = (track.File, track.Path);
        var view = file.View is [var x, var y, var width, var height] ? new Box(x, y, width, height) : new(0, 0, 1, 1);
        if (file.IsTable && Rules.View is { } own && own != view)
        {
            path = [.. path.Select(point => PathPoint.Of(InUnits(point.Box, view), own, point.Time))];
            view = own;
        }

        var rules = file.View is null ? RuleSet.Empty : Rules;
        var visits = new VisitFinder(Condition, rules, view.Width / view.Height).Walk(
            path, track.Label, time => file.ClockAt(time) is { } clock ? ClockText.OnTheWall(clock, Zone) : null);
        var (from, to) = (
            Math.Max(Query.Seconds.From, TimeIn(file, Query.From) ?? double.NegativeInfinity),
            Math.Min(Query.Seconds.To, TimeIn(file, Query.To) ?? double.PositiveInfinity));
        visits.RemoveAll(visit => visit.End < from || visit.Start > to);
        return visits.Count > 0 ? track with { Visits = visits } : null;
    }

    private static Box InUnits(Box box, Box view) =>
        box.Scaled(view.Width, view.Height) is var scaled ? scaled with { X = scaled.X + view.X, Y = scaled.Y + view.Y }
            : box;

    private double? TimeIn(IndexedFile file, DateTime? time) => (time, file.StartTime) is ({ } bound, { } start)
        ? Bound(bound, start.Kind == DateTimeKind.Utc) - IndexedFile.SecondsOf(start)
        : null;

    // A time on the clock of tracks that are dated in UTC, or as their recorder wrote it.
    private double Bound(DateTime time, bool isUtc) => IndexedFile.SecondsOf(
        !isUtc ? ClockText.OnTheWall(time, Zone)
        : time.Kind == DateTimeKind.Utc || Zone is null ? time
        : Zones.Instants(time, Zone).FirstOrDefault(time - Zone.BaseUtcOffset));
}

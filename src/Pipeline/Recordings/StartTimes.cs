using ChangeDetection.Formats.Results;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>Gives each file of a chain its clock time, in UTC wherever the zone is known.</summary>
internal sealed class StartTimes(TimeZoneInfo? zone)
{
    // In seconds: a file is closed, and its header written, within this of its end.
    private const double Promptly = 600;

    /// <param name="chain">The files of a recording.</param>
    /// <param name="given">The start that the user gave for the first of them, which overrides the others.</param>
    public Recording Of(IReadOnlyList<Link> chain, DateTime? given)
    {
        Segment[] segments =
        [
            .. chain.Select(link =>
                new Segment { Source = link.File.Input.Path, Gap = link.Gap, Length = link.Length }),
        ];
        var offsets = Recording.OffsetsOf(segments);
        if (given is { } time)
        {
            var (start, clock) = time.Kind == DateTimeKind.Unspecified
                ? Resolve(time, "--start-time", _ => null)
                : (time.ToUniversalTime(), "--start-time");
            return new Recording([.. segments.Select((file, i) => From(file, start, offsets[i], clock))]);
        }

        // One file whose instant is sure settles which pass of a repeated hour the others are in.
        var anchor = chain.Select((link, i) => SureInstant(link)?.AddSeconds(-offsets[i]))
            .FirstOrDefault(at => at is not null);
        for (var i = 0; i < segments.Length; i++)
        {
            var (link, expected) = (chain[i], anchor?.AddSeconds(offsets[i]));
            if (link.File.Named is { Time: { } named } name)
            {
                var (start, clock) = Resolve(named, name.Source, instants =>
                    expected is { } near ? instants.MinBy(instant => (instant - near).Duration()) : null);
                segments[i] = segments[i] with { Start = start, Clock = clock };
            }
            else if (link.InheritsClock && segments[i - 1] is { Start: { } before } earlier)
            {
                segments[i] = From(segments[i], before, offsets[i] - offsets[i - 1], earlier.Clock);
            }
            else
            {
                segments[i] = (segments[i] with { Clock = link.File.Named?.Source }).OrCreatedAt(link.Facts?.Created);
            }
        }

        return new Recording(segments);
    }

    private static Segment From(Segment segment, DateTime start, double offset, string? clock) =>
        segment with { Start = start.AddMilliseconds(Math.Round(1e3 * offset)), Clock = clock };

    private (DateTime Start, string Clock) Resolve(DateTime time, string source, Func<DateTime[], DateTime?> choose)
    {
        if (time.Kind == DateTimeKind.Utc)
        {
            return (time, $"{source}, in UTC");
        }

        if (zone is null)
        {
            return (time, $"{source}, as written: no time zone was assumed (see --time-zone)");
        }

        var instants = Zones.Instants(time, zone);
        return (instants.Length == 2 ? choose(instants) : instants.Cast<DateTime?>().FirstOrDefault()) is { } instant
            ? (instant, $"{source}, in {zone.Id}")
            : (time, $"{source}, as written: {zone.Id} {(instants.Length == 2 ? "repeats" : "skips")} that hour");
    }

    private DateTime? SureInstant(Link link)
    {
        if (zone is null || link.File.Time is not { Kind: DateTimeKind.Unspecified } time)
        {
            return null;
        }

        var instants = Zones.Instants(time, zone);
        if (instants is not [var summer, var winter])
        {
            return instants.Cast<DateTime?>().FirstOrDefault();
        }

        if (link.FollowsFallBack || link.File.Named!.IsSummerTime)
        {
            return link.FollowsFallBack ? winter : summer;
        }

        var written = link.Facts?.Created ?? File.GetLastWriteTimeUtc(link.File.Input.Path);
        return instants.Where(instant => (written - instant).TotalSeconds is var wait
            && wait > -Promptly && wait < link.Length + Promptly).ToArray() is [var only] ? only : null;
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>A file's start, as a recorder has written it into the file's name and folders.</summary>
/// <param name="Time">UTC if the pattern implies a zone, else the recorder's own time. Null if it is ambiguous.</param>
/// <param name="Source">Which pattern gave it, in words.</param>
/// <param name="Before">What the name has before the time.</param>
/// <param name="After">What the name has after it.</param>
internal sealed partial record NamedTime(DateTime? Time, string Source, string Before = "", string After = "")
{
    // A recorder whose clock was never set counts from 1970 or from 2000.
    private const int FirstYear = 2001;

    private const string Year = @"(?<year>20\d\d)";
    private const string Clock = @"(?<hour>\d\d?)(?<t>[-_.:])(?<minute>\d\d)\k<t>(?<second>\d\d)";
    private const string AnyClock =
        @"(?:(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)(?<fraction>\d{3})?"
        + @"|(?<hour>\d\d)h(?<minute>\d\d)m(?<second>\d\d)s?|" + Clock + ")";

    private const string Ending = @"(?:\.(?<fraction>\d{3}|\d{6}))?(?!\d)(?:[ _]?(?<half>[AaPp])[Mm](?![A-Za-z]))?"
        + "(?:" + Zone + ")?";

    // An offset that is west of UTC and has no colon looks like a counter, so it must be one that a place has.
    private const string Zone =
        @"(?<zone>Z)(?![A-Za-z])|[ _]?(?:UTC|GMT)(?<zone>(?:[-+](?:[01]\d:?[0-5]\d|[01]?\d)(?!\d))?)"
        + @"|[ _]?(?<zone>\+\d\d:?\d\d)(?!\d)|(?<zone>\+[01]\d)(?![\d:.])|[ _]?(?<zone>-\d\d:\d\d)(?![\d:])"
        + @"|(?<=T[-\d:.]+)(?<zone>-\d\d[03]0)(?!\d)|[ _]?(?<zone>(?<doubtful>-(?:0[1-9]|1[0-2])00|-0[239]30))(?!\d)";

    /// <summary>Reolink marks the files that it names in summer time.</summary>
    public bool IsSummerTime => Before.EndsWith("DST", StringComparison.Ordinal);

    /// <summary>The file's folders less those that count time, where the pattern knows them.</summary>
    public string? Folder { get; init; }

    /// <summary>Digits that could as well be a counter, and the reading if they prove to be one.</summary>
    public (string Digits, NamedTime? Otherwise)? Doubt { get; init; }

    /// <summary>Null if the path gives no time.</summary>
    /// <param name="folder">The full path of the file's folder, with / between its parts.</param>
    /// <param name="name">The file's name, without its extension.</param>
    public static NamedTime? Of(string folder, string name)
    {
        var path = $"{folder}/{name}";
        if (path.Any(letter => char.IsDigit(letter) && !char.IsAsciiDigit(letter)))
        {
            // The patterns would take the digits of other scripts for numbers.
            return Of(AsciiDigitsOnly(folder), AsciiDigitsOnly(name));
        }

        if (Frigate().Match(path) is { Success: true } frigate && Read(frigate) is { } hourly)
        {
            // It has used UTC since it changed from YYYY-MM/DD to YYYY-MM-DD.
            var kind = frigate.Groups["older"].Success ? DateTimeKind.Unspecified : DateTimeKind.Utc;
            return new NamedTime(DateTime.SpecifyKind(hourly, kind), "Frigate's folders");
        }

        if (ZoneMinder().Match(path) is { Success: true } deep && Read(deep) is { } inFolders)
        {
            return new NamedTime(inFolders, "ZoneMinder's folders");
        }

        return InName(name) ?? InFolderAndName(folder, name) ?? Spread(path, name) ?? UnixTime(name);
    }

    private static string AsciiDigitsOnly(string text) =>
        string.Concat(text.Select(letter => char.IsDigit(letter) && !char.IsAsciiDigit(letter) ? '_' : letter));

    private static NamedTime? InName(string name)
    {
        if (YearFirst().Match(name) is { Success: true } match && Read(match) is { } time)
        {
            return Around(match, name, time, "the name");
        }

        match = YearLast().Match(name);
        DateTime[] readings = match.Success
            ? [.. new[] { Read(match), Read(match, swapsDayAndMonth: true) }.OfType<DateTime>().Distinct()]
            : [];
        return readings switch
        {
            [] => null,
            [var only] => Around(match, name, only, "the name"),
            _ => Around(match, name, null, "none, since the name does not say which is the day and which the month"),
        };
    }

    private static NamedTime? InFolderAndName(string folder, string name) =>
        DayFolder().Match(folder) is { Success: true } day
        && TimeOfDay().Match(name) is { Success: true } match
        && Read(match, day) is { } time
            ? Around(match, name, time, "the name and its folder")
            : null;

    private static NamedTime? Spread(string path, string name)
    {
        // In ZoneMinder's other schemes, the numbers after the day are those of events.
        var match = SpreadTime.In(path);
        if (!match.Success || name.EndsWith("-video", StringComparison.Ordinal) || Read(match) is not { } time)
        {
            return null;
        }

        var (before, after) = (match.Groups["before"].Value, match.Groups["after"].Value);
        var spread = new NamedTime(time, "the name and its folders", before, after)
        {
            Folder = SpreadTime.CameraFolder(match, path),
        };
        return UnixTime(name) is { } exact ? spread with { Time = exact.Time, Source = exact.Source, After = "" }
            : SpreadTime.BareNumber(match, name) is { } digits ? spread with { Doubt = (digits, null) }
            : spread;
    }

    private static NamedTime? UnixTime(string name)
    {
        var match = Unix().Match(name);
        var digits = match.Groups["seconds"].Value;
        if (!match.Success
            || DateTime.TryParseExact(digits, "yyyyMMddHH", CultureInfo.InvariantCulture, default, out _))
        {
            return null;
        }

        var time = DateTime.UnixEpoch.AddSeconds(long.Parse(digits, CultureInfo.InvariantCulture)) + Fraction(match);
        return Around(match, name, time, "the Unix time in the name");
    }

    private static NamedTime Around(Match match, string name, DateTime? time, string source)
    {
        var named = new NamedTime(time, source, name[..match.Index], name[(match.Index + match.Length)..]);
        if (time is not { } instant || match.Groups["doubtful"] is not { Success: true, Value: var offset })
        {
            return named;
        }

        var written = DateTime.SpecifyKind(instant + Zones.Offset(offset)!.Value, DateTimeKind.Unspecified);
        return named with { Doubt = (offset, named with { Time = written, After = offset + named.After }) };
    }

    private static DateTime? Read(Match match, Match? date = null, bool swapsDayAndMonth = false)
    {
        date ??= match;
        var (year, month, day) = (Number(date, "year"), Number(date, "month"), Number(date, "day"));
        (year, month, day) = swapsDayAndMonth ? (year, day, month) : (year < 100 ? 2000 + year : year, month, day);
        var (hour, minute, second) = (Number(match, "hour"), Number(match, "minute"), Number(match, "second"));
        if (match.Groups["half"] is { Success: true } half && hour <= 12)
        {
            hour = (hour % 12) + (half.Value is "p" or "P" ? 12 : 0);
        }

        if (year < FirstYear || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            || hour > 23 || minute > 59 || second > 59)
        {
            return null;
        }

        var time = new DateTime(year, month, day, hour, minute, second) + Fraction(match);
        return match.Groups["zone"] is { Success: true } zone
            ? DateTime.SpecifyKind(time - (Zones.Offset(zone.Value) ?? TimeSpan.Zero), DateTimeKind.Utc)
            : time;
    }

    private static int Number(Match match, string group) =>
        int.Parse("0" + match.Groups[group].Value, CultureInfo.InvariantCulture);

    private static TimeSpan Fraction(Match match) =>
        TimeSpan.FromTicks(long.Parse(match.Groups["fraction"].Value.PadRight(7, '0'), CultureInfo.InvariantCulture));

    [GeneratedRegex(
        "/" + Year + @"-(?<month>\d\d)(?:-|(?<older>/))(?<day>\d\d)/(?<hour>\d\d)/[^/]+/"
        + @"(?<minute>\d\d)\.(?<second>\d\d)$")]
    private static partial Regex Frigate();

    [GeneratedRegex(
        @"/(?<year>(?:20)?\d\d)/(?<month>\d\d)/(?<day>\d\d)/(?<hour>\d\d)/(?<minute>\d\d)/(?<second>\d\d)/\d+-video$")]
    private static partial Regex ZoneMinder();

    // Motion, Hikvision, Reolink, and what Dahua's recorders export. Of two times, the first is the start.
    [GeneratedRegex(
        @"(?<!\d)" + Year + @"(?<d>[-_.]?)(?<month>\d\d)\k<d>(?<day>\d\d)(?:[-_ T.,]{0,3}| at )" + AnyClock + Ending)]
    private static partial Regex YearFirst();

    [GeneratedRegex(
        @"(?<!\d)(?<day>\d\d?)(?<d>[-_.])(?<month>\d\d?)\k<d>" + Year + "[-_ T.,]{1,3}" + AnyClock + Ending)]
    private static partial Regex YearLast();

    // Dahua's cameras and motionEye. Six digits with nothing between them could as well be a counter.
    [GeneratedRegex(@"(?<!\d[-_.:]?\d\d?[-_.:]|\d)" + Clock + Ending)]
    private static partial Regex TimeOfDay();

    [GeneratedRegex("^.*/" + Year + @"(?<d>[-_/]?)(?<month>\d\d)\k<d>(?<day>\d\d)(?:/[^/]+){0,4}$")]
    private static partial Regex DayFolder();

    // From 2008 to 2039, in seconds or milliseconds.
    [GeneratedRegex(
        @"(?<![\dA-Za-z])(?<seconds>(?:1[2-9]|2[01])\d{8})"
        + @"(?:(?<fraction>\d{3})|\.(?<fraction>\d{1,6}))?(?![\dA-Za-z])")]
    private static partial Regex Unix();
}

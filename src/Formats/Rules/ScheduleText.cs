using System.Globalization;
using System.Text.RegularExpressions;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Formats.Rules;

/// <summary>Reads hours and days as people write them.</summary>
internal static partial class ScheduleText
{
    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss", "H.mm", "h:mmtt", "htt"];

    /// <summary>Such as 22:00, 6:30:15 or 10 pm; null for anything else.</summary>
    public static TimeOnly? Time(string text) => text is "24:00" or "24:00:00" ? TimeOnly.MinValue
        : TimeOnly.TryParseExact(
            text.Replace(" ", ""), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time) ? time
        : null;

    /// <summary>Null if neither is given.</summary>
    public static Schedule? Read(RuleNode? between, RuleNode? days)
    {
        var ends = between?.Items() switch
        {
            null => [],
            [var only] => Range().Split(only.Text).Select(only.Part).ToList(),
            var items => items,
        };
        var times = ends.ConvertAll(end =>
            Time(end.Text) ?? throw end.Error($"{Table.Quote(end.Text)} is not a time of day such as \"22:00\""));
        if (between is not null && times.Count != 2)
        {
            throw between.Error("'between' needs two times, such as [\"22:00\", \"06:00\"]");
        }

        return (between ?? days) is null ? null : new Schedule(
            times.FirstOrDefault(), times.LastOrDefault(), [.. days?.Items().SelectMany(Days).Distinct() ?? []]);
    }

    private static IEnumerable<DayOfWeek> Days(RuleNode item)
    {
        var text = item.Text.ToLowerInvariant() switch
        {
            "weekday" or "weekdays" => "mon-fri",
            "weekend" or "weekends" => "sat-sun",
            var other => other,
        };
        var ends = Array.ConvertAll(Range().Split(text), name => Array.FindIndex(
            Enum.GetNames<DayOfWeek>(),
            day => name.Length >= 2 && day.StartsWith(name, StringComparison.OrdinalIgnoreCase)));
        return ends is [>= 0] or [>= 0, >= 0]
            ? Enumerable.Range(ends[0], ((ends[^1] - ends[0] + 7) % 7) + 1).Select(day => (DayOfWeek)(day % 7))
            : throw item.Error($"{Table.Quote(item.Text)} is not a day such as mon, or a range such as mon-fri");
    }

    [GeneratedRegex(@"\s*(?:-|–|\bto\b)\s*")]
    private static partial Regex Range();
}

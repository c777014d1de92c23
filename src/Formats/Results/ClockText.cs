using System.Globalization;

namespace ChangeDetection.Formats.Results;

/// <summary>Clock times as results give them: in UTC, or else a recorder's own in an unknown zone.</summary>
internal static class ClockText
{
    /// <summary>ISO 8601, with Z if the zone is known.</summary>
    public static string? Iso(DateTime? time) =>
        time?.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFK", CultureInfo.InvariantCulture);

    /// <summary>What a clock on the wall showed, in the given zone or else in UTC.</summary>
    public static DateTime OnTheWall(DateTime time, TimeZoneInfo? zone) =>
        time.Kind == DateTimeKind.Utc && zone is not null ? TimeZoneInfo.ConvertTimeFromUtc(time, zone) : time;

    /// <summary>For people: to the second, and with "UTC" unless it is local time.</summary>
    public static string Spoken(DateTime time, TimeZoneInfo? zone) =>
        OnTheWall(time, zone).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
        + (time.Kind == DateTimeKind.Utc && zone is null ? " UTC" : "");
}

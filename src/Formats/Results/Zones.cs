using System.Globalization;
using System.Text.RegularExpressions;

namespace ChangeDetection.Formats.Results;

/// <summary>Finds time zones, and the instants that a local time may stand for.</summary>
internal static partial class Zones
{
    /// <summary>By an IANA name, an offset such as +02:00, or "local" for this machine's. Null if unknown.</summary>
    public static TimeZoneInfo? Find(string? name)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            return null;
        }

        if (Offset(name) is { } offset)
        {
            var id = $"UTC{(offset < TimeSpan.Zero ? '-' : '+')}{offset:hh\\:mm}";
            return TimeZoneInfo.CreateCustomTimeZone(id, offset, id, id);
        }

        return name == "local" ? TimeZoneInfo.Local
            : name == "Z" ? TimeZoneInfo.Utc
            : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone
            : null;
    }

    public static TimeSpan? Offset(string text)
    {
        var match = OffsetPattern().Match(text);
        if (!match.Success)
        {
            return null;
        }

        var size = new TimeSpan(Number(match.Groups[2].Value), Number(match.Groups[3].Value), 0);
        return size > TimeSpan.FromHours(14) ? null : match.Groups[1].Value == "-" ? -size : size;

        static int Number(string digits) => int.Parse("0" + digits, CultureInfo.InvariantCulture);
    }

    /// <summary>In UTC, in order: two in the hour that autumn repeats, none in the one that spring skips.</summary>
    public static DateTime[] Instants(DateTime local, TimeZoneInfo zone)
    {
        TimeSpan[] offsets = zone.IsInvalidTime(local) ? []
            : zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local)
            : [zone.GetUtcOffset(local)];
        return [.. offsets.Select(offset => DateTime.SpecifyKind(local - offset, DateTimeKind.Utc)).Order()];
    }

    [GeneratedRegex("^(?:UTC)?([+-])([0-9][0-9]?)(?::?([0-5][0-9]))?$")]
    private static partial Regex OffsetPattern();
}

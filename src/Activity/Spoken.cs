using static System.FormattableString;

namespace ChangeDetection.Activity;

/// <summary>Quantities as they are written in messages.</summary>
internal static class Spoken
{
    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string Duration(double seconds) => seconds switch
    {
        < 90 => Invariant($"{seconds:0.#} s"),
        < 5400 => Invariant($"{seconds / 60:0.#} min"),
        _ => Invariant($"{seconds / 3600:0.#} h"),
    };
}

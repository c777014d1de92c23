using static System.FormattableString;

namespace ChangeDetection.Activity;

/// <summary>Quantities as they are written in messages.</summary>
internal static class Spoken
{
    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>An error's message as part of a sentence.</summary>
    public static string Clause(Exception error) =>
        char.ToLowerInvariant(error.Message[0]) + error.Message[1..].TrimEnd('.');

    public static string Duration(double seconds) => seconds switch
    {
        < 90 => Invariant($"{seconds:0.#} s"),
        < 5400 => Invariant($"{seconds / 60:0.#} min"),
        _ => Invariant($"{seconds / 3600:0.#} h"),
    };
}

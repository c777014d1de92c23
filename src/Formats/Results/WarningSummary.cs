using System.Text.RegularExpressions;

namespace ChangeDetection.Formats.Results;

/// <summary>Turns a warning that many clips share into one line. The results keep each clip's own.</summary>
internal static partial class WarningSummary
{
    private const int FewestClips = 4;

    /// <param name="lines">Those about a clip start with its name and a colon.</param>
    public static IEnumerable<string> Of(IEnumerable<string> lines) => lines
        .Select((line, order) => line.Split(": ", 2) is [var clip, var text]
            ? new Warning(order, line, clip, text)
            : new Warning(order, line, null, ""))
        .GroupBy(warning => Number().Replace(warning.Text, "#"))
        .SelectMany(Merge)
        .OrderBy(warning => warning.Order)
        .Select(warning => warning.Line);

    // The warnings differ only in their numbers.
    private static IEnumerable<Warning> Merge(IEnumerable<Warning> alike)
    {
        // Clips in different folders may have one name, but no clip has the very same warning twice.
        var first = alike.First();
        var clips = alike.GroupBy(warning => warning.Clip)
            .Sum(own => own.CountBy(warning => warning.Text).Max(repeats => repeats.Value));
        var line = alike.All(warning => warning.Text == first.Text)
            ? $"{first.Clip} and {clips - 1} more clips: {first.Text}"
            : $"{first.Line} (and the like in {clips - 1} more clips)";
        return first.Clip is null || clips < FewestClips ? alike : [first with { Line = line }];
    }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    private sealed record Warning(int Order, string Line, string? Clip, string Text);
}

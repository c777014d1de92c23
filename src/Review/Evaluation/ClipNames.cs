using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Review.Evaluation;

/// <summary>Matches the names in ground truth to the clips that have results.</summary>
internal static class ClipNames
{
    private static readonly bool[] WholeFirst = [true, false];

    /// <summary>Files each row under its clip's own name, with a warning for each name that has no results.</summary>
    public static ILookup<string, T> Match<T>(
        ILookup<string, T> rows, IReadOnlyList<ScoredClip> clips, string what, ICollection<string> warnings)
    {
        var matches = rows.Select(group => (Rows: group, Clip: Find(group.Key, clips))).ToList();
        string[] unknown = [.. matches.Where(match => match.Clip is null).Select(match => match.Rows.Key).Order()];
        if (unknown.Length > 0)
        {
            warnings.Add($"{unknown.Length} clip(s) have {what} but no results, and are left out: "
                + $"{Table.List(unknown)}.");
        }

        return matches.Where(match => match.Clip is not null)
            .SelectMany(match => match.Rows.Select(row => (match.Clip, Row: row)))
            .ToLookup(pair => pair.Clip!, pair => pair.Row);
    }

    /// <summary>Tries the name as written, then without its extension; each exactly, then ever more loosely.</summary>
    private static string? Find(string name, IReadOnlyList<ScoredClip> clips)
    {
        var path = name.Replace('\\', '/');
        var searches =
            from wanted in new[] { path, Path.ChangeExtension(path, null) }
            from comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase }
            from isWhole in WholeFirst
            select clips.Select(clip => clip.Name)
                .Where(known => isWhole ? known.Equals(wanted, comparison) : EndAlike(known, wanted, comparison))
                .ToArray();
        return searches.FirstOrDefault(found => found.Length > 0) switch
        {
            null => null,
            [var only] => only,
            var many => throw new InvalidDataException($"The clip {Table.Quote(name)} could be any of "
                + $"{Table.List(many)}. Name it with its folder, or evaluate one folder at a time."),
        };
    }

    private static bool EndAlike(string first, string second, StringComparison comparison) =>
        first.EndsWith("/" + second, comparison) || second.EndsWith("/" + first, comparison);
}

namespace ChangeDetection.Formats.Tables;

/// <summary>A column that a reader looks for, by the names it goes by, the preferred one first.</summary>
internal sealed class Column(params string[] names)
{
    private readonly string[] _keys = Array.ConvertAll(names, Key);

    public string Name { get; } = names[0];

    /// <summary>A heading without its case, spacing and punctuation: "First frame" and "first_frame" agree.</summary>
    public static string Key(string heading) =>
        string.Concat(heading.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>The positions of the headings that match the best name. More than one is an ambiguity.</summary>
    public int[] Matches(IReadOnlyList<string> header)
    {
        int[] ranks = [.. header.Select(Rank)];
        var best = ranks.Append(_keys.Length).Min();
        return best < _keys.Length ? [.. Enumerable.Range(0, ranks.Length).Where(index => ranks[index] == best)] : [];
    }

    public bool IsIn(IReadOnlyList<string> header) => Matches(header).Length > 0;

    /// <summary>Which name a heading has, or one past the last. A unit may follow in brackets: "x (px)".</summary>
    private int Rank(string heading)
    {
        var rank = Array.IndexOf(_keys, Key(heading));
        if (rank < 0 && heading.AsSpan().IndexOfAny('(', '[') is > 0 and var unit)
        {
            rank = Array.IndexOf(_keys, Key(heading[..unit]));
        }

        return rank < 0 ? _keys.Length : rank;
    }
}

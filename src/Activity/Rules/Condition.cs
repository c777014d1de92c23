namespace ChangeDetection.Activity.Rules;

/// <summary>
/// What a track must do. Applied as frames arrive it is a rule; applied to stored tracks it is a search.
/// </summary>
internal sealed record Condition
{
    /// <summary>Any one of these, in any case; none for anything, named or not.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>The name of a zone.</summary>
    public string? In { get; init; }

    /// <summary>The name of a line.</summary>
    public string? Crosses { get; init; }

    /// <summary>The side of that line to which it must cross; null for either.</summary>
    public Side? Direction { get; init; }

    /// <summary>For how long it must have been in the zone, or else in view.</summary>
    public double MinSeconds { get; init; }

    public Schedule? When { get; init; }

    /// <summary>Where its labels and its hours were written, as an error begins: "rules.yaml: line 9".</summary>
    public (string Labels, string When) Origins { get; init; } = ("the rules", "the rules");

    public bool Allows(string? label) => Labels.Count == 0 || Labels.Contains(label, StringComparer.OrdinalIgnoreCase);

    public bool Allows(DateTime? wall) => When is null || (wall is { } time && When.Contains(time));
}

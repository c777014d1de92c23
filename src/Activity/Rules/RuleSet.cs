namespace ChangeDetection.Activity.Rules;

/// <summary>Raises an alarm for each visit that meets its condition, however usual that is.</summary>
internal sealed record Rule(string Name, Condition Condition);

/// <summary>All that a user has said of what matters to one camera. See docs/rules.md.</summary>
internal sealed record RuleSet
{
    public static RuleSet Empty { get; } = new();

    public IReadOnlyList<Zone> Zones { get; init; } = [];

    public IReadOnlyList<Line> Lines { get; init; } = [];

    /// <summary>The names of the zones in which nothing counts.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>What an object must do for a learned alarm to be raised for it; null for nothing.</summary>
    public Condition? Alarms { get; init; }

    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>The zone of its hours, in place of the run's.</summary>
    public string? TimeZone { get; init; }

    /// <summary>For tables: what its points are fractions of, in a table's units.</summary>
    public Box? View { get; init; }

    public IEnumerable<Condition> Conditions =>
        Rules.Select(rule => rule.Condition).Prepend(Alarms).OfType<Condition>();

    /// <summary>Whether anything in it depends on where an object is.</summary>
    public bool HasPlaces => Zones.Count + Lines.Count > 0;

    public Zone? ZoneNamed(string? name) => Zones.FirstOrDefault(zone => AreSame(zone.Name, name));

    public Line? LineNamed(string? name) => Lines.FirstOrDefault(line => AreSame(line.Name, name));

    public bool IsIgnored(Zone zone) => Ignore.Contains(zone.Name, StringComparer.OrdinalIgnoreCase);

    public bool IsIgnored(Spot spot) => Ignore.Count > 0 && Zones.Any(zone => IsIgnored(zone) && zone.Contains(spot));

    private static bool AreSame(string name, string? other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
}

namespace ChangeDetection.Activity.Formation;

/// <summary>
/// How a fixed group is recognised, and its members are followed. A spacing is the usual distance between neighbours.
/// </summary>
internal sealed record GroupSettings
{
    public static readonly GroupSettings Default = new();

    /// <summary>In seconds. After this long out of sight the group may be anywhere, or be another one.</summary>
    public double Memory { get; init; } = 2;

    /// <summary>In spacings: a newcomer farther than this from a vacant place is a stranger.</summary>
    public double Gate { get; init; } = 0.75;

    /// <summary>
    /// The mean squared distance from a pose, in spacings, of a good match: a third of a spacing each.
    /// </summary>
    public double MaxGoodCost { get; init; } = 0.11;

    /// <summary>How many placements of the stored poses are refined.</summary>
    public int Shortlist { get; init; } = 8;

    /// <summary>A frame costs the cube of this.</summary>
    public int MaxMembers { get; init; } = 100;

    /// <summary>How many configurations from training are stored.</summary>
    public int MaxPoses { get; init; } = 12;

    /// <summary>The largest share of the sightings that may be of objects that only pass through.</summary>
    public double MaxPassingShare { get; init; } = 0.3;

    /// <summary>The largest mean departure of the number of objects from the group's size, as a share of it.</summary>
    public double MaxCountVariation { get; init; } = 0.3;

    /// <summary>The least share of the sightings that must be of members.</summary>
    public double MinMemberShare { get; init; } = 0.7;

    /// <summary>
    /// In spacings a second: how fast the gate of a member who was just lost widens, for a new identity.
    /// </summary>
    public double BoltSpeed { get; init; } = 4;

    /// <summary>In seconds: how soon after the loss that identity must appear.</summary>
    public double BoltTime { get; init; } = 0.5;
}

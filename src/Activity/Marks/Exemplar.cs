using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Marks;

/// <summary>
/// One sight of something that a statistic found abnormal. Those that a user marked normal are stored.
/// </summary>
/// <param name="Channel">The statistic's name.</param>
/// <param name="Kind">The name of what it found abnormal.</param>
/// <param name="Level">Its value. For a stored one, the highest that the object reached within its mark.</param>
/// <param name="X">Where the object was, or the middle of a group.</param>
/// <param name="Y">The same, from the top.</param>
/// <param name="Width">The object's width; 0 for a bare point.</param>
/// <param name="Height">Its height.</param>
/// <param name="Speed">Its speed.</param>
/// <param name="Heading">In radians.</param>
/// <param name="Hour">The time of day, in hours; 0 if there is no clock.</param>
internal sealed record Exemplar(
    string Channel,
    string Kind,
    float Level,
    float X,
    float Y,
    float Width,
    float Height,
    float Speed,
    float Heading,
    float Hour)
{
    /// <summary>The number of the mark that stored it; 0 in a model of format 2, which did not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Mark { get; init; }

    /// <summary>The object's latest <see cref="Embedding"/>, if it had one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public byte[]? Look { get; init; }

    /// <summary>The object's identity in its clip.</summary>
    [JsonIgnore]
    public int Id { get; init; }

    /// <summary>Whether the edge of the frame hides some of it.</summary>
    [JsonIgnore]
    public bool IsAtEdge { get; init; }
}

namespace ChangeDetection.Vision.Flow;

/// <summary>How a <see cref="Judder"/> is recognised and taken out.</summary>
internal sealed record JudderSettings
{
    /// <summary>
    /// The logarithm of the least factor by which a step is uneven. Steps of four and five frames give 0.22.
    /// </summary>
    public float MinChange { get; init; } = 0.15f;

    /// <summary>
    /// The least share of uneven steps. Frames that are lost only now and then leave the stamps wrong on average too.
    /// </summary>
    public float MinShare { get; init; } = 0.1f;

    /// <summary>In steps: the time constant of that share. It is a third of this when a clip begins.</summary>
    public int Evidence { get; init; } = 30;

    /// <summary>In steps: a change of everything's speed that outlasts this is real.</summary>
    public int Memory { get; init; } = 5;

    /// <summary>How many times longer or shorter than the usual one a step may be taken to be.</summary>
    public float MaxFactor { get; init; } = 3;

    /// <summary>In pixels: a shorter motion says little of the length of its step.</summary>
    public float MinMotion { get; init; } = 0.3f;

    /// <summary>A cell is followed from one step to the next if both matches have this confidence.</summary>
    public float MinConfidence { get; init; } = 0.3f;

    /// <summary>And if the cosine of its turn is this much.</summary>
    public float MinAlignment { get; init; } = 0.8f;

    /// <summary>Fewer such cells say nothing.</summary>
    public int MinCells { get; init; } = 10;
}

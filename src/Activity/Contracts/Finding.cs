namespace ChangeDetection.Activity;

/// <summary>Something that can say why a channel is high, in the frame last scored.</summary>
internal interface IExplainer
{
    Explanation Explain(int channel);
}

/// <summary>What one channel says of one object, or of one of its segments, in one frame.</summary>
/// <param name="Object">The object or the segment.</param>
/// <param name="Channel">The channel's position among its model's.</param>
/// <param name="Value">Above 0.</param>
/// <param name="Source">What found it.</param>
internal readonly record struct Finding(SeenObject Object, int Channel, double Value, IExplainer Source)
{
    /// <summary>The channel's position among those of the source.</summary>
    public int OwnChannel { get; init; } = Channel;

    /// <summary>What it adds to the evidence against its object, in nats; 0 for a channel that stands alone.</summary>
    public double Nats { get; init; }

    /// <summary>It must be asked for before the next frame is scored.</summary>
    public Explanation Why => Source.Explain(OwnChannel);
}

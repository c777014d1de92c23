namespace ChangeDetection.Media.Video;

/// <summary>Frames in order, with their times.</summary>
internal interface IFrameReader : IDisposable
{
    /// <summary>What was damaged or lost. Complete once <see cref="TryRead"/> has returned false.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>False if the frame last read gave only its time, as some do when footage is skimmed.</summary>
    bool HasPixels { get; }

    /// <summary>Fills <paramref name="pixels"/> with the next frame, or returns false at the end.</summary>
    /// <param name="pixels">Room for exactly one frame.</param>
    /// <param name="time">Seconds from the first frame; it rises strictly.</param>
    bool TryRead(Span<byte> pixels, out double time);
}

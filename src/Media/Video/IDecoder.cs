namespace ChangeDetection.Media.Video;

/// <summary>A video's frames in order, with their stamps as they are.</summary>
internal interface IDecoder : IDisposable
{
    /// <summary>Whether an error came after the last frame. Known after <see cref="Finish"/>.</summary>
    bool EndsDamaged { get; }

    /// <summary>Whether it also decodes other files, which an error may then be about.</summary>
    bool IsShared { get; }

    /// <summary>Reads a frame, and its picture if the plan has one. Returns false once no more come.</summary>
    bool TryRead(Span<byte> pixels, Span<byte> picture, out DecoderLog.Entry entry);

    /// <summary>Throws unless the frames stopped because the video ended.</summary>
    /// <param name="lastTime">The time of the last frame, if there was one.</param>
    void Finish(double? lastTime);
}

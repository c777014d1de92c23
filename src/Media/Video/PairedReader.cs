namespace ChangeDetection.Media.Video;

/// <summary>Reads the same footage twice, in step: for the caller, and in colour into a picture.</summary>
internal sealed class PairedReader(string path, IFrameReader frames, IFrameReader colour, Picture picture)
    : IFrameReader
{
    public IReadOnlyList<string> Warnings => frames.Warnings;

    public bool HasPixels => frames.HasPixels;

    public bool TryRead(Span<byte> pixels, out double time) =>
        frames.TryRead(pixels, out time)
        && (colour.TryRead(picture.Pixels, out _)
            ? true
            : throw new IOException($"{path}: changed while it was being read."));

    public void Dispose()
    {
        frames.Dispose();
        colour.Dispose();
    }
}

namespace ChangeDetection.Media.Video;

/// <summary>
/// Takes frames of a known size from a YUV4MPEG2 stream. FFmpeg writes that straight from the decoded picture, where
/// bare frames would cost it one more copy of each.
/// </summary>
internal sealed class Y4mReader(Stream input)
{
    private bool _hasBegun;

    /// <summary>Returns false if the stream ends before the frame is whole.</summary>
    public bool TryRead(Span<byte> pixels)
    {
        while (!_hasBegun)
        {
            var next = input.ReadByte();
            _hasBegun = next is '\n' or < 0;
        }

        Span<byte> mark = stackalloc byte["FRAME\n".Length];
        return Fill(mark) && mark.SequenceEqual("FRAME\n"u8) && Fill(pixels);
    }

    private bool Fill(Span<byte> bytes) =>
        input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}

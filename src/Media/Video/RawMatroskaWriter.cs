using System.Buffers.Binary;
using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>
/// Wraps uncompressed YUV 4:2:0 frames in the least Matroska (RFC 9559) that FFmpeg reads. A bare pipe of frames
/// has no timestamps, so it could not keep a variable frame rate.
/// </summary>
internal sealed class RawMatroskaWriter
{
    private const uint Ebml = 0x1A45DFA3;
    private const uint DocType = 0x4282;
    private const uint Segment = 0x18538067;
    private const uint Info = 0x1549A966;
    private const uint TimestampScale = 0x2AD7B1;
    private const uint Tracks = 0x1654AE6B;
    private const uint TrackEntry = 0xAE;
    private const uint TrackNumber = 0xD7;
    private const uint TrackType = 0x83;
    private const uint DefaultDuration = 0x23E383;
    private const uint CodecId = 0x86;
    private const uint Video = 0xE0;
    private const uint PixelWidth = 0xB0;
    private const uint PixelHeight = 0xBA;
    private const uint UncompressedFourCC = 0x2EB524;
    private const uint Cluster = 0x1F43B675;
    private const uint Timestamp = 0xE7;
    private const uint SimpleBlock = 0xA3;
    private const long UnknownLength = (1L << 56) - 1;

    private readonly Stream _output;

    public RawMatroskaWriter(Stream output, Size size, double frameRate)
    {
        _output = output;
        byte[] picture =
        [
            .. Number(PixelWidth, size.Width),
            .. Number(PixelHeight, size.Height),
            .. Element(UncompressedFourCC, "I420"u8),
        ];
        byte[] track =
        [
            .. Number(TrackNumber, 1),
            .. Number(TrackType, 1),
            .. Number(DefaultDuration, (long)Math.Round(1e9 / frameRate)),
            .. Element(CodecId, "V_UNCOMPRESSED"u8),
            .. Element(Video, picture),
        ];
        output.Write(Element(Ebml, Element(DocType, "matroska"u8)));
        output.Write(Head(Segment, UnknownLength));

        // Timestamps count microseconds.
        output.Write(Element(Info, Number(TimestampScale, 1000)));
        output.Write(Element(Tracks, Element(TrackEntry, track)));
    }

    public void Write(ReadOnlySpan<byte> frame, double time)
    {
        // Track 1, no offset from the cluster's time, a key frame.
        ReadOnlySpan<byte> blockStart = [0x81, 0, 0, 0x80];
        byte[] lead =
        [
            .. Number(Timestamp, (long)Math.Round(time * 1e6)),
            .. Head(SimpleBlock, blockStart.Length + frame.Length),
            .. blockStart,
        ];
        _output.Write([.. Head(Cluster, lead.Length + frame.Length), .. lead]);
        _output.Write(frame);
    }

    private static byte[] Number(uint id, long value) => Element(id, BigEndian(value));

    private static byte[] Element(uint id, ReadOnlySpan<byte> content) => [.. Head(id, content.Length), .. content];

    // The length always takes its 8-byte form, marked by a first byte of 1.
    private static byte[] Head(uint id, long length) =>
        [.. BigEndian(id).AsSpan().TrimStart((byte)0), .. BigEndian(length | (1L << 56))];

    private static byte[] BigEndian(long value)
    {
        var bytes = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bytes, value);
        return bytes;
    }
}

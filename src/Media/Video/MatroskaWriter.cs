using System.Buffers.Binary;
using System.Text;
using ChangeDetection.Media.Packets;
using OpenCvSharp;
using static ChangeDetection.Media.Packets.MatroskaId;

namespace ChangeDetection.Media.Video;

/// <summary>
/// Wraps frames in the least Matroska (RFC 9559) that FFmpeg reads. A bare pipe of frames has no timestamps, so it
/// could not keep a variable frame rate.
/// </summary>
internal sealed class MatroskaWriter
{
    private const long UnknownLength = (1L << 56) - 1;

    private readonly Stream _output;

    private MatroskaWriter(Stream output, string codec, Size size, byte[] ofTrack, byte[] ofPicture)
    {
        _output = output;
        byte[] track =
        [
            .. Number(TrackNumber, 1),
            .. Number(TrackType, 1),
            .. Element(CodecId, Encoding.ASCII.GetBytes(codec)),
            .. ofTrack,
            .. Element(
                MatroskaId.Video,
                [.. Number(PixelWidth, size.Width), .. Number(PixelHeight, size.Height), .. ofPicture]),
        ];
        output.Write(Element(Ebml, Element(DocType, "matroska"u8)));
        output.Write(Head(Segment, UnknownLength));

        // Timestamps count microseconds.
        output.Write(Element(Info, Number(TimestampScale, 1000)));
        output.Write(Element(Tracks, Element(TrackEntry, track)));
    }

    /// <summary>For uncompressed YUV 4:2:0 frames.</summary>
    public static MatroskaWriter Raw(Stream output, Size size, double frameRate) => new(
        output,
        "V_UNCOMPRESSED",
        size,
        Number(DefaultDuration, (long)Math.Round(1e9 / frameRate)),
        Element(UncompressedFourCC, "I420"u8));

    /// <summary>For packets that are taken from another file, whose header may be all that gives their range.</summary>
    public static MatroskaWriter Coded(Stream output, CodedFormat format, bool isFullRange) => new(
        output,
        format.IsHevc ? MatroskaPackets.Hevc : MatroskaPackets.H264,
        format.Size,
        Element(CodecPrivate, format.Configuration),
        isFullRange ? Element(Colour, Number(MatroskaId.Range, 2)) : []);

    public void Write(ReadOnlySpan<byte> frame, double time, bool isKey = true)
    {
        // Track 1, with no offset from the cluster's time.
        ReadOnlySpan<byte> blockStart = [0x81, 0, 0, (byte)(isKey ? 0x80 : 0)];
        byte[] lead =
        [
            .. Number(Timestamp, (long)Math.Round(time * 1e6)),
            .. Head(SimpleBlock, blockStart.Length + frame.Length),
            .. blockStart,
        ];
        _output.Write([.. Head(Cluster, lead.Length + frame.Length), .. lead]);
        _output.Write(frame);
    }

    private static byte[] Number(MatroskaId id, long value) => Element(id, BigEndian(value));

    private static byte[] Element(MatroskaId id, ReadOnlySpan<byte> content) =>
        [.. Head(id, content.Length), .. content];

    // The length always takes its 8-byte form, marked by a first byte of 1.
    private static byte[] Head(MatroskaId id, long length) =>
        [.. BigEndian((long)id).AsSpan().TrimStart((byte)0), .. BigEndian(length | (1L << 56))];

    private static byte[] BigEndian(long value)
    {
        var bytes = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bytes, value);
        return bytes;
    }
}

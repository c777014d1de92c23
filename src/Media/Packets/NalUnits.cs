namespace ChangeDetection.Media.Packets;

/// <summary>Reads and changes the types of a packet's NAL units (ITU-T H.264 and H.265, table 7-1).</summary>
internal static class NalUnits
{
    private const int H264Idr = 5;

    // H.265 numbers its random access pictures from the first broken link (BLA) to the clean one (CRA).
    private const int BrokenLink = 16;
    private const int CleanRandomAccess = 21;
    private const int HevcFirstOther = 32;

    /// <summary>Whether decoding can begin at a packet, whatever was decoded before.</summary>
    public static bool IsEntry(ReadOnlySpan<byte> packet, CodedFormat format) => format.IsHevc
        ? FirstSliceType(packet, format) is >= BrokenLink and <= CleanRandomAccess
        : FirstSliceType(packet, format) == H264Idr;

    /// <summary>Whether a decoder leaves a packet out (as RASL) if it began at the keyframe before.</summary>
    public static bool IsSkippedOnEntry(ReadOnlySpan<byte> packet, CodedFormat format) =>
        format.IsHevc && FirstSliceType(packet, format) is 8 or 9;

    /// <summary>Tells the decoder that a keyframe does not follow on from what it has decoded.</summary>
    public static void MarkJump(Span<byte> packet, CodedFormat format)
    {
        foreach (var at in format.IsHevc ? Starts(packet, format) : [])
        {
            if (Type(packet[at], format) == CleanRandomAccess)
            {
                packet[at] = (byte)((packet[at] & 0x81) | (BrokenLink << 1));
            }
        }
    }

    private static int? FirstSliceType(ReadOnlySpan<byte> packet, CodedFormat format)
    {
        foreach (var at in Starts(packet, format))
        {
            var type = Type(packet[at], format);
            if (format.IsHevc ? type < HevcFirstOther : type is >= 1 and <= H264Idr)
            {
                return type;
            }
        }

        return null;
    }

    private static int Type(byte header, CodedFormat format) => format.IsHevc ? (header >> 1) & 0x3F : header & 0x1F;

    private static List<int> Starts(ReadOnlySpan<byte> packet, CodedFormat format)
    {
        var starts = new List<int>();
        for (var at = 0L; at + format.LengthBytes < packet.Length;)
        {
            var length = 0L;
            foreach (var part in packet.Slice((int)at, format.LengthBytes))
            {
                length = (length << 8) | part;
            }

            if (length > 0)
            {
                starts.Add((int)at + format.LengthBytes);
            }

            at += format.LengthBytes + length;
        }

        return starts;
    }
}

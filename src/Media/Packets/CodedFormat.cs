using OpenCvSharp;

namespace ChangeDetection.Media.Packets;

/// <summary>What a decoder must be told before a stream's first packet.</summary>
/// <param name="Codec">FFmpeg's name for it: h264 or hevc.</param>
/// <param name="Size">In pixels.</param>
/// <param name="Configuration">The decoder configuration record (ISO/IEC 14496-15).</param>
internal sealed record CodedFormat(string Codec, Size Size, byte[] Configuration)
{
    public bool IsHevc => Codec == "hevc";

    /// <summary>Whether the record is whole enough to say how a packet is divided.</summary>
    public bool IsUsable => Configuration is [1, ..] && Configuration.Length > LengthField;

    /// <summary>How many bytes give the length of each NAL unit in a packet.</summary>
    public int LengthBytes => (Configuration[LengthField] & 3) + 1;

    private int LengthField => IsHevc ? 21 : 4;

    public bool Equals(CodedFormat? other) =>
        (Codec, Size) == (other?.Codec, other?.Size) && Configuration.AsSpan().SequenceEqual(other?.Configuration);

    public override int GetHashCode() => HashCode.Combine(Codec, Size);
}

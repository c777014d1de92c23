namespace ChangeDetection.Media.Packets;

/// <summary>Where each packet of an H.264 or H.265 stream is, read from its container with nothing decoded.</summary>
/// <param name="Format">What its decoder must know.</param>
/// <param name="Tick">In seconds: the unit of the times.</param>
/// <param name="Packets">In the order of decoding.</param>
internal sealed record PacketTable(CodedFormat Format, double Tick, List<Packet> Packets)
{
    /// <summary>Two days at 30 frames a second. It bounds the memory.</summary>
    public const int MostPackets = 5_000_000;

    /// <summary>Frames before this time are hidden by an edit list.</summary>
    public long ShownFrom { get; init; } = long.MinValue;

    /// <summary>So are those from this time on.</summary>
    public long ShownUntil { get; init; } = long.MaxValue;

    /// <summary>Null unless the file is plain and whole. FFmpeg makes what it can of the others.</summary>
    /// <param name="file">An MP4, MOV or Matroska file.</param>
    /// <param name="stream">Which of its video streams, from 0.</param>
    public static PacketTable? Read(FileStream file, int stream)
    {
        try
        {
            var table = MatroskaPackets.IsMatroska(file)
                ? MatroskaPackets.Read(file, stream)
                : Mp4Track.Find(file, stream)?.ReadPackets();
            var length = file.Length;
            return table is { Format.IsUsable: true, Tick: > 0 and <= 1, Packets.Count: > 0 }
                && table.Packets.TrueForAll(IsInFile)
                ? table
                : null;

            bool IsInFile(Packet packet) =>
                packet is { Offset: > 0, Size: > 0 } && packet.Offset <= length - packet.Size;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}

namespace ChangeDetection.Media.Packets;

/// <summary>Reads the fields of an MP4 box in order. Reading past its end throws InvalidDataException.</summary>
internal sealed class BoxContent
{
    // The widest entry of a table has 16 bytes.
    private const int MostBytes = 16 * PacketTable.MostPackets;

    private int _position;

    public BoxContent(FileStream file, Mp4Boxes.Box box)
    {
        Require(box.End <= file.Length && box.End - box.Content <= MostBytes);
        Bytes = new byte[box.End - box.Content];
        Require(RandomAccess.Read(file.SafeFileHandle, Bytes, box.Content) == Bytes.Length);
    }

    public byte[] Bytes { get; }

    /// <summary>Of a full box, whose fields come after four bytes of version and flags.</summary>
    public int Version => Bytes.ElementAtOrDefault(0);

    /// <summary>How many bytes a time or duration takes.</summary>
    public int TimeBytes => Version == 1 ? 8 : 4;

    public static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException("The container is damaged, or of an unusual kind.");
        }
    }

    public BoxContent Skip(int bytes)
    {
        _position += bytes;
        return this;
    }

    /// <summary>A big-endian number. One of fewer than 8 bytes has no sign.</summary>
    public long Next(int bytes = 4)
    {
        Require(_position + bytes <= Bytes.Length);
        var value = 0L;
        for (var end = _position + bytes; _position < end; _position++)
        {
            value = (value << 8) | Bytes[_position];
        }

        return value;
    }

    /// <summary>The number of entries that follow.</summary>
    public int NextCount()
    {
        var count = Next();
        Require(count <= PacketTable.MostPackets);
        return (int)count;
    }
}

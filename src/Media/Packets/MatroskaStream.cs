using System.Numerics;

namespace ChangeDetection.Media.Packets;

/// <summary>Divides the Matroska that FFmpeg writes to a pipe into its outer elements (RFC 9559).</summary>
internal static class MatroskaStream
{
    private const int MostBytes = 64 << 20;

    /// <summary>
    /// The next element with its head, or null at the end. A segment is only its head, and what it holds comes next.
    /// </summary>
    public static (MatroskaId Id, byte[] Bytes)? ReadElement(Stream input)
    {
        if (ReadNumber(input) is not { } name || ReadNumber(input) is not { } length)
        {
            return null;
        }

        var id = (MatroskaId)ValueOf(name);
        var size = id == MatroskaId.Segment ? 0 : ValueOf(length) & ((1L << (7 * length.Length)) - 1);
        if (size > MostBytes)
        {
            throw new InvalidDataException("its stream has a part that is too large to hold");
        }

        var bytes = new byte[name.Length + length.Length + size];
        name.CopyTo(bytes, 0);
        length.CopyTo(bytes, name.Length);
        return Fill(input, bytes.AsSpan(name.Length + length.Length)) ? (id, bytes) : null;
    }

    // The zeros that lead its first byte count the bytes that follow.
    private static byte[]? ReadNumber(Stream input)
    {
        if (input.ReadByte() is not (> 0 and var first))
        {
            return null;
        }

        var bytes = new byte[8 - BitOperations.Log2((uint)first)];
        bytes[0] = (byte)first;
        return Fill(input, bytes.AsSpan(1)) ? bytes : null;
    }

    private static long ValueOf(byte[] number) => number.Aggregate(0L, (value, next) => (value << 8) | next);

    private static bool Fill(Stream input, Span<byte> bytes) =>
        input.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}

using System.Buffers.Binary;
using System.Text;

namespace ChangeDetection.Media.Packets;

/// <summary>Lists the boxes of an MP4 file (ISO/IEC 14496-12, section 4.2) without reading their contents.</summary>
internal static class Mp4Boxes
{
    private const int HeadBytes = 8;

    /// <summary>The boxes from an offset on, as far as they make sense. The last may run past the end.</summary>
    public static IEnumerable<Box> Read(FileStream file, long start = 0, long? end = null)
    {
        var head = new byte[2 * HeadBytes];
        var limit = Math.Min(end ?? long.MaxValue, file.Length);
        while (start + HeadBytes <= limit)
        {
            RandomAccess.Read(file.SafeFileHandle, head, start);
            var (size, content) = BinaryPrimitives.ReadUInt32BigEndian(head) switch
            {
                0 => (limit - start, HeadBytes),
                1 => (BinaryPrimitives.ReadInt64BigEndian(head.AsSpan(HeadBytes)), 2 * HeadBytes),
                var given => (given, HeadBytes),
            };
            if (size < content || size > 1L << 48 || head.AsSpan(4, 4).ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            {
                yield break;
            }

            yield return new Box(Encoding.ASCII.GetString(head, 4, 4), start + content, start + size);
            start += size;
        }
    }

    /// <summary>The boxes at the end of a path of types, such as moov, trak.</summary>
    public static IEnumerable<Box> Find(FileStream file, params string[] types) =>
        Within(file, new Box("", 0, file.Length), types);

    /// <summary>As <see cref="Find"/>, starting inside a box.</summary>
    public static IEnumerable<Box> Within(FileStream file, Box outer, params string[] types) => types.Aggregate(
        (IEnumerable<Box>)[outer],
        (parents, type) => parents
            .SelectMany(parent => Read(file, parent.Content, parent.End))
            .Where(box => box.Type == type));

    /// <param name="Type">Its four letters.</param>
    /// <param name="Content">The offset of what it holds.</param>
    /// <param name="End">The offset just past it.</param>
    public readonly record struct Box(string Type, long Content, long End);
}

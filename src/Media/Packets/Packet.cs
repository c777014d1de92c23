namespace ChangeDetection.Media.Packets;

/// <summary>One frame's coded bytes, as its container lists them.</summary>
/// <param name="Offset">In the file.</param>
/// <param name="Time">When it is shown, in the container's ticks.</param>
/// <param name="Size">In bytes.</param>
/// <param name="IsKey">Whether the container marks it as a keyframe.</param>
internal readonly record struct Packet(long Offset, long Time, int Size, bool IsKey);

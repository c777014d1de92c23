using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ChangeDetection.Vision;

/// <summary>Brings eight pixels from bytes into the lanes of a vector.</summary>
internal static class ByteLanes
{
    /// <summary>Fewer than eight left at the very end read as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Widen(ReadOnlySpan<byte> pixels, int at)
    {
        _ = MemoryMarshal.TryRead(pixels[at..], out ulong bytes);
        var words = Vector128.WidenLower(Vector128.CreateScalarUnsafe(bytes).AsByte());
        return Vector256.ConvertToSingle(Vector256.WidenLower(words.ToVector256Unsafe()).AsInt32());
    }
}

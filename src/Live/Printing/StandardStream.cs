using System.Runtime.InteropServices;

namespace ChangeDetection.Live.Printing;

/// <summary>
/// Writes to standard output or standard error. The console's own streams share a lock, so one that is blocked stops
/// the other, and they do not say how much of a line reached a disk that filled.
/// </summary>
internal static partial class StandardStream
{
    private const int Interrupted = 4;

    public static int WriteOutput(ReadOnlySpan<byte> bytes) => Write(1, Console.OpenStandardOutput, bytes);

    public static int WriteError(ReadOnlySpan<byte> bytes) => Write(2, Console.OpenStandardError, bytes);

    private static int Write(int descriptor, Func<Stream> open, ReadOnlySpan<byte> bytes)
    {
        if (OperatingSystem.IsWindows())
        {
            using var stream = open();
            stream.Write(bytes);
            return bytes.Length;
        }

        var written = (int)Write(descriptor, bytes, bytes.Length);
        return written >= 0 ? written
            : Marshal.GetLastPInvokeError() == Interrupted ? 0
            : throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);
}

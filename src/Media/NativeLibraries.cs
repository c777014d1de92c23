using OpenCvSharp;

namespace ChangeDetection.Media;

/// <summary>Loads OpenCV, and says what to install when it cannot be loaded.</summary>
internal static class NativeLibraries
{
    private static readonly Lazy<bool> OpenCv = new(Load);

    public static void Require() => _ = OpenCv.Value;

    /// <summary>Starts loading, which takes a fifth of a second. A failure waits for <see cref="Require"/>.</summary>
    public static void Preload() => Task.Run(Require);

    private static bool Load()
    {
        try
        {
            // The images are small, and the other cores are better spent on decoding and on other clips.
            Cv2.SetNumThreads(1);
            return true;
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new IOException(
                "OpenCV's native library did not load. It needs 64-bit x86, GTK 3, libdrm and libatomic. "
                + "On Debian or Ubuntu, run: sudo apt-get install libgtk-3-0 libdrm2 libatomic1",
                error);
        }
    }
}

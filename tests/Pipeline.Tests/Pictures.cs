using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests;

/// <summary>A rendered scene's frames as a program would hold them.</summary>
internal static class Pictures
{
    /// <param name="video">At 10 frames a second.</param>
    /// <param name="format">FFmpeg's name for the layout.</param>
    /// <param name="channels">Its bytes for each pixel.</param>
    public static IEnumerable<(byte[] Pixels, double Time)> Of(string video, string format, int channels)
    {
        var raw = $"{video}.{format}";
        FfmpegTool.Run($"-i {{0}} -pix_fmt {format} -f rawvideo {{1}}", video, raw);
        return File.ReadAllBytes(raw).Chunk(Walkers.View.Width * Walkers.View.Height * channels)
            .Select((pixels, frame) => (pixels, frame / 10.0));
    }
}

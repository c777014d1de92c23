namespace ChangeDetection.Media.Video;

/// <summary>Copies a video's packets into a new file, without decoding them.</summary>
internal static class Remuxer
{
    /// <summary>Writes an MP4 that browsers can seek in, of as much of the source as can be read.</summary>
    public static void ToMp4(string source, string target)
    {
        var draft = source + ".copy";
        try
        {
            var run = Ffmpeg.Run(
                "ffmpeg",
                [
                    "-nostdin", "-v", "error", "-y", "-fflags", "+discardcorrupt", .. Ffmpeg.Input(source),
                    "-map", "0:v:0", "-c", "copy", .. FfmpegVersion.Installed.Mp4Options, "-f", "mp4",
                    Ffmpeg.Url(draft),
                ]);

            // FFmpeg 5 exits with 0 though it failed to write the end of the file, or had no frame to write.
            if (run is not { Status: 0, Errors: var errors }
                || errors.Contains("Error writing", StringComparison.Ordinal)
                || errors.Contains("No space left", StringComparison.Ordinal)
                || !HasFrames(draft))
            {
                throw new IOException($"{target}: could not be made. What was filmed is in {source}.");
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static bool HasFrames(string path)
    {
        using var file = File.OpenRead(path);
        return Packets.PacketTable.Read(file, 0) is { Packets.Count: > 0 };
    }
}

namespace ChangeDetection.Pipeline.Tests;

/// <summary>Cuts footage as a recorder does.</summary>
internal static class Segments
{
    /// <summary>Gives the video a key frame each second, in place, and cuts it without touching a pixel.</summary>
    /// <param name="whole">At 10 frames a second.</param>
    /// <param name="seconds">The length of a file.</param>
    /// <param name="name">A file's path, by the second at which it starts.</param>
    public static string[] Cut(string whole, int seconds, Func<int, string> name)
    {
        var parts = Directory.CreateDirectory($"{whole}.parts").FullName;
        FfmpegTool.Run("-i {0} -preset ultrafast -crf 16 -g 10 -sc_threshold 0 {1}", whole, $"{whole}.mp4");
        File.Move($"{whole}.mp4", whole, overwrite: true);
        FfmpegTool.Run(
            $"-i {{0}} -c copy -f segment -segment_time {seconds} -reset_timestamps 1 {{1}}",
            whole,
            $"{parts}/%03d.mp4");
        return [.. Directory.GetFiles(parts).Order().Select((part, i) => Place(part, name(i * seconds)))];
    }

    public static string Place(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.Move(from, to, overwrite: true);
        return to;
    }
}

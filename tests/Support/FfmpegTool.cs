using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ChangeDetection.TestSupport;

/// <summary>Makes and inspects test videos with FFmpeg's own programs.</summary>
internal static class FfmpegTool
{
    private static readonly Lazy<bool> HasVsync =
        new(() => Call("ffmpeg", "-h long", []).Contains("\n-vsync", StringComparison.Ordinal));

    /// <summary>The installed FFmpeg's name for that option.</summary>
    public static string Vsync => HasVsync.Value ? "-vsync" : "-fps_mode";

    /// <summary>
    /// Runs ffmpeg with options split at spaces, where {0}, {1} and so on stand for the paths, and -vsync for
    /// whichever name that option has.
    /// </summary>
    public static void Run(string options, params string[] paths) =>
        Call("ffmpeg", "-y -nostdin " + Regex.Replace(options, "-vsync", _ => Vsync), paths);

    /// <summary>The values that ffprobe gives for the video's entries, such as "stream=width,height".</summary>
    public static string[] Probe(string path, string entries) =>
        Call("ffprobe", $"-select_streams v:0 -show_entries {entries} -of default=nw=1:nk=1 {{0}}", [path])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static string Call(string program, string options, string[] paths)
    {
        var arguments = $"-v error {options}".Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word is ['{', var digit, '}'] ? "file:" + paths[digit - '0'] : word);
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors.Result);
        return output;
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace ChangeDetection.Media.Video;

/// <summary>
/// All that depends on FFmpeg's version. Any option that is not the same from 4.4 to 9 belongs here; try a new one
/// with <c>scripts/with-ffmpeg</c>.
/// </summary>
/// <param name="Name">The version as the program states it, which for a snapshot is no number.</param>
/// <param name="Libavformat">That library's major version, which every build states: 58 in FFmpeg 4, 63 in 9.</param>
internal sealed partial record FfmpegVersion(string Name, int? Libavformat)
{
    private static readonly Lock Asking = new();
    private static FfmpegVersion? _installed;

    /// <summary>That of the <c>ffmpeg</c> on the PATH.</summary>
    public static FfmpegVersion Installed
    {
        get
        {
            lock (Asking)
            {
                return _installed ??= Ask("ffmpeg");
            }
        }
    }

    /// <summary>
    /// Keeps an output's frames as they are, where FFmpeg would repeat or drop some to make the rate constant.
    /// <c>-fps_mode</c> came in 5.1, and <c>-vsync</c> went in 9.
    /// </summary>
    public string[] PassFramesThrough => [Libavformat < 60 ? "-vsync" : "-fps_mode", "passthrough"];

    /// <summary>
    /// For an MP4 that plays while it loads. FFmpeg 4 gives the last frame no length, so that an edit list would cut
    /// it off; offsets that may be negative make the list needless.
    /// </summary>
    public string[] Mp4Options => Libavformat < 59
        ? ["-movflags", "+faststart+negative_cts_offsets", "-use_editlist", "0"]
        : ["-movflags", "+faststart"];

    /// <summary>Whether a concat script may give its input options, which came in FFmpeg 5.</summary>
    public bool HasScriptOptions => !(Libavformat < 59);

    /// <summary>RTSP's limit on a socket's silence. In FFmpeg 4, <c>timeout</c> means to listen instead.</summary>
    public string RtspTimeout => Libavformat < 59 ? "stimeout" : "timeout";

    /// <summary>Starts asking, so that the answer is there when it is needed. A failure waits until then.</summary>
    public static void Preload() => Task.Run(() => Installed);

    /// <summary>Reads what <c>-version</c> prints. A build that says nothing known is taken for a new one.</summary>
    public static FfmpegVersion Parse(string text) => new(
        NameLine().Match(text) is { Success: true } name ? name.Groups[1].Value : "of unknown version",
        LibraryLine().Match(text) is { Success: true } library
            ? int.Parse(library.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null);

    /// <summary>Whether an error of FFmpeg's is about its command line, and not about a file.</summary>
    public static bool IsRefusal(string error) => RefusalWords().IsMatch(error);

    /// <summary>Throws if the errors of a program that failed say that it refused its command line.</summary>
    public static void ThrowIfRefused(string program, IEnumerable<string> errors)
    {
        if (errors.FirstOrDefault(IsRefusal) is { } refusal)
        {
            throw new IOException(
                $"FFmpeg's '{program}' {Ask(program).Name} refused an option "
                + $"({LogPrefix().Replace(refusal, "").TrimEnd('.', ' ', '\r')}). "
                + "shapewatch needs a full build of FFmpeg 4.4 to 9, such as Debian's or Ubuntu's 'ffmpeg' package.");
        }
    }

    private static FfmpegVersion Ask(string program) => Parse(Ffmpeg.Run(program, ["-version"])?.Output ?? "");

    [GeneratedRegex(@"^ff\w+ version (\S+)", RegexOptions.Multiline)]
    private static partial Regex NameLine();

    [GeneratedRegex(@"^libavformat +([0-9]{1,4})\.", RegexOptions.Multiline)]
    private static partial Regex LibraryLine();

    // Tied to the start of the message, since one about a file quotes the file's name.
    [GeneratedRegex(
        @"^(\[[^\]]*\] )*(Unrecognized option|Option \S+ not found|No such filter|Unknown encoder|No match for section"
        + @"|Failed to set value|Error applying option|Missing argument for option|Error setting option"
        + @"|Requested output format|Unknown input format)")]
    private static partial Regex RefusalWords();

    [GeneratedRegex(@"^(\[[^\]]*\] )*")]
    private static partial Regex LogPrefix();
}

using System.Text;
using ChangeDetection.Live.Settings;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Sources;

/// <summary>How FFmpeg is told to read a camera's stream.</summary>
/// <param name="Arguments">Its arguments, up to and including the input.</param>
/// <param name="Script">What is to be written to its standard input, if that is not the stream itself.</param>
internal sealed record StreamInput(string[] Arguments, string? Script = null)
{
    // In microseconds: how long FFmpeg may study a stream before it gives the first frame.
    private const string Study = "500000";

    // The same for a copy, whose header must describe the pictures, and so may have to wait for a keyframe.
    private const string LongStudy = "15000000";

    /// <param name="http">The connection, which is to be fed to the standard input.</param>
    /// <param name="isForCopy">Whether the packets are to be copied with their sound, and not decoded.</param>
    public static StreamInput Of(HttpStream http, bool isForCopy) => new(
    [
        .. (http.IsMjpeg, isForCopy) switch
        {
            (true, true) => ["-use_wallclock_as_timestamps", "1"],
            (true, false) => ["-probesize", "32"],
            _ => (string[])["-analyzeduration", isForCopy ? LongStudy : Study],
        },
        "-fpsprobesize", "0", "-protocol_whitelist", "pipe", "-f", http.Format, "-i", "pipe:0",
    ]);

    /// <param name="rtsp">The camera.</param>
    /// <param name="isForCopy">As above.</param>
    public static StreamInput Of(Address rtsp, bool isForCopy)
    {
        var version = FfmpegVersion.Installed;
        (string Name, string Value)[] options =
        [
            ("rtsp_transport", "tcp"), ("allowed_media_types", isForCopy ? "video+audio" : "video"),
            ("analyzeduration", isForCopy ? LongStudy : Study), ("fpsprobesize", "0"),

            // In microseconds. It ends a decoder that is left behind, with a silent camera, when we are killed.
            (version.RtspTimeout, "35000000"),
        ];
        string[] allowed = ["-protocol_whitelist", "pipe,rtsp,rtsps,rtp,tcp,tls"];
        if (!version.HasScriptOptions)
        {
            var flags = options.SelectMany(option => (string[])[$"-{option.Name}", option.Value]);
            return new StreamInput([.. allowed, .. flags, "-i", rtsp.Reveal()]);
        }

        // A script on the standard input keeps the URL out of the process list.
        string[] probe = isForCopy ? [] : ["-probesize", "32"];
        return new StreamInput(
            [.. allowed, .. probe, "-fpsprobesize", "0", "-f", "concat", "-safe", "0", "-i", "pipe:0"],
            $"ffconcat version 1.0\nfile '{rtsp.Reveal().Replace("'", @"'\''")}'\n"
                + string.Concat(options.Select(option => $"option {option.Name} {option.Value}\n")));
    }

    public void SendScript(Stream standardInput)
    {
        if (Script is not null)
        {
            standardInput.Write(Encoding.UTF8.GetBytes(Script));
            standardInput.Close();
        }
    }
}

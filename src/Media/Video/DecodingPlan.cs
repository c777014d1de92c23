using OpenCvSharp;
using static System.FormattableString;

namespace ChangeDetection.Media.Video;

/// <summary>What is wanted of a video's frames, and the FFmpeg command line that gives it.</summary>
internal sealed record DecodingPlan(Size Size, PixelLayout Layout)
{
    /// <summary>The timestamp under which the log announces, a second time, each frame that has pixels.</summary>
    public const long KeptMark = -4242424242424242;

    // Looking for the stream's parameters would wait for more packets than are sent ahead.
    private static readonly string[] FedInput =
        ["-copyts", "-nofind_stream_info", "-protocol_whitelist", "pipe", "-f", "matroska", "-i", "pipe:0"];

    /// <summary>Frames wait on one another, so it takes spare threads to fill the cores. Each holds frames.</summary>
    public static int Threads => Math.Min(3 * Environment.ProcessorCount, 8);

    /// <summary>A time to jump to. Times are then those of the file's own clock.</summary>
    public double? From { get; init; }

    /// <summary>In seconds: a frame sooner than this after the last with pixels gives only its time.</summary>
    public double Interval { get; init; }

    /// <summary>
    /// Whether to leave out the deblocking of H.264's B-frames. That does not show, since it never carries over to the
    /// frames that later ones build on. Other codecs may make every frame a B-frame. And whether to scale from only
    /// every second or fourth row, so long as two or more still go into each.
    /// </summary>
    public bool IsRough { get; init; }

    /// <summary>Whether the packets come on the standard input, as a <see cref="PacketDecoder"/> writes them.</summary>
    public bool IsFed { get; init; }

    /// <summary>Also wanted, of every frame. It takes the standard output, and the frames a pipe beside it.</summary>
    public Picture? Picture { get; init; }

    /// <param name="path">The video.</param>
    /// <param name="info">What its header says.</param>
    /// <param name="pipe">The descriptor to which FFmpeg writes the frames.</param>
    public string[] Arguments(string path, VideoInfo info, string pipe = "1") =>
    [
        "-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info", "-max_error_rate", "1",
        "-filter_complex_threads", "1", "-threads", $"{Threads}",
        .. IsRough && info.Codec == "h264" ? (string[])["-skip_loop_filter", "bidir"] : [],
        .. From > 0 ? (string[])["-ss", Invariant($"{From:0.######}")] : [],
        .. IsFed ? FedInput : Ffmpeg.Input(path, info.Fragments),
        "-filter_complex", Graph(info),
        .. Output("[frames]", pipe),
        .. Picture is null ? [] : Output("[picture]", "1"),
    ];

    /// <summary>A frame this many after the last that had pixels has them, whatever its stamp.</summary>
    public int FramesApart(VideoInfo info) => (int)Math.Ceiling((Interval * info.FrameRate) - 1e-6);

    private static string[] Output(string label, string pipe) =>
    [
        "-map", label, .. FfmpegVersion.Installed.PassFramesThrough, "-enc_time_base", "1/1000000", "-threads", "1",
        "-flush_packets", "1", "-f", "yuv4mpegpipe", $"pipe:{pipe}",
    ];

    // The range is always named: from FFmpeg 7.1 on, yuv420p keeps whichever the source has.
    private static string Conversion(Size size, PixelLayout layout) =>
        $"scale={size.Width}:{size.Height}:flags=area:out_range={(layout == PixelLayout.Yuv420 ? "tv" : "pc")},"
        + $"format={(layout == PixelLayout.Grey ? "gray" : "yuv420p")},setpts=N";

    // Scaling costs as much as decoding, in proportion to the rows. Taking one field copies nothing.
    private string FewerRows(VideoInfo info) => (IsRough ? info.Size.Height / Size.Height : 0) switch
    {
        >= 8 => "field,field,",
        >= 4 => "field,",
        _ => "",
    };

    // Written so that a frame is kept when either time is unknown, or the clock has been set back. Frames are counted
    // too, since those of a burst have nearly the same stamp. Stamps that are ignored are not used at all.
    private string Thinning(VideoInfo info)
    {
        var isNear = Invariant($"lt(n-prev_selected_n,{FramesApart(info)})")
            + (info.HasTimestamps ? Invariant($"*lt(abs(t-prev_selected_t),{Interval})") : "");
        return Interval > 0 ? Invariant($"select='not({isNear})',setpts={KeptMark},showinfo=checksum=0,") : "";
    }

    private string Graph(VideoInfo info)
    {
        var source = Invariant($"[0:V:{(IsFed ? 0 : info.Stream)}]{(info.IsInterlaced ? "yadif," : "")}settb=AVTB,")
            + "showinfo=checksum=0,";
        var thinning = IsFed ? PacketDecoder.Selection : Thinning(info);
        var frames = $"{thinning}{FewerRows(info)}{Conversion(Size, Layout)}[frames]";
        return Picture is null
            ? source + frames
            : $"{source}split[a][b];[a]{frames};[b]{Conversion(Picture.Size, PixelLayout.Yuv420)}[picture]";
    }
}

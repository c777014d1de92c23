using System.Globalization;
using System.Text.Json.Nodes;
using OpenCvSharp;
using static System.FormattableString;
using static ChangeDetection.Media.Video.ProbedStream;

namespace ChangeDetection.Media.Video;

/// <summary>A video file's header and first packets, as ffprobe reads them.</summary>
internal sealed class VideoProbe
{
    // Before FFmpeg 5, single entries of the side data cannot be named.
    private const string Entries =
        "stream=index,codec_name,width,height,sample_aspect_ratio,avg_frame_rate,r_frame_rate,time_base,start_time,"
        + "duration,nb_frames,field_order,has_b_frames,color_range:stream_disposition=default,timed_thumbnails"
        + ":stream_side_data_list:stream_tags=creation_time:format=format_name,start_time,duration,nb_streams"
        + ":format_tags=creation_time:packet=stream_index,dts_time,duration";

    // Ten seconds or more of a camera's footage.
    private const int SampledPackets = 300;

    // In frames a second. No camera that watches a place is outside these.
    private const double SlowestRate = 0.5;
    private const double FastestRate = 125;

    private static readonly string[] BareStreams = ["h264", "hevc", "mjpeg", "jpeg_pipe", "mpjpeg", "av1", "obu"];

    private readonly string _path;
    private readonly FragmentSet? _fragments;
    private readonly JsonNode? _container;
    private readonly List<ProbedStream> _streams;

    private VideoProbe(string path, FragmentSet? fragments, int? packets)
    {
        (_path, _fragments) = (path, fragments);
        var found = Run(path, fragments, packets);
        _container = found["format"];
        var sample = Items(found["packets"]).ToLookup(packet => (int?)packet["stream_index"]);
        _streams =
        [
            .. Items(found["streams"])
                .Select((stream, number) => new ProbedStream(number, stream, [.. sample[(int?)stream["index"]]])),
        ];

        static IEnumerable<JsonNode> Items(JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];
    }

    private string Format => ((string?)_container?["format_name"])?.Split(',')[0] ?? "";

    /// <summary>Reads a file, or the fragments that it stands for.</summary>
    public static VideoProbe Read(string path)
    {
        FfmpegVersion.Preload();
        CheckReadable(path);
        return new VideoProbe(path, FragmentSet.Of(path), SampledPackets);
    }

    public VideoInfo Describe(ReadingOptions options)
    {
        var stream = Choose(options.Stream);
        var (size, pixelAspect) = Shape(stream);
        var isBare = BareStreams.Contains(Format);
        var isStamped = !isBare && !options.IgnoreTimestamps;
        var ownRate = isBare ? stream.BareRate() : stream.UsualRate(Format == "mov" && _fragments is null);
        var rate = isStamped ? ownRate : options.FrameRate ?? ownRate;
        var duration = isBare ? null : _fragments is null ? Duration(stream) : FragmentsDuration(stream, ownRate);
        var frames = (Format == "mov" ? Positive(stream.Header["nb_frames"]) : null) ?? duration * ownRate;

        // FFmpeg starts its clock with the file, or with the stream if the format's clock may jump.
        var start = Format is "mpegts" or "mpeg" ? stream.Header["start_time"] : _container?["start_time"];
        return new VideoInfo(size, rate)
        {
            PixelAspect = pixelAspect,
            Duration = isStamped ? duration : frames / rate,
            HasTimestamps = isStamped,
            CreationTime = CreationTime(_container) ?? CreationTime(stream.Header),
            IsInterlaced = stream.IsInterlaced,
            Codec = (string?)stream.Header["codec_name"],
            Stream = stream.Number,
            Fragments = _fragments,
            ReorderDelay = (int?)stream.Header["has_b_frames"] ?? 0,
            ClockOffset = isBare || _fragments is not null ? null : Seconds(start),
            Delay = Seconds(stream.Header["start_time"]) - Seconds(start) ?? 0,
            IsFullRange = (string?)stream.Header["color_range"] == "pc",
            IsTransformed = stream.Header["side_data_list"]?.AsArray()
                .Any(data => (string?)data?["side_data_type"] is "Display Matrix" or "Frame Cropping") ?? false,
            HasBursts = isStamped && stream.HasBursts(1 / rate),
            Warnings =
            [
                .. options.Stream is null ? OtherStreams(stream) : [],
                .. isStamped ? RateWarnings(rate, options) : [],
                .. _fragments?.Warnings() ?? [],
            ],
        };
    }

    private static string[] RateWarnings(double rate, ReadingOptions options) =>
        options.FrameRate is null && rate is < SlowestRate or > FastestRate
            ?
            [
                Invariant($"its timestamps give {rate:0.###} frames a second, which is unlikely; ")
                + "if they are wrong, give the true rate with --fps and --ignore-timestamps",
            ]
            : options.UnusedRateWarnings(rate);

    private static void CheckReadable(string path)
    {
        if (!File.Exists(path))
        {
            // The runtime has replaced the bytes that it could not decode.
            var cause = path.Contains('\uFFFD')
                ? "it cannot be opened, since its name is not valid UTF-8. Rename it"
                : "no such file or folder";
            throw new FileNotFoundException($"{path}: {cause}.", path);
        }

        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (file.ReadByte() < 0)
            {
                throw new InvalidDataException($"{path}: the file is empty.");
            }
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"{path}: no permission to read it.", error);
        }
    }

    private static JsonNode Run(string path, FragmentSet? fragments, int? packets)
    {
        string[] arguments =
        [
            "-v", "error", "-select_streams", "V", "-show_entries", Entries, "-of", "json=compact=1",
            .. packets is null ? [] : (string[])["-read_intervals", Invariant($"%+#{packets}")],
            .. Ffmpeg.Input(path, fragments),
        ];
        var (status, output, errors) = Ffmpeg.Run("ffprobe", arguments, fragments)
            ?? throw new IOException($"{path}: FFmpeg stalled while reading the header.");
        if (status == 0)
        {
            return JsonNode.Parse(output)!;
        }

        FfmpegVersion.ThrowIfRefused("ffprobe", errors.Split('\n'));
        throw new InvalidDataException(fragments is null && FragmentSet.IsFragment(path)
            ? $"{path}: is a fragment of a recording, whose header (such as init.mp4) is not beside it."
            : $"{path}: {Cause(errors)}.");
    }

    private static string Cause(string errors)
    {
        if (errors.Contains("moov atom not found", StringComparison.Ordinal))
        {
            return "not a complete MP4 file: its index is missing, as happens when a recording or copy is cut short";
        }

        return errors.Contains("not on whitelist", StringComparison.Ordinal)
            ? "not a video (playlists, single pictures, sound and text are not read)"
            : "not a video, or damaged from its start";
    }

    // A clock that was never set counts from 1904, 1970, 1980 or the first day of 2000 or (in Matroska) 2001.
    private static DateTimeOffset? CreationTime(JsonNode? owner)
    {
        var tag = owner?["tags"]?.AsObject().Select(pair => (string?)pair.Value).FirstOrDefault();
        const DateTimeStyles AsUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return DateTimeOffset.TryParse(tag, CultureInfo.InvariantCulture, AsUtc, out var time)
            && time is not ({ Year: <= 1980 } or { Year: 2000 or 2001, DayOfYear: 1 })
            ? time
            : null;
    }

    private static bool IsOnItsSide(JsonNode stream) =>
        stream["side_data_list"]?.AsArray().Any(data => Math.Abs((double?)data?["rotation"] ?? 0) % 180 == 90) ?? false;

    private ProbedStream Choose(int? number) => (_streams, number) switch
    {
        ([], _) => throw new InvalidDataException($"{_path}: holds no video."),
        (_, null) => ProbedStream.Main(_streams),
        _ => _streams.ElementAtOrDefault(number.Value) ?? throw new InvalidDataException(
            $"{_path}: has no video stream {number}, only {string.Join(", ", _streams)}."),
    };

    private IEnumerable<string> OtherStreams(ProbedStream chosen) => _streams.Count == 1
        ? []
        :
        [
            $"has {_streams.Count} video streams, and only stream {chosen} was read; "
            + $"--stream chooses another: {string.Join(", ", _streams.Where(other => other != chosen))}",
        ];

    private (Size Size, double PixelAspect) Shape(ProbedStream stream)
    {
        var size = stream.Size;
        if (size.Width == 0)
        {
            throw new InvalidDataException($"{_path}: holds no picture that can be decoded.");
        }

        VideoInfo.CheckSize(_path, size);
        var pixelAspect = Ratio(stream.Header["sample_aspect_ratio"], ':') ?? 1;
        return IsOnItsSide(stream.Header) ? (new Size(size.Height, size.Width), 1 / pixelAspect) : (size, pixelAspect);
    }

    private double? Duration(ProbedStream stream)
    {
        // FFmpeg shortens a cut AVI's duration to fit the file, which hides the loss. Its frame count stays.
        if (Format == "avi" && Positive(stream.Header["nb_frames"]) is { } frames)
        {
            return frames / stream.StatedRate;
        }

        // The container's length is the longest stream's, so it only stands for a video that is alone.
        var isAlone = (int?)_container?["nb_streams"] == 1;

        // Matroska gives the time at which it ends, which is more than its length if it starts late.
        var start = Format == "matroska" ? Positive(_container?["start_time"]) ?? 0 : 0;
        var length = isAlone ? Positive(_container?["duration"]) - start : null;
        return Positive(stream.Header["duration"]) ?? (length > 0 ? length : null);
    }

    // No header gives it, so it runs from the first packet to the last of the last fragment.
    private double? FragmentsDuration(ProbedStream stream, double rate)
    {
        try
        {
            var tail = new VideoProbe(_path, _fragments! with { Parts = [_fragments.Parts[^1]] }, packets: null);
            var lastStamps = tail._streams.ElementAtOrDefault(stream.Number)?.Stamps;
            return stream.Stamps is [var first, ..] && lastStamps is [.., var last] && last > first
                ? last - first + (1 / rate)
                : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}

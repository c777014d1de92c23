using System.Globalization;
using System.Text.Json.Nodes;
using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>Reads a video file's header with ffprobe.</summary>
internal static class VideoProbe
{
    private const string Entries =
        "stream=codec_name,width,height,sample_aspect_ratio,avg_frame_rate,r_frame_rate,duration,nb_frames,field_order"
        + ":stream_side_data_list:format=format_name,start_time,duration,nb_streams"
        + ":stream_tags=creation_time:format_tags=creation_time";

    // What FFmpeg itself assumes of a stream that states no rate.
    private const double FallbackFrameRate = 25;

    private static readonly string[] BareStreams = ["h264", "hevc", "mjpeg", "jpeg_pipe", "mpjpeg", "av1", "obu"];

    public static VideoInfo Read(string path)
    {
        CheckReadable(path);
        var header = Run(path);
        var stream = header["streams"]?.AsArray().FirstOrDefault()
            ?? throw new InvalidDataException($"{path}: holds no video.");
        var size = new Size((int?)stream["width"] ?? 0, (int?)stream["height"] ?? 0);
        if (size.Width == 0)
        {
            throw new InvalidDataException($"{path}: holds no picture that can be decoded.");
        }

        VideoInfo.CheckSize(path, size);
        var pixelAspect = Ratio(stream["sample_aspect_ratio"], ':') ?? 1;
        if (IsOnItsSide(stream))
        {
            size = new Size(size.Height, size.Width);
            pixelAspect = 1 / pixelAspect;
        }

        var format = (string?)header["format"]?["format_name"];
        var isBare = BareStreams.Contains(format);
        var average = Ratio(stream["avg_frame_rate"], '/');
        var nominal = Ratio(stream["r_frame_rate"], '/');
        var rate = (average is <= 1000 ? average : nominal is <= 1000 ? nominal : null) ?? FallbackFrameRate;
        return new VideoInfo(size, rate)
        {
            PixelAspect = pixelAspect,
            Duration = isBare ? null : Duration(header, stream, format == "avi" ? rate : null),
            HasTimestamps = !isBare,
            CreationTime = CreationTime(header["format"]) ?? CreationTime(stream),
            IsInterlaced = (string?)stream["field_order"] is "tt" or "bb" or "tb" or "bt",
            Codec = (string?)stream["codec_name"],
        };
    }

    private static void CheckReadable(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"{path}: no such file or folder.", path);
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

    private static JsonNode Run(string path)
    {
        using var probe = Ffmpeg.Start(
            "ffprobe",
            ["-v", "error", "-select_streams", "V:0", "-show_entries", Entries, "-of", "json", .. Ffmpeg.Input(path)]);
        var output = probe.StandardOutput.ReadToEndAsync();
        var errors = probe.StandardError.ReadToEndAsync();
        if (!probe.WaitForExit(Ffmpeg.StallLimit))
        {
            Ffmpeg.Stop(probe);
            throw new IOException($"{path}: FFmpeg stalled while reading the header.");
        }

        return probe.ExitCode == 0
            ? JsonNode.Parse(output.Result)!
            : throw new InvalidDataException($"{path}: {Cause(errors.Result)}.");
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

    private static double? Duration(JsonNode header, JsonNode stream, double? aviFrameRate)
    {
        // FFmpeg shortens a cut AVI's duration to fit the file, which hides the loss. Its frame count stays.
        if (Positive(stream["nb_frames"]) / aviFrameRate is { } counted)
        {
            return counted;
        }

        // The container's length is the longest stream's, so it only stands for a video that is alone.
        var isAlone = (int?)header["format"]?["nb_streams"] == 1;

        // Matroska gives the time at which it ends, which is more than its length if it starts late.
        var isMatroska = ((string?)header["format"]?["format_name"])?.Contains("matroska", StringComparison.Ordinal);
        var start = isMatroska is true ? Positive(header["format"]?["start_time"]) ?? 0 : 0;
        var length = isAlone ? Positive(header["format"]?["duration"]) - start : null;
        return Positive(stream["duration"]) ?? (length > 0 ? length : null);
    }

    private static double? Ratio(JsonNode? node, char separator) =>
        ((string?)node)?.Split(separator) is [var top, var bottom] ? Positive(top) / Positive(bottom) : null;

    private static double? Positive(JsonNode? node) =>
        double.TryParse((string?)node, CultureInfo.InvariantCulture, out var value) && value > 0 ? value : null;
}

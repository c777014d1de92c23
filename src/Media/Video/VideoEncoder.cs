using System.Diagnostics;
using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>
/// Writes an H.264 MP4 that browsers play, through an FFmpeg child process. Each frame has its own time.
/// </summary>
internal sealed class VideoEncoder : IDisposable
{
    // Without the tuning, x264 holds back about 20 frames.
    private static readonly string[] Fragments =
    [
        "-tune", "zerolatency", "-movflags", "+empty_moov+default_base_moof", "-frag_duration", "1000000",
        "-flush_packets", "1",
    ];

    private readonly string _path;
    private readonly Process _ffmpeg;
    private readonly Task<string> _errors;
    private readonly Size _size;
    private readonly double _frameRate;
    private readonly Mat _converted = new();
    private MatroskaWriter? _writer;

    /// <param name="path">The file to write, whatever its extension.</param>
    /// <param name="info">The size, which must be even both ways, the usual frame rate and the pixels' aspect.</param>
    /// <param name="quality">x264's constant rate factor: lower is better and larger.</param>
    /// <param name="inFragments">
    /// Whether each second is to be on disk soon after it is written, so that the file plays even if it is cut short.
    /// </param>
    public VideoEncoder(string path, VideoInfo info, int quality = 23, bool inFragments = false)
    {
        _path = path;
        _size = info.Size;
        _frameRate = info.FrameRate;
        _ffmpeg = Ffmpeg.Start(
            "ffmpeg",
            [
                "-v", "error", "-y", "-probesize", "32", "-fpsprobesize", "0", "-f", "matroska", "-i", "pipe:0",
                "-vf", FormattableString.Invariant($"setsar={info.PixelAspect:R}:max=10000"),
                .. FfmpegVersion.Installed.PassFramesThrough, "-enc_time_base", "1/90000",
                "-c:v", "libx264", "-preset", "veryfast", "-crf", $"{quality}",

                // The thread count changes x264's output, so it is not left to depend on the machine.
                "-threads", "4", .. inFragments ? Fragments : FfmpegVersion.Installed.Mp4Options,
                "-f", "mp4", Ffmpeg.Url(path),
            ]);
        Ffmpeg.Widen(_ffmpeg.StandardInput.BaseStream);
        _errors = _ffmpeg.StandardError.ReadToEndAsync();
    }

    /// <summary>The nearest size that H.264 in browsers allows: an odd side gains a pixel.</summary>
    public static Size EvenSize(Size size) => new((size.Width + 1) & ~1, (size.Height + 1) & ~1);

    /// <summary>Adds a frame laid out as <see cref="PixelLayout.Yuv420"/>.</summary>
    public void Write(ReadOnlySpan<byte> frame, double time)
    {
        try
        {
            _writer ??= MatroskaWriter.Raw(_ffmpeg.StandardInput.BaseStream, _size, _frameRate);
            _writer.Write(frame, time);
        }
        catch (IOException)
        {
            throw Failure();
        }
    }

    /// <summary>Adds a frame of 8-bit blue, green and red.</summary>
    public void Write(Mat frame, double time)
    {
        Cv2.CvtColor(frame, _converted, ColorConversionCodes.BGR2YUV_I420);
        Write(_converted.AsSpan<byte>(), time);
    }

    /// <summary>Completes the file. Without this, what was written does not play.</summary>
    public void Finish()
    {
        _ffmpeg.StandardInput.BaseStream.Close();
        _ffmpeg.WaitForExit();

        // FFmpeg 5 reports a failure to write the end of the file, yet exits with 0.
        if (_ffmpeg.ExitCode != 0 || _errors.Result.Length > 0)
        {
            throw Failure();
        }
    }

    public void Dispose()
    {
        Ffmpeg.Stop(_ffmpeg);
        Task.WaitAny(_errors);
        Ffmpeg.ClosePipes(_ffmpeg);
        _ffmpeg.Dispose();
        _converted.Dispose();
    }

    private IOException Failure()
    {
        _ffmpeg.WaitForExit();
        FfmpegVersion.ThrowIfRefused("ffmpeg", _errors.Result.Split('\n'));
        var cause = _errors.Result.Split('\n')[0] is { Length: > 0 } line ? line : $"status {_ffmpeg.ExitCode}";
        return new IOException($"{Path.GetDirectoryName(_path)}: FFmpeg could not write a video there ({cause}).");
    }
}

using System.Diagnostics;
using System.Globalization;
using static System.FormattableString;

namespace ChangeDetection.Media.Video;

/// <summary>
/// Steps through a video's frames with ffprobe, which reads and decodes in one thread, and so reports errors and
/// frames in the same order every time. On Windows it finds no frames.
/// </summary>
/// <param name="path">The video.</param>
/// <param name="info">What its header says.</param>
/// <param name="from">A time on the container's own clock to jump to.</param>
internal sealed class FrameCheck(string path, VideoInfo info, double? from) : IDisposable
{
    private Process? _probe;
    private Watchdog? _watchdog;
    private bool _hasPackets;

    /// <summary>How many frames have been read.</summary>
    public long Frames { get; private set; }

    /// <summary>The last frame's time on the container's clock.</summary>
    public double? Stamp { get; private set; }

    /// <summary>Whether an error came just before the last frame, or else before the end.</summary>
    public bool FollowsDamage { get; private set; }

    /// <summary>Whether an error came while the header was read, which samples the start and may the end.</summary>
    public bool HasDamagedHead { get; private set; }

    public bool MoveNext()
    {
        FollowsDamage = false;
        while (ReadLine() is { } line)
        {
            if (line.Split(',') is ["frame", var time, ..])
            {
                Stamp = double.TryParse(time, CultureInfo.InvariantCulture, out var stamp) ? stamp : null;
                Frames++;
                return true;
            }

            _hasPackets |= line.StartsWith("packet,", StringComparison.Ordinal);
            var isError = DecoderLog.Error(line) is not null;
            FollowsDamage |= isError && _hasPackets;
            HasDamagedHead |= isError && !_hasPackets;
        }

        return false;
    }

    public void Dispose()
    {
        _watchdog?.Dispose();
        if (_probe is not null)
        {
            Ffmpeg.Stop(_probe);
            _probe.Dispose();
        }
    }

    private string? ReadLine()
    {
        if (OperatingSystem.IsWindows())
        {
            return null;
        }

        _probe ??= Start();
        _watchdog ??= new Watchdog(_probe);
        _watchdog.Start(Ffmpeg.StallLimit);
        var line = _probe.StandardOutput.ReadLine();
        _watchdog.Stop();
        return line;
    }

    // The shell only joins the two outputs into one pipe, which keeps their order. It does not read the arguments.
    private Process Start()
    {
        var probe = Ffmpeg.Start(
            "/bin/sh",
            [
                "-c", "exec ffprobe \"$@\" 2>&1", "sh", "-hide_banner", "-loglevel", "repeat+level+info",
                "-threads", "1", "-skip_loop_filter", "all", "-select_streams", Invariant($"V:{info.Stream}"),
                .. from is null ? [] : (string[])["-read_intervals", Invariant($"{Math.Max(0, from.Value):0.######}%")],
                "-show_entries", "packet=size:frame=best_effort_timestamp_time", "-of", "csv",
                .. Ffmpeg.Input(path, info.Fragments),
            ]);
        info.Fragments?.Feed(probe);
        return probe;
    }
}

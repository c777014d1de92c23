using System.Diagnostics;
using System.Globalization;
using ChangeDetection.Media.Video;
using static System.FormattableString;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// A video's groups of pictures, listed by ffprobe as they are asked for, with nothing decoded. The last group is left
/// out, since no keyframe closes it. The list also ends at anything odd, and whatever is not listed is decoded.
/// </summary>
internal sealed class PacketList : IDisposable
{
    // A frame is never stored further than this from where it is shown.
    private const int Reordering = 16;

    // Far beyond the longest group that is of use. It bounds the memory.
    private const int MostPending = 5000;

    private readonly Process _probe;
    private readonly Watchdog _watchdog;
    private readonly double _offset;
    private readonly List<Packet> _pending = [];
    private readonly List<PictureGroup> _groups = [];
    private bool _hasEnded;

    /// <summary>Starts at the group that holds a stamp.</summary>
    public PacketList(string path, VideoInfo info, double from)
    {
        _offset = info.ClockOffset ?? 0;
        _probe = Ffmpeg.Start(
            "ffprobe",
            [
                "-v", "quiet", "-nofind_stream_info", "-select_streams", Invariant($"V:{info.Stream}"),
                "-show_entries", "packet=pts_time,size,flags", "-of", "csv=p=0",
                .. from > 0 ? (string[])["-read_intervals", Invariant($"{from + _offset:0.######}%")] : [],
                .. Ffmpeg.Input(path),
            ]);
        _watchdog = new Watchdog(_probe);
    }

    /// <summary>A group, counted from the first that has not been dropped. Null beyond the last.</summary>
    public PictureGroup? this[int index]
    {
        get
        {
            while (index >= _groups.Count && !_hasEnded)
            {
                ReadPacket();
            }

            return _groups.ElementAtOrDefault(index);
        }
    }

    public void DropFirst() => _groups.RemoveAt(0);

    public void Dispose()
    {
        _watchdog.Dispose();
        Ffmpeg.Stop(_probe);
        _probe.Dispose();
    }

    private void ReadPacket()
    {
        _watchdog.Start(Ffmpeg.StallLimit);
        var line = _probe.StandardOutput.ReadLine();
        _watchdog.Stop();
        if (line is "")
        {
            return;
        }

        if (line?.Split(',') is [var time, var size, var flags, ..]
            && double.TryParse(time, CultureInfo.InvariantCulture, out var stamp)
            && int.TryParse(size, CultureInfo.InvariantCulture, out var bytes)
            && _pending.Count < MostPending)
        {
            // D marks a packet that an edit list hides.
            if (!flags.Contains('D') && (_pending.Count > 0 || flags.Contains('K')))
            {
                _pending.Add(new Packet(Math.Round(stamp - _offset, 6), bytes, flags.Contains('K')));
            }
        }
        else
        {
            _hasEnded = true;
        }

        CloseGroups(_hasEnded ? 0 : Reordering);
    }

    // In an open group, frames that are shown before a keyframe are stored after it.
    private void CloseGroups(int wait)
    {
        while (_pending.Count > wait + 1
            && (wait == 0 || _pending[^(wait + 1)].IsKey)
            && _pending.FindIndex(1, _pending.Count - wait - 1, packet => packet.IsKey) is > 0 and var next)
        {
            var (start, end) = (_pending[0].Stamp, _pending[next].Stamp);
            if (end <= start)
            {
                _hasEnded = true;
                return;
            }

            var own = _pending.Where(packet => packet.Stamp >= start && packet.Stamp < end)
                .OrderBy(packet => packet.Stamp).ToList();
            _groups.Add(new PictureGroup([.. own.Select(each => each.Stamp)], [.. own.Select(each => each.Size)], end));
            _pending.RemoveRange(0, next);
            _pending.RemoveAll(packet => packet.Stamp < end);
        }
    }

    private readonly record struct Packet(double Stamp, int Size, bool IsKey);
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace ChangeDetection.Media.Video;

/// <summary>Follows FFmpeg's log, which gives each frame's timestamp and, between them, any damage met.</summary>
/// <param name="isThinned">Whether only some frames have pixels, which the log then announces twice.</param>
/// <param name="announce">Called for each frame, in order.</param>
internal sealed partial class DecoderLog(bool isThinned, Action<DecoderLog.Entry> announce)
{
    private bool _framesHaveBegun;
    private bool _damaged;
    private Entry? _waiting;

    /// <summary>The last error that FFmpeg gave, in its own words.</summary>
    public string? LastError { get; private set; }

    /// <summary>Whether an error has come since the last frame.</summary>
    public bool EndsDamaged => _damaged;

    public void Read(string line)
    {
        // The file's own tags are echoed before this, and could say anything.
        _framesHaveBegun = _framesHaveBegun || FilterStart().IsMatch(line);
        if (_framesHaveBegun && FrameLine().Match(line) is { Success: true } frame)
        {
            var hasStamp = long.TryParse(frame.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out var microseconds);
            if (microseconds != DecodingPlan.KeptMark)
            {
                Flush();
                (_waiting, _damaged) =
                    (new Entry(hasStamp ? microseconds / 1e6 : null, _damaged, HasPixels: false), false);
            }

            if (microseconds == DecodingPlan.KeptMark || !isThinned)
            {
                _waiting = _waiting is { } entry ? entry with { HasPixels = true } : null;
                Flush();
            }
        }
        else if (ErrorLine().Match(line) is { Success: true } error)
        {
            LastError = error.Groups[1].Value.TrimEnd('.', ' ');
            _damaged = true;
        }
    }

    /// <summary>Passes on a frame that is still waiting to hear whether it has pixels.</summary>
    public void Flush()
    {
        if (_waiting is { } entry)
        {
            _waiting = null;
            announce(entry);
        }
    }

    [GeneratedRegex(@"^\[Parsed_showinfo[^\]]*\] \[info\] config in ")]
    private static partial Regex FilterStart();

    // Not tied to the start of the line: decoding threads write to the same log, and may leave theirs unfinished.
    [GeneratedRegex(@"n: *\d+ pts: *(-?\d+|NOPTS) pts_time:")]
    private static partial Regex FrameLine();

    [GeneratedRegex(@"\[(?:error|fatal|warning(?=.*corrupt))\] (.+)", RegexOptions.IgnoreCase)]
    private static partial Regex ErrorLine();

    /// <param name="Stamp">The frame's timestamp, in seconds.</param>
    /// <param name="FollowsDamage">Whether the decoder reported an error since the frame before.</param>
    /// <param name="HasPixels">Whether its pixels come down the pipe.</param>
    public readonly record struct Entry(double? Stamp, bool FollowsDamage, bool HasPixels);
}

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

    /// <summary>The first error, if any, that is about the command line.</summary>
    public string? Refusal { get; private set; }

    /// <summary>The words of a line that reports an error or damage; null for any other line.</summary>
    public static string? Error(string line) =>
        ErrorLine().Match(line) is { Success: true } error ? error.Groups[1].Value.TrimEnd('.', ' ') : null;

    public void Read(string line)
    {
        // Lines are written in pieces. An error from another thread that comes between two has no level before it,
        // whatever its words, but keeps its colour.
        _damaged |= Red().IsMatch(line);
        line = Colour().Replace(line, "");

        // The file's own tags are echoed before this, and could say anything.
        _framesHaveBegun = _framesHaveBegun || FilterStart().IsMatch(line);
        _damaged |= _framesHaveBegun && Interruption().IsMatch(line);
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
        else if (Error(line) is { } error)
        {
            LastError = error;
            Refusal ??= FfmpegVersion.IsRefusal(error) ? error : null;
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

    [GeneratedRegex(@"\e\[\d;31m")]
    private static partial Regex Red();

    [GeneratedRegex(@"\e\[[\d;]*m")]
    private static partial Regex Colour();

    // The notes of damage that are not red, where they have broken into a frame's line.
    [GeneratedRegex(@"^\[Parsed_showinfo.*(corrupt|concealing \d)", RegexOptions.IgnoreCase)]
    private static partial Regex Interruption();

    // A frame whose data ends early is patched up with no more than a note.
    [GeneratedRegex(@"\[(?:error|fatal|warning(?=.*corrupt)|info(?=\] concealing \d))\] (.+)", RegexOptions.IgnoreCase)]
    private static partial Regex ErrorLine();

    /// <param name="Stamp">The frame's timestamp, in seconds.</param>
    /// <param name="FollowsDamage">Whether an error came since the frame before. It may concern a later one.</param>
    /// <param name="HasPixels">Whether its pixels come down the pipe.</param>
    public readonly record struct Entry(double? Stamp, bool FollowsDamage, bool HasPixels);
}

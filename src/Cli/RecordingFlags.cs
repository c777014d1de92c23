using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Cli;

/// <summary>The options that say which camera, which files are one recording, and when they were filmed.</summary>
internal sealed class RecordingFlags
{
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK",
        "yyyyMMdd'T'HHmmssK",
    ];

    private readonly Option<string> _camera = new("--camera")
    {
        Description = "Take only this camera's files, by its folder or the start of its files' names.",
        HelpName = "NAME",
    };

    private readonly Option<bool> _continuous = new("--continuous")
    {
        Description = "The files are one recording, whatever their times and pictures suggest.",
    };

    private readonly Option<bool> _separate = new("--separate") { Description = "Each file stands alone." };

    private readonly Option<DateTime?> _startTime = new("--start-time")
    {
        Description = "When the first recording began, such as 2024-03-09T14:30:05Z.",
        HelpName = "ISO",
        CustomParser = ParseStart,
    };

    private readonly Option<string> _timeZone =
        TimeZone("The zone of the times in names, and in which times are shown: Europe/Berlin, +02:00 or local.");

    public static Option<string> TimeZone(string description)
    {
        var option = new Option<string>("--time-zone") { Description = description, HelpName = "ZONE" };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: { Length: > 0 } name }] && Zones.Find(name) is null)
            {
                result.AddError($"--time-zone needs a name such as Europe/Berlin, or an offset, not '{name}'.");
            }
        });
        return option;
    }

    /// <summary>A date and a time: in UTC if it has a zone. Null for anything else.</summary>
    public static DateTime? ParseTime(string text) =>
        DateTime.TryParseExact(
            text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time)
        && time.Year is >= InputOptions.FirstYear and <= InputOptions.LastYear
            ? time
            : null;

    public void AddTo(Command command)
    {
        Array.ForEach<Option>([_camera, _continuous, _separate, _startTime, _timeZone], command.Add);
        command.Validators.Add(result =>
        {
            if (result.GetResult(_continuous) is { Implicit: false }
                && result.GetResult(_separate) is { Implicit: false })
            {
                result.AddError("--continuous and --separate cannot both be given.");
            }
        });
    }

    public T Apply<T>(T options, ParseResult parsed)
        where T : InputOptions => options with
        {
            Camera = parsed.GetValue(_camera),
            Continuous = parsed.GetValue(_continuous) ? true : parsed.GetValue(_separate) ? false : null,
            StartTime = parsed.GetValue(_startTime),
            TimeZone = parsed.GetValue(_timeZone),
        };

    private static DateTime? ParseStart(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        if (ParseTime(text) is { } time)
        {
            return time;
        }

        result.AddError($"--start-time needs a date and a time such as 2024-03-09T14:30:05Z, not '{text}'.");
        return null;
    }
}

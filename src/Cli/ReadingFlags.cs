using System.CommandLine;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Cli;

/// <summary>The options that say how footage is to be read.</summary>
internal sealed class ReadingFlags
{
    private readonly Option<double?> _fps = CommonOptions.Positive(
        "--fps", "F", "Frames a second, for inputs with no times of their own: frame folders, tables, bare streams.");

    private readonly Option<bool> _ignoreTimestamps = new("--ignore-timestamps")
    {
        Description = "Count times from --fps even in inputs that have their own, because those are wrong.",
    };

    private readonly Option<int?> _stream = new Option<int?>("--stream")
    {
        Description = "Which of a file's video streams to read, from 0 (default: the main one).",
        HelpName = "N",
    }.Within(0, 1000);

    private readonly Option<bool> _everyFrame = new("--every-frame")
    {
        Description = "Decode every frame, even where keyframes and packet sizes show that nothing happens.",
    };

    public void AddTo(Command command)
    {
        command.Add(_fps);
        command.Add(_ignoreTimestamps);
        command.Add(_stream);
        command.Add(_everyFrame);
        command.Validators.Add(result =>
        {
            if (result.GetValue(_ignoreTimestamps) && result.GetResult(_fps) is null)
            {
                result.AddError("--ignore-timestamps needs --fps, to give the true frame rate.");
            }
        });
    }

    public T Apply<T>(T options, ParseResult parsed)
        where T : InputOptions => options with
        {
            FrameRate = parsed.GetValue(_fps),
            IgnoreTimestamps = parsed.GetValue(_ignoreTimestamps),
            VideoStream = parsed.GetValue(_stream),
            EveryFrame = parsed.GetValue(_everyFrame),
        };
}

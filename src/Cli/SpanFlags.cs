using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Search;

namespace ChangeDetection.Cli;

/// <summary>
/// The options that say when. Each end is a date, a date and a time, a time of every day, or seconds.
/// </summary>
internal sealed class SpanFlags
{
    private readonly Option<object?> _from =
        End("--from", "From this date, time, time of day, or second of each clip.");
    private readonly Option<object?> _to = End("--to", "Until then. A date counts to its end.");
    private readonly Option<string> _zone =
        RecordingFlags.TimeZone("The zone of these times and those shown (default: the run's).");

    public void AddTo(Command command)
    {
        Array.ForEach<Option>([_from, _to, _zone], command.Add);
        command.Validators.Add(result =>
        {
            if ((Token(result, _from), Token(result, _to)) is (IComparable first and not TimeOnly, { } last)
                && first.GetType() == last.GetType() && first.CompareTo(last) > 0)
            {
                result.AddError("--from is later than --to.");
            }
        });
    }

    public TrackQuery Apply(ParseResult parsed, TrackQuery query)
    {
        var (from, to) = (parsed.GetValue(_from), parsed.GetValue(_to));
        var hours = from is TimeOnly || to is TimeOnly
            ? new Schedule(from as TimeOnly? ?? default, to as TimeOnly? ?? default, [])
            : null;
        return query with
        {
            From = from is DateOnly first ? first.ToDateTime(TimeOnly.MinValue) : from as DateTime?,
            To = to is DateOnly last ? last.ToDateTime(TimeOnly.MaxValue) : to as DateTime?,
            Seconds = (from as double? ?? double.NegativeInfinity, to as double? ?? double.PositiveInfinity),
            Condition = query.Condition with { When = hours },
            TimeZone = parsed.GetValue(_zone),
        };
    }

    private static object? Token(CommandResult result, Option option) =>
        result.GetResult(option)?.Tokens is [var token] ? Parse(token.Value) : null;

    private static object? Parse(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds) ? seconds
        : DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date) && date.Year is > 1900 and < 3000 ? date
        : RecordingFlags.ParseTime(text) ?? (object?)ScheduleText.Time(text);

    private static Option<object?> End(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "TIME",
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            var value = Parse(result.Tokens[0].Value);
            if (value is null)
            {
                result.AddError(
                    $"{name} needs 2024-03-09, 2024-03-09T22:00, 22:00 or seconds, not '{result.Tokens[0].Value}'.");
            }

            return value;
        },
    };
}

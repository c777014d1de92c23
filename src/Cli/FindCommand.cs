using System.CommandLine;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline.Search;

namespace ChangeDetection.Cli;

internal sealed class FindCommand
{
    // After so many, a list by likeness has long been of other things.
    private const int UsualAlike = 20;

    private readonly Argument<string> _folder =
        new("DIR") { Description = "A folder that detect, scan or watch wrote." };
    private readonly Option<string?> _camera = Text("--camera", "NAME", "Only this camera's.");
    private readonly Option<string[]> _labels = new("--label")
    {
        Description = "Only what has this label, such as person. May be given more than once.",
        HelpName = "NAME",
    };

    private readonly Option<string?> _zone = Text("--in", "ZONE", "Only what was in this zone.");
    private readonly Option<string?> _line = Text("--crosses", "LINE", "Only what crossed this line.");
    private readonly Option<string?> _direction =
        Text("--direction", "left|right", "To which side, as seen from the line's first point.")
            .AcceptOnlyFromAmong("left", "right");

    private readonly Option<double?> _least = new Option<double?>("--min-seconds")
    {
        Description = "Only what stayed so long: in the zone, or else in view.",
        HelpName = "S",
    }.Within(0, 1e9);

    private readonly Option<long?> _like = new Option<long?>("--like")
    {
        Description = "List what looks most like this incident's object, the likest first.",
        HelpName = "INCIDENT",
    }.Within(1, long.MaxValue);

    private readonly Option<int?> _limit = new Option<int?>("--limit")
    {
        Description = $"The most tracks to list (default {TrackQuery.UsualLimit}, or {UsualAlike} with --like).",
        HelpName = "N",
    }.Within(1, 1_000_000_000);

    private readonly Option<bool> _newest = new("--newest-first") { Description = "Start with the latest." };
    private readonly Option<string?> _rules =
        RuleFlags.Rules("The file with the zones and lines (default: the run's own).");
    private readonly Option<string?> _clips =
        Text("--clips", "OUT", "Also cut a video of each track, into this folder.");
    private readonly Option<bool> _json = new("--json") { Description = "Print the tracks as JSON." };
    private readonly SpanFlags _span = new();

    public static Command Create()
    {
        var find = new FindCommand();
        var command = new Command(
            "find",
            "Lists what moved, whether or not it raised an alarm.\n"
                + "Example: shapewatch find results --label person --in porch --from 22:00 --to 06:00")
        {
            find._folder, find._camera, find._labels, find._zone, find._line, find._direction, find._least, find._like,
            find._rules, find._limit, find._newest, find._json, find._clips,
        };
        find._span.AddTo(command);
        command.Validators.Add(result =>
        {
            if (result.GetResult(find._direction) is not null && result.GetResult(find._line) is null)
            {
                result.AddError("--direction needs --crosses.");
            }
        });
        command.SetAction(find.Run);
        return command;
    }

    private static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    // An empty list must not pass for an answer, where the question cannot be asked of these results.
    private static void ExplainNothing(TrackIndex index, TrackQuery query, string folder)
    {
        if (query.Condition.Labels.Count > 0 && index.Labels() is var labels && !labels.Any(query.Condition.Allows))
        {
            Terminal.Note(labels.Count > 0
                ? $"The labels in {folder} are {string.Join(", ", labels)}."
                : "No track has a label. A model names things if it was trained with --detector.");
        }

        if (((query.From ?? query.To) is not null || query.Condition.When is not null) && !index.HasClock())
        {
            Terminal.Note(
                "No track has a clock time. Give --from and --to in seconds, or run again with --start-time.");
        }
    }

    private int Run(ParseResult parsed)
    {
        var (folder, query) = (parsed.GetRequiredValue(_folder), Read(parsed));
        if (Directory.Exists(folder) && !ResultFiles.AreIn(folder))
        {
            throw new IOException($"{folder}: holds no results. Give the folder that detect, scan or watch wrote.");
        }

        using var index = TrackIndex.Open(folder, Terminal.Note);
        var found = index.Find(query);
        if (found.Tracks.Count == 0)
        {
            ExplainNothing(index, query, folder);
        }

        var output = new FindOutput(folder, query, found);
        var status =
            parsed.GetValue(_clips) is { } clips ? output.Cut(new TrackClips(folder, index), clips) : ExitStatus.Done;
        output.Print(parsed.GetValue(_json));
        return status;
    }

    private TrackQuery Read(ParseResult parsed) => _span.Apply(parsed, new TrackQuery
    {
        Camera = parsed.GetValue(_camera),
        Condition = new Condition
        {
            Labels = [.. (parsed.GetValue(_labels) ?? [])
                .SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))],
            In = parsed.GetValue(_zone),
            Crosses = parsed.GetValue(_line),
            Direction = parsed.GetValue(_direction) is { } side ? Enum.Parse<Side>(side, ignoreCase: true) : null,
            MinSeconds = parsed.GetValue(_least) ?? 0,
        },
        Rules = parsed.GetValue(_rules) is { } path ? RulesFile.Read(path) : null,
        LikeIncident = parsed.GetValue(_like),
        Limit = parsed.GetValue(_limit) ?? (parsed.GetValue(_like) is null ? TrackQuery.UsualLimit : UsualAlike),
        NewestFirst = parsed.GetValue(_newest),
    });
}

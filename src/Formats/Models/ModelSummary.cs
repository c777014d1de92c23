using System.Text;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Catalogue;
using ChangeDetection.Activity.Marks;
using static System.FormattableString;

namespace ChangeDetection.Formats.Models;

/// <summary>What a user is told of a model. Its fields are those of <c>info --json</c>.</summary>
internal sealed record ModelSummary(
    int FormatVersion,
    int Clips,
    long Frames,
    double Seconds,
    double FrameRate,
    int? Width,
    int? Height,
    double IgnoredShare,
    int Seed,
    double FalseAlarmsPerHour,
    IReadOnlyList<ModelSummary.Activity> Activities,
    IReadOnlyDictionary<string, double> Thresholds,
    IReadOnlyList<string> Warnings,
    RateInterval? ExpectedPerHour,
    int Lightings,
    IReadOnlyList<BlindSpot> CannotRaise,
    IReadOnlyList<ModelSummary.Mark> Marks)
{
    private const int JsonVersion = 1;

    public static ModelSummary Of(StoredModel model)
    {
        var (training, watched) = (model.Training, model.View?.Watched);
        var learned = model.Activities.All.ToDictionary(each => ActivityTypes.Of(each).Name, each => each.Describe());
        return new ModelSummary(
            JsonVersion,
            training.Clips,
            training.Frames,
            Math.Round(training.Seconds, 3),
            Math.Round(training.FrameRate, 3),
            model.View?.Width,
            model.View?.Height,
            watched is null ? 0 : (double)watched.AsSpan().Count((byte)0) / watched.Length,
            training.Seed,
            training.FalseAlarmsPerHour,
            [.. training.Choices.Select(choice =>
                new Activity(
                    choice.Activity, choice.Used, choice.Reason, learned.GetValueOrDefault(choice.Activity) ?? []))],
            model.Thresholds,
            training.Warnings,
            training.ExpectedPerHour,
            model.View?.Lightings().Count ?? 0,
            BlindSpots.Of(training.Choices),
            [.. MarksOf(model.Book)]);
    }

    /// <summary>Everything but the warnings.</summary>
    public string ToText()
    {
        var text = new StringBuilder();
        var kind = Width is null ? "tables of tracks" : $"{Width}x{Height} video";
        Line("Trained on",
            $"{Spoken.Count(Clips, "clip")}, {Spoken.Duration(Seconds)}, {Spoken.Count(Frames, "frame")}");
        Line("Input", Invariant($"{kind} at {FrameRate:0.##} frames a second"));
        if (Lightings > 1)
        {
            Line("Lightings", $"{Lightings}, such as day and night, each with its own empty view");
        }

        if (IgnoredShare > 0)
        {
            Line("Ignored", Invariant($"{IgnoredShare:0.#%} of the view"));
        }

        foreach (var activity in Activities)
        {
            var title = char.ToUpperInvariant(activity.Name[0]) + activity.Name[1..];
            Line(title, $"{(activity.Used ? "on" : "off")}: {activity.Reason}");
            activity.Learned.ToList().ForEach(fact => Line("", fact));
        }

        foreach (var (index, kinds) in CannotRaise.GroupBy(spot => spot.Reason, spot => spot.Kind).Index())
        {
            Line(index == 0 ? "Can't raise" : "", $"{string.Join(", ", kinds)}: {kinds.Key}");
        }

        Line("Threshold", Invariant($"set for {FalseAlarmsPerHour:0.###} false alarms an hour"));
        if (ExpectedPerHour is var (low, high))
        {
            Line("", Invariant($"Expect {low:0.####} to {high:0.####} on footage like this (90% interval)"));
        }

        foreach (var (index, mark) in Marks.Index())
        {
            Line(index == 0 ? "Marks" : "", mark.ToText());
        }

        return text.ToString().TrimEnd();

        void Line(string label, string value) => text.Append(label.PadRight(12)).AppendLine(value);
    }

    private static IEnumerable<Mark> MarksOf(MarkBook book)
    {
        var kinds = book.Exemplars.ToLookup(known => known.Mark, known => known.Kind);
        var unnamed = new Mark(null, null, null, null, null, null, [.. kinds[0].Distinct()]);
        return book.Records
            .Select(each => new Mark(
                each.Source,
                each.Start,
                each.End,
                each.Target?.At,
                each.Target?.X,
                each.Target?.Y,
                [.. kinds[each.Number].Distinct()]))
            .Concat(kinds.Contains(0) ? [unnamed] : []);
    }

    /// <summary>A normal mark, with the columns of its row, and the kinds of alarm that it silences.</summary>
    public sealed record Mark(
        string? Source, double? Start, double? End, double? At, double? X, double? Y, IReadOnlyList<string> Kinds)
    {
        public string ToText()
        {
            var name = string.Concat((Source ?? "").Select(letter => char.IsControl(letter) ? '?' : letter));
            var what = Source is null ? "from an earlier release" : Invariant($"{name}, {Start:0.#} to {End:0.#} s");
            var target = At is null ? "" : Invariant($", the object at {X:0.#},{Y:0.#} at {At:0.#} s");
            return $"{what}{target}: {(Kinds.Count > 0 ? string.Join(", ", Kinds) : "nothing came near an alarm")}";
        }
    }

    /// <param name="Name">Such as "scene".</param>
    /// <param name="Used">Whether the model has it.</param>
    /// <param name="Reason">Why, or why not.</param>
    /// <param name="Learned">What it found to be normal.</param>
    public sealed record Activity(string Name, bool Used, string Reason, IReadOnlyList<string> Learned);
}

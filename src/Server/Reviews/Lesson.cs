using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Updating;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Server.Reviews;

/// <summary>What a mark on an incident would do to its camera's model.</summary>
/// <param name="Change">To the model's book of marks.</param>
/// <param name="Silenced">The incidents that would raise no alarm, or a shorter one.</param>
/// <param name="Notes">What the user should know, such as why nothing would be learned.</param>
internal sealed record Lesson(BookChange Change, IReadOnlyList<SilencedIncident> Silenced, IReadOnlyList<string> Notes)
{
    public static Lesson Empty(string why) => new(BookChange.None, [], [why]);

    /// <summary>Watches the marked footage again.</summary>
    public static Lesson Learn(StoredModel model, ServedIncident incident, bool isNormal, CancellationToken cancel)
    {
        if (incident.Rule is { } rule)
        {
            return Empty($"The rule '{rule}' raised this, so the model has nothing to learn. Change it in Set up.");
        }

        Mark[] marks =
        [
            .. incident.On(incident.Timeline()).Spans.Where(span => Path.Exists(span.Source))
                .Select(
                    span => new Mark(span.Source, span.Start, span.End, isNormal, Line: 1) { Target = span.Target }),
        ];
        if (marks.Length == 0)
        {
            return Empty($"Its footage is no longer at {incident.Stretch.Source}, so the model cannot learn from it.");
        }

        var update = Updater.Update(model, [], OptionsOf(model, incident) with { Marks = marks }, cancel);
        return new Lesson(
            BookChange.Between(model.Book, update.Model.Book),
            update.Silenced,
            [.. update.Errors.Concat(update.Warnings).Select(Reworded), .. isNormal ? Caveats(incident.Options) : []]);
    }

    /// <summary>The same, with what becomes of other incidents when their footage is judged with it.</summary>
    public Lesson TriedOn(StoredModel model, IReadOnlyList<ServedIncident> others, CancellationToken cancel)
    {
        Mark[] stretches = [.. others.Select(other => other.Stretch).Where(stretch => Path.Exists(stretch.Source))];
        if (stretches.Length == 0 || Change.Added.Count == 0)
        {
            return this;
        }

        var taught = model.With(Change.Apply(model.Book));
        var more = Updater.Compare(model, taught, stretches, OptionsOf(model, others[0]), cancel);
        return this with { Silenced = [.. Silenced, .. more] };
    }

    private static UpdateOptions OptionsOf(StoredModel model, ServedIncident incident) => new()
    {
        FrameRate = incident.Options.FrameRate,
        IgnoreTimestamps = incident.Options.IgnoreTimestamps,
        VideoStream = incident.Options.VideoStream,
        Columns = incident.Options.Columns,
        Seed = incident.Options.Seed,
        TimeZone = model.Training.TimeZone,
        Jobs = 1,
    };

    // Footage is judged again by the saved model at its own thresholds, which is not how every run judged it.
    private static IEnumerable<string> Caveats(DetectionOptions run)
    {
        if (run.Moments)
        {
            yield return "The next scan learns this mark again and judges more strictly, so it may silence more.";
        }

        if (run.Sensitivity != 1)
        {
            yield return "These results have another sensitivity than 1, at which the mark is tried here.";
        }
    }

    // An update's warnings speak of the lines of a file of marks.
    private static string Reworded(string warning) =>
        warning.StartsWith("marks: no object", StringComparison.Ordinal)
            ? "Its object was not found when the footage was watched again, so the model learns nothing from it."
        : warning.StartsWith("marks: nothing came near", StringComparison.Ordinal)
            ? "It came nowhere near an alarm when its footage was watched again, so the model learns nothing from it."
        : warning;
}

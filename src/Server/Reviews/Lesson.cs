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

    /// <summary>Watches the marked footage, and that of other incidents to see what becomes of them.</summary>
    public static Lesson Learn(
        StoredModel model, ServedIncident incident, bool isNormal, IEnumerable<ServedIncident> others, CancellationToken cancel)
    {
        if (incident.Rule is { } rule)
        {
            return Empty($"The rule '{rule}' raised this, so the model has nothing to learn. Change it in Set up.");
        }

        Mark[] marks =
        [
            .. incident.On(incident.Timeline()).Spans.Where(span => Path.Exists(span.Source))
                .Select(span => new Mark(span.Source, span.Start, span.End, isNormal, Line: 1) { Target = span.Target }),
        ];
        if (marks.Length == 0)
        {
            return Empty($"Its footage, {incident.Stretch.Source}, is no longer there, so the model cannot learn from it.");
        }

        Mark[] earlier = [.. others.Select(other => other.Stretch).Where(stretch => Path.Exists(stretch.Source))];
        var read = incident.Options;
        var options = new UpdateOptions
        {
            Marks = marks,
            Earlier = earlier.Length > 0 ? earlier : null,
            FrameRate = read.FrameRate,
            IgnoreTimestamps = read.IgnoreTimestamps,
            VideoStream = read.VideoStream,
            Columns = read.Columns,
            Seed = read.Seed,
            TimeZone = model.Training.TimeZone,
            Jobs = 1,
        };
        var update = Updater.Update(model, [], options, cancel);
        return new Lesson(
            BookChange.Between(model.Book, update.Model.Book),
            update.Silenced,
            [.. update.Errors.Concat(update.Warnings).Select(Reworded)]);
    }

    // An update's warnings speak of the lines of a file of marks.
    private static string Reworded(string warning) =>
        warning.StartsWith("marks: no object", StringComparison.Ordinal)
            ? "Its object was not found when the footage was watched again, so the model learns nothing from it."
        : warning.StartsWith("marks: nothing came near", StringComparison.Ordinal)
            ? "It came nowhere near an alarm when its footage was watched again, so the model learns nothing from it."
        : warning;
}

using System.ComponentModel;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Pipeline.Updating;
using ChangeDetection.Server.Evidence;
using ChangeDetection.Server.Library;
using ChangeDetection.Server.Reviews;
using Microsoft.AspNetCore.Routing;

namespace ChangeDetection.Server.Api;

/// <summary>What users say of incidents: that they have seen them, that they are to be kept, and their marks.</summary>
internal static class ReviewEndpoints
{
    private const int UsualCompared = 20;
    private const int MostCompared = 200;

    // In seconds. Judged again from a later start, an alarm may begin a little sooner or later.
    private const double Drift = 2;

    public static void Map(IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("/incidents").WithTags("Review");
        group.MapPatch("/{id}", Amend).WithName("amendIncident")
            .WithSummary("Says that it is reviewed, or to be kept.");
        group.MapPost("/reviewed", ReviewAll).WithName("reviewAll")
            .WithSummary("Says that all that pass are reviewed.");
        group.MapPost("/{id}/mark/preview", Preview).WithName("previewMark")
            .WithSummary("Says what a mark would silence, and changes nothing.");
        group.MapPut("/{id}/mark", Mark).WithName("setMark")
            .WithSummary("Applies a mark to its camera's model, or takes it back.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        var marks = api.MapGroup("/cameras/{name}/marks").WithTags("Review");
        marks.MapGet("", MarksOf).WithName("listMarks").WithSummary("Lists the marks that were taught to its model.");
        marks.MapDelete("/{id}", TakeBack).WithName("deleteMark")
            .WithSummary("Takes one back, even if its incident has gone.");
    }

    private static async Task<IncidentEndpoints.OneIncident> Amend(
        ServedFolder folder, string id, Amendment change, CancellationToken cancel)
    {
        var incident = folder.Library.Find(id);
        if (change.Kept is { } isKept && incident is WatchedIncident watched)
        {
            Retention.Keep(watched.Folder, isKept);
        }

        folder.Reviews.Change(
            [incident.Id],
            now => now with { IsReviewed = change.Reviewed ?? now.IsReviewed, IsKept = change.Kept ?? now.IsKept });
        if (change.Kept == true && incident is WatchedIncident { IsOpen: false } ended)
        {
            await folder.Filming.Run(() => OriginalFootage.Secure(ended), cancel);
        }

        return new(ListedIncident.Of(incident, folder.Reviews));
    }

    private static Reviewed ReviewAll(ServedFolder folder, [AsParameters] IncidentFilter filter, Sweep sweep)
    {
        var unreviewed = filter with { Reviewed = false };
        string[] ids =
        [
            .. folder.Library.Now.Newest.Where(
                each => !(each.Arrival > sweep.Version) && unreviewed.Passes(each, folder.Reviews))
                .Select(each => each.Id),
        ];
        folder.Reviews.Change(ids, now => now with { IsReviewed = true });
        return new Reviewed(ids.Length);
    }

    private static async Task<MarkPreview> Preview(
        ServedFolder folder, string id, Question question, CancellationToken cancel)
    {
        var (incident, mark) = (folder.Library.Find(id), Checked(question.Mark));
        var most = question.Compare is < 0 or > MostCompared
            ? throw RefusalException.Wrong($"'compare' is from 0 to {MostCompared}.")
            : question.Compare;
        var others = Array.FindAll(
            folder.Library.Now.Newest,
            other => other.Camera == incident.Camera && other is { Number: not null, Rule: null, IsOpen: false }
                && other != incident && folder.Reviews[other.Id].Mark != Teacher.Normal);

        // An abnormal mark silences nothing.
        most = mark == Teacher.Normal ? most : 0;
        List<ServedIncident> compared =
            [.. others.OrderByDescending(other => other.Kind == incident.Kind)
                .Where(other => Path.Exists(other.Stretch.Source)).Skip(question.Skip).Take(most)];
        var lesson = await folder.Teaching.Run(() => folder.Teacher.Preview(incident, mark, compared, cancel), cancel);
        var silenced = lesson.Silenced.Select(each => (Found: Match(each, others.Prepend(incident)), each.Left))
            .Where(each => each.Found is not null).DistinctBy(each => each.Found)
            .Select(each => new Silence(ListedIncident.Of(each.Found!, folder.Reviews), Partly: each.Left > 0));
        return new MarkPreview(
            [.. silenced],
            compared.Count,
            others.Length,
            lesson.Change.Added.Any(part => part.Exemplars.Count > 0),
            lesson.Change.Removed.Count,
            folder.Cameras.ModelOf(incident.Camera),
            lesson.Notes);
    }

    private static ServedIncident? Match(SilencedIncident silenced, IEnumerable<ServedIncident> known) => known
        .Where(each => silenced.Start >= each.Start - Drift && silenced.Start <= each.Start + each.Duration + Drift
            && each.Stretch.Source == silenced.Source)
        .MinBy(each => Math.Abs(each.Start - silenced.Start));

    private static Task<IncidentEndpoints.OneIncident> Mark(
        ServedFolder folder, string id, Marking marking, CancellationToken cancel)
    {
        var (incident, mark) = (folder.Library.Find(id), marking.Mark is null ? null : Checked(marking.Mark));

        // Once it is confirmed, a mark is applied even if the page is closed.
        return folder.Teaching.Run(
            () =>
            {
                if (mark is null)
                {
                    folder.Teacher.Unmark(incident.Id, incident.Camera, marking.Replaces);
                }
                else
                {
                    folder.Teacher.Mark(incident, mark, marking.Replaces);
                }

                return new IncidentEndpoints.OneIncident(ListedIncident.Of(incident, folder.Reviews));
            },
            CancellationToken.None).WaitAsync(cancel);
    }

    private static MarkList MarksOf(ServedFolder folder, string name) => new(
    [
        .. folder.Reviews.All.Where(each => each.Value.Mark is not null && each.Value.Teaching?.Camera == name)
            .Select(each => new TaughtMark(each.Key, each.Value.Mark!, each.Value.Teaching!.Subject))
            .OrderBy(each => each.Subject, StringComparer.Ordinal),
    ]);

    private static Task<MarkList> TakeBack(ServedFolder folder, string name, string id) => folder.Teaching.Run(
        () =>
        {
            var known = MarksOf(folder, name).Marks.FirstOrDefault(each => each.Id == id)
                ?? throw RefusalException.Missing("There is no such mark. It may have been taken back already.");
            folder.Teacher.Unmark(id, name, known.Mark);
            return MarksOf(folder, name);
        },
        CancellationToken.None);

    private static string Checked(string mark) =>
        mark is Teacher.Normal or Teacher.Abnormal
            ? mark
            : throw RefusalException.Wrong("'mark' is normal or abnormal.");

    internal sealed record Amendment(bool? Reviewed = null, bool? Kept = null);

    internal sealed record Sweep(
        [property: Description("A list's version. Incidents that have come since are left as they are.")]
        long? Version = null);

    internal sealed record Reviewed(int Count) : Answer;

    internal sealed record Question(
        [property: Description("normal or abnormal.")] string Mark,
        [property: Description("How many of the camera's other incidents to judge again, the same kind first.")]
        int Compare = UsualCompared,
        [property: Description("How many of those to pass over, for asking a few at a time.")] int Skip = 0);

    internal sealed record Marking(
        [property: Description("normal, abnormal, or null to take the mark back.")] string? Mark,
        [property: Description("The mark that it has now. If it has another, nothing changes.")]
        string? Replaces = null);

    internal sealed record MarkPreview(
        [property: Description("With the marked incident itself, if it would be silenced.")]
        IReadOnlyList<Silence> Silenced,
        [property: Description("How many other incidents were judged again.")] int Compared,
        [property: Description("How many others the camera has.")] int Others,
        [property: Description("Whether the model would gain something that is normal.")] bool Learns,
        [property: Description("How many earlier normal marks would be weakened or taken back.")] int Weakens,
        string? Model,
        IReadOnlyList<string> Notes) : Answer;

    internal sealed record MarkList(IReadOnlyList<TaughtMark> Marks) : Answer;

    internal sealed record TaughtMark(string Id, string Mark, string Subject);

    internal sealed record Silence(ListedIncident Incident, bool Partly);
}

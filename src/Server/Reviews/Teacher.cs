using System.Text.Json;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Learning;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Server.Reviews;

/// <summary>
/// Applies users' marks to their cameras' models, and takes them back. A mark is stored before its model is written,
/// so the next start can finish what a kill interrupted. One thread at a time may use it.
/// </summary>
internal sealed class Teacher(CameraRoster cameras, ReviewStore reviews, Action<string> warn)
{
    public const string Normal = "normal";
    public const string Abnormal = "abnormal";

    private const string NoModel =
        "This camera's model was not found, so the mark is only noted. Start serve with --model to teach it.";

    // A mark is usually confirmed just after it was previewed.
    private (string Key, Lesson Lesson)? _latest;

    /// <summary>Writes the models whose marks were stored just before a kill.</summary>
    public void FinishInterrupted()
    {
        foreach (var (id, verdict) in reviews.All.Where(each => each.Value.Teaching?.Replaced is not null).ToList())
        {
            try
            {
                if (cameras.ModelOf(verdict.Teaching!.Camera) is { } path)
                {
                    using var held = UpdateLock.Take(path);
                    Write(path, ModelFile.Read(path), verdict.Teaching);
                    Settle(id);
                }
            }
            catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
            {
                warn($"the mark on incident {id} has not reached its model yet: {error.Message}");
            }
        }
    }

    /// <summary>What a mark would do, in place of any that the incident has. Nothing is changed.</summary>
    public Lesson Preview(
        ServedIncident incident, string mark, IReadOnlyList<ServedIncident> others, CancellationToken cancel)
    {
        if (cameras.ModelOf(incident.Camera) is not { } path)
        {
            return Lesson.Empty(NoModel);
        }

        var model = Unmarked(ModelFile.Read(path), incident);
        return Learn(model, incident, mark, cancel).TriedOn(model, others, cancel);
    }

    /// <summary>Gives an incident a mark, in place of the one that the user believes it to have.</summary>
    public void Mark(ServedIncident incident, string mark, string? seen)
    {
        var when = incident.StartTime is { } time
            ? ClockText.Spoken(time, incident.Zone)
            : FormattableString.Invariant($"{incident.Clip} at {incident.Start:0.0} s");
        Replace(incident.Id, incident.Camera, mark, seen, model =>
            new(incident.Camera, Learn(Unmarked(model, incident), incident, mark, CancellationToken.None).Change)
            {
                Subject = $"{incident.Reason} · {when}",
            });
    }

    /// <summary>Takes a mark back, whether its incident is still there or not.</summary>
    public void Unmark(string id, string camera, string? seen) =>
        Replace(id, camera, null, seen, _ => new Teaching(camera, BookChange.None));

    private void Replace(string id, string camera, string? mark, string? seen, Func<StoredModel, Teaching> teach)
    {
        var path = cameras.ModelOf(camera);
        using var held = path is null ? null : UpdateLock.Take(path);
        reviews.Refresh();
        var (earlier, model) = (reviews[id], path is null ? null : ModelFile.Read(path));
        RequireSeen(earlier);
        if (model is null && earlier.Teaching is not null)
        {
            throw RefusalException.Conflict("The model that has its mark is gone, so the mark cannot be changed.");
        }

        var replaced = earlier.Teaching?.Change ?? BookChange.None;
        var teaching = model is null ? null : teach(model) with { Replaced = replaced };
        reviews.Change([id], now => RequireSeen(now) with { Mark = mark, IsReviewed = true, Teaching = teaching });
        if (teaching is null)
        {
            return;
        }

        try
        {
            Write(path!, model!, teaching);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            reviews.Change([id], now => now with { Mark = earlier.Mark, Teaching = earlier.Teaching });
            throw;
        }

        Settle(id);

        Verdict RequireSeen(Verdict now) => now.Mark == seen ? now : throw RefusalException.Conflict(
            $"This incident is now {(now.Mark is null ? "unmarked" : $"marked {now.Mark}")}, by another page or user.");
    }

    private StoredModel Unmarked(StoredModel model, ServedIncident incident) =>
        model.With((reviews[incident.Id].Teaching?.Change ?? BookChange.None).Undo(model.Book));

    private Lesson Learn(StoredModel model, ServedIncident incident, string mark, CancellationToken cancel)
    {
        if (incident.IsOpen)
        {
            throw RefusalException.Conflict("This incident is still going on. Mark it when it has ended.");
        }

        var key = Digest.Of(incident.Id, mark, Digest.Of(ModelFile.ToBytes(model)));
        if (_latest?.Key != key)
        {
            _latest = (key, Lesson.Learn(model, incident, mark == Normal, cancel));
        }

        return _latest.Value.Lesson;
    }

    private void Write(string path, StoredModel model, Teaching teaching)
    {
        var book = teaching.Change.Apply(teaching.Replaced!.Undo(model.Book));
        if (JsonSerializer.Serialize(book) == JsonSerializer.Serialize(model.Book))
        {
            return;
        }

        // A watch that goes on learning would otherwise set its own model aside as a stranger's.
        if (LearnedFile.IsAsSaved(path))
        {
            LearnedFile.Write(path, model.With(book), warn);
        }
        else
        {
            ModelFile.Write(path, model.With(book));
        }
    }

    private void Settle(string id)
    {
        var undone = reviews[id].Teaching!.Replaced!;
        var affected = reviews.All.Where(each => each.Key != id && each.Value.Teaching?.Change.Removed.Count > 0);
        if (undone.Added.Count > 0)
        {
            reviews.Change(
                [.. affected.Select(each => each.Key)],
                now => now with { Teaching = now.Teaching! with { Change = now.Teaching.Change.Forgetting(undone) } });
        }

        reviews.Change(
            [id], now => now with { Teaching = now.Mark is null ? null : now.Teaching! with { Replaced = null } });
    }
}

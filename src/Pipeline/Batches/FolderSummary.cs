using ChangeDetection.Activity;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>
/// Writes the lists and the report of an output folder, with the results of every run into it. Runs take turns at
/// this, so the last to end sees all the others.
/// </summary>
internal static class FolderSummary
{
    /// <summary>Writes events.csv and incidents.csv, with the batch's rows after those of other runs.</summary>
    /// <param name="root">The output folder.</param>
    /// <param name="batch">What this run found.</param>
    /// <param name="byScore">Whether to list the incidents by their peak score instead.</param>
    /// <param name="tell">Told of results that are left out.</param>
    public static void WriteLists(string root, Batch batch, bool byScore = false, Action<string>? tell = null)
    {
        using var turn = TakeTurn(root, default);
        var catalogue = Catalogue.In(root);
        var earlier = EarlierResults.In(root, catalogue, NamesOf(batch, root));
        var all = new Batch([.. earlier.Recordings.Select(each => each.Result), .. batch.Recordings], [], 0);
        var joined = all.Recordings.Where(recording => recording.Clips.Count > 1)
            .Select(recording => recording.Clips.ToDictionary(clip => clip.Result.NameIn(root), clip => clip.Offset));
        (catalogue with { Recordings = [.. joined] }).Save(root);
        EventList.Write(root, all.Clips);
        IncidentList.Write(root, byScore ? all.Incidents.OrderByDescending(found => found.PeakScore) : all.Incidents);
        if (earlier.Unlisted > 0)
        {
            tell?.Invoke($"The lists leave out {Spoken.Count(earlier.Unlisted, "clip")} in {root} "
                + "that another run has not finished, or that lost a file.");
        }
    }

    /// <summary>Writes report.html, and returns its path.</summary>
    public static string WriteReport(
        Batch batch, IReadOnlyList<ReportCamera> cameras, ReportRun run, CancellationToken cancel)
    {
        using var turn = TakeTurn(run.Root, cancel);
        var catalogue = Catalogue.In(run.Root);
        var all = cameras.ToList();
        var digests = all.ConvertAll(camera => Receipt.In(camera.Recordings[0].Clips[0].Result.Folder)?.Recipe.Model);
        foreach (var (camera, digest) in all.Zip(digests).Where(each => each.Second is not null))
        {
            catalogue.Models[digest!] = new() { Camera = camera.Name, Path = FullPath(camera.ModelPath) };
        }

        catalogue.Save(run.Root);
        var earlier = EarlierResults.In(run.Root, catalogue, NamesOf(batch, run.Root)).Recordings;
        foreach (var group in earlier.GroupBy(each => each.Recipe.Model))
        {
            var judge = catalogue.Models.GetValueOrDefault(group.Key) ?? new();
            var place = digests.IndexOf(group.Key) is >= 0 and var same ? same
                : all.FindIndex(camera => judge.Path is not null && FullPath(camera.ModelPath) == judge.Path);
            var model = place >= 0 ? all[place].Model : TryRead(judge.Path);
            RecordingResult[] results =
                [.. group.Select(each => WithCaveats(each.Result, each.Recipe, run, hasModel: model is not null))];
            if (place >= 0)
            {
                all[place] = all[place] with { Recordings = [.. results, .. all[place].Recordings] };
            }
            else
            {
                all.Add(new ReportCamera(judge.Camera, model ?? all[0].Model, judge.Path, results));
            }
        }

        List<MediaChoice> media = [run.Media, .. earlier.Select(each => each.Recipe.Options.Media)];
        var any = new MediaChoice(
            media.Any(each => each.Overlay), media.Any(each => each.Clips), media.Any(each => each.Thumbnails));
        return ReportFile.Write(all, run with { Media = any }, cancel);
    }

    private static UpdateLock TakeTurn(string root, CancellationToken cancel) =>
        UpdateLock.Take(Path.Combine(root, Catalogue.Name), cancel: cancel);

    private static HashSet<string> NamesOf(Batch batch, string root) =>
        [.. batch.Clips.Select(clip => clip.Folder).Concat(batch.Failed).Select(f => EarlierResults.NameOf(f, root))];

    private static string? FullPath(string? path) => path is null ? null : Path.GetFullPath(path);

    private static StoredModel? TryRead(string? path)
    {
        try
        {
            return path is null ? null : ModelFile.Read(path);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // Says where the page, which is drawn for this run, does not hold for another run's recording.
    private static RecordingResult WithCaveats(RecordingResult recording, Recipe recipe, ReportRun run, bool hasModel)
    {
        var (first, sensitivity) = (recording.Clips[0], recipe.Options.Sensitivity);
        List<string> warnings = [.. first.Result.Warnings];
        if (sensitivity != run.Sensitivity)
        {
            warnings.Add(FormattableString.Invariant($"another run scored it with --sensitivity {sensitivity}"));
        }

        if (!hasModel)
        {
            warnings.Add("another run's model scored it and was not found, so the page shows this run's model");
        }

        return new([first with { Result = first.Result with { Warnings = warnings } }, .. recording.Clips.Skip(1)]);
    }
}

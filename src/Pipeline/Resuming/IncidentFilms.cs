using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Results;
using ChangeDetection.Review.Clips;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>Cuts each incident's clip from the passages that were filmed with its recording's files.</summary>
internal static class IncidentFilms
{
    /// <summary>For a file that is a recording by itself, in its draft. Its passages are then of no more use.</summary>
    public static ClipTrace CutAlone(ClipResult result, ClipTrace trace, CancellationToken cancel)
    {
        if (trace.Passages.Count == 0)
        {
            return trace;
        }

        var sources = trace.Passages.Select(passage => IncidentFilm.Source.Of(passage, result.Folder, 0)).ToList();
        foreach (var film in RecordingResult.Of(result).Incidents.Select(found => new IncidentFilm(found, sources)))
        {
            film.Write(Path.Combine(result.Folder, film.Name), cancel);
        }

        Directory.Delete(Path.Combine(result.Folder, Passage.FolderName), recursive: true);
        return trace with { Passages = [] };
    }

    /// <summary>
    /// Brings the clips in one file's folder up to date. An incident grows when later files arrive, and its clip is
    /// then cut again.
    /// </summary>
    /// <param name="receipt">The file's.</param>
    /// <param name="films">Of the incidents that begin in it.</param>
    /// <param name="identify">Names what a passage was filmed from, by its path.</param>
    /// <param name="root">The output folder.</param>
    /// <param name="cancel">Stops the work.</param>
    public static void Update(
        Receipt receipt,
        IReadOnlyList<IncidentFilm> films,
        Func<string, string> identify,
        string root,
        CancellationToken cancel)
    {
        var folder = receipt.Result.Folder;
        var wanted = films.ToDictionary(film => film.Name, Signature);
        if (wanted.Count == receipt.Films.Count && !wanted.Except(receipt.Films).Any())
        {
            return;
        }

        string[] kept = [.. Manifest.In(folder).Except(receipt.Films.Keys), .. wanted.Keys];
        Manifest.RemoveAllBut(kept, folder);
        PendingFile.Write(Path.Combine(folder, Manifest.Name), file => file.Write(Manifest.ToBytes(kept)));
        foreach (var film in films.Where(film => receipt.Films.GetValueOrDefault(film.Name) != wanted[film.Name]))
        {
            using var workspace = new Workspace(root);
            var draft = Path.Combine(workspace.Folder, Path.GetFileName(film.Name));
            film.Write(draft, cancel);
            PendingFile.FlushToDisk(draft);
            File.Move(draft, Path.Combine(folder, film.Name), overwrite: true);
        }

        (receipt with { Films = wanted }).Amend(wanted.Keys, receipt.Films.Keys);

        string Signature(IncidentFilm film) => Digest.Of(
        [
            .. film.Sources.Select(source => Invariant($"{identify(source.Path)} {source.From:0.000}")),
            .. film.Spans.Select(span => Invariant($"{span.From:0.000} {span.To:0.000}")),
        ]);
    }
}

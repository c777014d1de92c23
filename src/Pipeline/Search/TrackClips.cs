using ChangeDetection.Activity;
using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Evaluation;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Search;

/// <summary>Cuts a video of each track that a search has found, from the footage that it was seen in.</summary>
/// <param name="root">The output folder that was searched.</param>
/// <param name="index">Its index.</param>
internal sealed class TrackClips(string root, TrackIndex index)
{
    // In seconds, before and after what was asked for.
    private const double Margin = 2;

    // Keeps a file's name within what file systems allow.
    private const int LongestName = 80;

    private readonly Dictionary<string, IReadOnlyList<IndexedFile>> _series = [];

    /// <summary>Returns the video's path. It is named for the track, so cutting it again replaces it.</summary>
    /// <exception cref="IOException">There is no footage of it.</exception>
    public string Cut(FoundTrack track, string folder, CancellationToken cancel)
    {
        var name = track.Clip is { } clip
            ? Invariant($"{clip}-{track.Start:00000.0}s")
            : Invariant($"{track.Camera}-{track.StartTime:yyyyMMdd'T'HHmmss'Z'}");
        name = string.Concat(name.TakeLast(LongestName).Select(c => char.IsLetterOrDigit(c) ? c : '-')).Trim('-');
        var output = Path.Combine(folder, Invariant($"{name}-id{track.Id}{IncidentFilm.Extension}"));
        if (track.Clip is not null)
        {
            TrackFilm.Write(output, track.File.View is null ? [] : track.Path, Parts(track), cancel);
            return output;
        }

        var saved = track.Incidents
            .Select(number => Path.Combine(root, ResultFiles.IncidentsFolder, Invariant($"{number:D6}"), "clip.mp4"))
            .FirstOrDefault(File.Exists) ?? throw new IOException("a watch keeps video of its incidents only");
        Directory.CreateDirectory(folder);
        File.Copy(saved, output, overwrite: true);
        return output;
    }

    // A track may run on through several files of its recording.
    private List<(Footage Footage, List<(Snapshot Frame, double Time)> Frames)> Parts(FoundTrack track)
    {
        var (from, to) = (track.Visits[0].Start - Margin, track.Visits[^1].End + Margin);
        var files = _series.GetValueOrDefault(track.File.Series)
            ?? (_series[track.File.Series] = index.Series(track.File.Series));
        var parts = new List<(Footage, List<(Snapshot, double)>)>();
        foreach (var (i, file) in files.Index())
        {
            var offset = file.Offset - track.File.Offset;
            if (offset > to || (i + 1 < files.Count && files[i + 1].Offset - track.File.Offset <= from))
            {
                continue;
            }

            var results = Path.Combine(root, file.Clip!);
            var frames = ResultsFolder.ReadScores(Path.Combine(results, ScoresFile.Name), file.Clip!).Times
                .Select((time, frame) => (Frame: new Snapshot(frame, time, []), Time: offset + time))
                .Where(each => each.Time >= from && each.Time <= to).ToList();
            parts.AddRange(frames.Count > 0 ? [(Open(file, results), frames)] : []);
        }

        return parts.Count > 0 ? parts : throw new IOException("its clip's scores do not reach it");
    }

    private static Footage Open(IndexedFile file, string results) =>
        file.Source is not { } source || !Path.Exists(source)
            ? throw new IOException($"{file.Source}: is no longer there")
        : Input.At(source).IsTable ? throw new IOException("a table has no pictures")
        : Footage.Open(source, Receipt.In(results)?.Recipe.Options.Reading ?? new ReadingOptions());
}

using ChangeDetection.Media.Video;
using ChangeDetection.Server.Library;
using static System.FormattableString;

namespace ChangeDetection.Server.Evidence;

/// <summary>Copies an incident's pictures and sound as the camera coded them.</summary>
internal static class OriginalFootage
{
    private const string Stem = "original";

    // In seconds. A copy plays from a keyframe, and without an index FFmpeg cannot go back to find one.
    private const double KeyframeReach = 15;

    /// <summary>Returns the footage that was read, and what a reader of the copy should know of it.</summary>
    public static (IReadOnlyList<FootagePart> Sources, string Note) Copy(ServedIncident incident, string folder)
    {
        if (incident is not WatchedIncident watched)
        {
            var parts = FootageFilm.Present(incident);
            return (parts, Cut(parts, incident.Options.Reading, folder));
        }

        if (watched.OriginalFile is var kept && File.Exists(kept))
        {
            return ([], Cut([new(kept, 0, double.PositiveInfinity)], new(), folder));
        }

        if (watched.Sources() is [_, ..] sources && sources.All(part => File.Exists(part.Path)))
        {
            return (sources, Cut(sources, new(), folder));
        }

        File.Copy(FootageFilm.Present(incident)[0].Path, Path.Combine(folder, "watch-clip.mp4"));
        return ([], "There is no original: " + (watched.Sources().Count > 0
            ? "the recorder has deleted its files."
            : "the stream was watched without --keep-original.")
            + " watch-clip.mp4 is the clip that the watch encoded, unchanged. It has no boxes and no sound.");
    }

    /// <summary>Saves a live incident's original in its own folder, so that it outlasts the recorder's files.</summary>
    /// <returns>Whether it is there now.</returns>
    public static bool Secure(WatchedIncident incident)
    {
        var target = incident.OriginalFile;
        return File.Exists(target)
            || (incident.Sources() is [_, ..] sources
                && sources.All(part => File.Exists(part.Path))
                && TryJoin(sources, new(), target));
    }

    private static string Cut(IReadOnlyList<FootagePart> parts, ReadingOptions reading, string folder)
    {
        var extension = Path.GetExtension(parts[0].Path).ToLowerInvariant();
        var name = Stem + (extension is ".mp4" or ".mov" or ".avi" ? extension : ".mkv");
        if (Footage.Open(parts[0].Path, reading).Info.Codec is not null
            && TryJoin(parts, reading, Path.Combine(folder, name)))
        {
            return $"{name} holds the camera's own packets of video and sound, from a keyframe before the incident.";
        }

        // A bare stream has no times to cut by, and a folder of frames needs no cutting.
        foreach (var (index, part) in parts.Index())
        {
            var target = Directory.CreateDirectory(Path.Combine(folder, Stem, Invariant($"{index + 1}"))).FullName;
            FilesOf(part, reading).ToList()
                .ForEach(file => File.Copy(file, Path.Combine(target, Path.GetFileName(file))));
        }

        return $"{Stem}/ holds the files that show the incident, whole and unchanged.";
    }

    private static IEnumerable<string> FilesOf(FootagePart part, ReadingOptions reading) =>
        Footage.Open(part.Path, reading).Info switch
        {
            { Fragments: { } set } => [set.Header, .. set.Parts],
            { Codec: null, FrameRate: var rate } =>
                FrameFolder.List(part.Path).Where((_, i) => i >= part.From * rate && i <= part.To * rate),
            _ => [part.Path],
        };

    private static bool TryJoin(IReadOnlyList<FootagePart> parts, ReadingOptions reading, string target)
    {
        var work =
            Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName(target)!, $".cutting-{Guid.NewGuid():N}"));
        try
        {
            var extension = Path.GetExtension(target);
            string[] pieces = [.. parts.Select((_, i) => Path.Combine(work.FullName, Invariant($"{i}{extension}")))];
            var (list, whole) = (Path.Combine(work.FullName, "list"), Path.Combine(work.FullName, $"whole{extension}"));
            File.WriteAllLines(list, pieces.Select(piece => $"file {Path.GetFileName(piece)}"));
            if (!parts.Zip(pieces).All(each => TryCut(each.First, reading, each.Second))
                || (pieces.Length > 1
                    && !TryCopy(["-f", "concat", "-auto_convert", "0", "-i", Ffmpeg.Url(list)], whole)))
            {
                return false;
            }

            File.Move(pieces.Length > 1 ? whole : pieces[0], target);
            return true;
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private static bool TryCut(FootagePart part, ReadingOptions reading, string target)
    {
        var footage = Footage.Open(part.Path, reading);
        var from = footage.CanJump ? part.From : part.From - KeyframeReach;
        string[] start = from > 0 ? ["-ss", Invariant($"{from + footage.Info.Delay:0.000}")] : [];

        // Frames are stored out of order, so the last that is wanted may need some that come after it.
        var length = part.To + 1 - Math.Max(0, from) + (from > 0 ? 0 : footage.Info.Delay);
        string[] end = double.IsFinite(length) ? ["-t", Invariant($"{length:0.000}")] : [];
        return footage.Info is { HasTimestamps: true, Fragments: null }
            && TryCopy([.. start, .. Ffmpeg.Input(part.Path), .. end], target, footage.Info.Stream);
    }

    private static bool TryCopy(string[] input, string target, int stream = 0) => Ffmpeg.Run(
        "ffmpeg",
        [
            "-nostdin", "-v", "error", .. input, "-map", Invariant($"0:v:{stream}"), "-map", "0:a?", "-c", "copy",
            "-avoid_negative_ts", "make_zero", Ffmpeg.Url(target),
        ]) is { Status: 0, Errors: var errors }
        && !errors.Contains("Error writing", StringComparison.Ordinal)
        && !errors.Contains("No space left", StringComparison.Ordinal);
}

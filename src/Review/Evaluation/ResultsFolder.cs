using ChangeDetection.Activity;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Review.Evaluation;

/// <summary>Reads back what <c>detect</c> wrote: every scores.csv under a folder, and the events beside it.</summary>
internal static class ResultsFolder
{
    private const int NewestEventsFormat = 1;

    private static readonly Column[] Required = [new("frame"), new("time"), new("score"), new("alarm")];
    private static readonly string[] Statistics = ["ell", "ol", "te", "burst"];
    private static readonly string[] OutputMarks = [IncidentLedger.Name, IncidentList.Name];

    public static List<ScoredClip> Read(string folder, ICollection<string> warnings)
    {
        if (!Directory.Exists(folder))
        {
            throw new IOException($"{folder}: is not a folder. Give the folder that 'detect -o' wrote.");
        }

        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            AttributesToSkip = FileAttributes.None,
        };
        var clips = Directory.EnumerateFiles(folder, "scores.csv", search)
            .Select(path => (Path: path, Name: ClipName(folder, path)))

            // Results still being written, or left by a run that was killed, are under such a name.
            .Where(file => !file.Name.Contains(".shapewatch-", StringComparison.Ordinal))
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select(file => WithEvents(ReadScores(file.Path, file.Name), file.Path, warnings))
            .ToList();
        return clips.Count > 0
            ? clips
            : throw new IOException($"{folder}: holds no scores.csv. Give the folder that 'detect -o' wrote.");
    }

    private static string ClipName(string folder, string scoresPath)
    {
        var parent = new FileInfo(scoresPath).Directory!;
        var relative = Path.GetRelativePath(folder, parent.FullName);
        return relative == "." ? parent.Name : relative.Replace(Path.DirectorySeparatorChar, '/');
    }

    public static ScoredClip ReadScores(string path, string name)
    {
        using var table = Table.Open(path, Required);
        var at = Array.ConvertAll(Required, table.Require);
        var statistics = Statistics
            .Select(key => (Key: key, Column: table.Find(new Column(key)), Values: new List<double>()))
            .Where(statistic => statistic.Column >= 0)
            .ToList();
        var rows = new List<(int Frame, double Time, double Score, bool Alarm)>();
        while (table.Read())
        {
            var alarm = table.Number(at[3]) is var flag and (0 or 1) ? flag : throw table.Error(at[3], "is not 0 or 1");
            rows.Add((table.WholeNumber(at[0]), table.Number(at[1]), table.Number(at[2]), alarm == 1));
            statistics.ForEach(statistic => statistic.Values.Add(table.Number(statistic.Column)));
        }

        int[] order = [.. Enumerable.Range(0, rows.Count).OrderBy(row => rows[row].Frame)];
        var gap = Enumerable.Range(0, rows.Count).FirstOrDefault(frame => rows[order[frame]].Frame != frame, -1);
        if (gap >= 0)
        {
            throw new InvalidDataException($"{path}: frames must count from 0 with none missing or repeated, but "
                + $"frame {rows[order[gap]].Frame} comes where {gap} should.");
        }

        T[] InOrder<T>(Converter<int, T> value) => Array.ConvertAll(order, value);
        return new ScoredClip(
            name, InOrder(row => rows[row].Time), InOrder(row => rows[row].Score), InOrder(row => rows[row].Alarm))
        {
            Statistics = statistics.ToDictionary(column => column.Key, column => InOrder(row => column.Values[row])),
        };
    }

    private static ScoredClip WithEvents(ScoredClip clip, string scoresPath, ICollection<string> warnings)
    {
        var path = Path.Combine(Path.GetDirectoryName(scoresPath)!, "events.json");
        if (!File.Exists(path))
        {
            warnings.Add($"{path}: is missing, so each run of frames in alarm counts as an event with no boxes.");
            return clip;
        }

        var file = JsonText.Read(path);
        if (file["formatVersion"].WholeNumber() > NewestEventsFormat)
        {
            throw file.Error("was written by a newer shapewatch, in a format that this one does not know");
        }

        if (file.Find("frames")?.WholeNumber() is { } frames && frames != clip.Scores.Length)
        {
            throw file.Error($"is for {frames} frames, but scores.csv beside it has {clip.Scores.Length}");
        }

        var events = file["events"].Items();
        var output = OutputFolderOf(path);
        return clip with
        {
            Events = Array.ConvertAll(
                events, alarm => new FrameRange(alarm["firstFrame"].WholeNumber(), alarm["lastFrame"].WholeNumber())),
            Incidents = Array.ConvertAll(
                events, alarm => alarm.Find("incident")?.WholeNumber() is { } number ? $"{output}/{number}" : null),
            Boxes = [.. events.SelectMany(alarm => alarm.Find("boxes")?.Items() ?? []).Select(ReadBox)],
        };
    }

    // Incidents are numbered within one output folder, and several of those may be evaluated together.
    private static string OutputFolderOf(string path)
    {
        var folder = new FileInfo(path).Directory?.Parent;
        while (folder is not null
            && !Array.Exists(OutputMarks, name => File.Exists(Path.Combine(folder.FullName, name))))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? "";
    }

    private static FrameBox ReadBox(JsonField box) => new(
        box["frame"].WholeNumber(),
        new Box(box["x"].Number(), box["y"].Number(), box["width"].Number(), box["height"].Number()));
}

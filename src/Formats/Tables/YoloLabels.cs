using System.Globalization;
using System.Text.RegularExpressions;

namespace ChangeDetection.Formats.Tables;

/// <summary>
/// One video's labels as Ultralytics saves them: NAME_N.txt for each frame N in which something was seen, with rows of
/// class, centre and size as fractions of the view, then any confidence, then any id. The first file stands for all.
/// </summary>
/// <param name="Name">The video's; empty if the files' names are only numbers.</param>
/// <param name="Files">In order, with the number in each one's name.</param>
internal sealed partial record YoloLabels(string Name, IReadOnlyList<(string Path, int Number)> Files)
{
    // The files do not give the view's size, so coordinates are thousandths of its width and of its height.
    private const double Scale = 1000;

    private const int BoxFields = 5;

    // A line for each class, in order, as labelling tools write it. Without one, a label is the class's number.
    private const string ClassNames = "classes.txt";

    // A folder's first files may be empty, as those of background pictures are.
    private const int FilesTried = 20;

    /// <summary>The whole view, in the units of its rows.</summary>
    public static Box View => new(0, 0, Scale, Scale);

    /// <summary>Where the names of its classes are, if anywhere.</summary>
    public string NamesPath => Path.Combine(Path.GetDirectoryName(Files[0].Path) ?? "", ClassNames);

    public static IReadOnlyList<YoloLabels> In(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*.txt", new EnumerationOptions())
            .Select(path => (Path: path, Match: Numbered().Match(Path.GetFileName(path))))
            .Where(file => file.Match.Success)
            .GroupBy(
                file => file.Match.Groups[1].Value,
                file => (file.Path, Number: int.Parse(file.Match.Groups[2].ValueSpan, CultureInfo.InvariantCulture)))
            .Select(set => new YoloLabels(set.Key.TrimEnd('_', '-', '.', ' '), [.. set.OrderBy(file => file.Number)]))
            .Where(set => set.Files.Take(FilesTried).Select(file => IsLabels(file.Path))
                .OfType<bool>().FirstOrDefault())
            .OrderBy(set => set.Name, StringComparer.Ordinal),
    ];

    /// <summary>The set that a file is one of. Null for any other file.</summary>
    public static YoloLabels? Of(string path)
    {
        var name = Path.GetFileName(path);
        return Numbered().IsMatch(name) && File.Exists(path) && IsLabels(path) != false
            ? In(Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".")
                .FirstOrDefault(set => set.Files.Any(file => Path.GetFileName(file.Path) == name))
            : null;
    }

    public IEnumerable<TrackRow> Rows()
    {
        // A sixth field is the id only if there is no seventh, and it is never a fraction.
        var hasConfidence = Files.SelectMany(file => Lines(file.Path))
            .Any(line => line.Values is [_, _, _, _, _, _, _] or [_, _, _, _, _, > 0 and < 1]);
        return Rows(idField: hasConfidence ? BoxFields + 1 : BoxFields);
    }

    // Null if the file has no row. The second field tells labels from MOTChallenge, where it is a whole id.
    private static bool? IsLabels(string path)
    {
        try
        {
            return Fields(path).FirstOrDefault().Fields is not { } fields ? null
                : fields.Length >= BoxFields
                    && Array.ConvertAll(fields[..BoxFields], Number) is [>= 0 and var label, .. var box]
                    && double.IsInteger(label)
                    && box.All(value => value is >= 0 and <= 1)
                    && !double.IsInteger(box[0]);
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static IEnumerable<(int Line, string[] Fields)> Fields(string path)
    {
        using var text = TextFile.Open(path);
        for (var number = 1; text.ReadLine() is { } line; number++)
        {
            if (TableHead.Tidy(line.Split(' ', '\t'), ' ') is [[not '#', ..], ..] fields)
            {
                yield return (number, fields);
            }
        }
    }

    private static double Number(string field) =>
        double.TryParse(field.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : double.NaN;

    private static IEnumerable<(int Line, double[] Values)> Lines(string path)
    {
        foreach (var (line, fields) in Fields(path))
        {
            var values = Array.ConvertAll(fields, Number);
            var cause = values.Length is < BoxFields or > BoxFields + 2
                ? $"has {values.Length} fields, but a box in Ultralytics' labels has 5 to 7. "
                    + "Masks, poses and oriented boxes are not read"
                : Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var bad
                    ? $"{Table.Quote(fields[bad])} is not a finite number"
                : values[1..BoxFields].Any(value => Math.Abs(value) > 2) || values[3] < 0 || values[4] < 0
                    ? "its box is not in fractions of the view"
                : null;
            yield return cause is null
                ? (line, values)
                : throw new InvalidDataException($"{path}, line {line}: {cause}.");
        }
    }

    [GeneratedRegex(@"^(.*?)(?<![0-9])([0-9]{1,9})\.txt$")]
    private static partial Regex Numbered();

    private IEnumerable<TrackRow> Rows(int idField)
    {
        // A video's frames count from 1, and numbered pictures may start at 0.
        var first = Math.Min(1, Files[0].Number);
        var names =
            File.Exists(NamesPath) ? Fields(NamesPath).Select(line => string.Join(' ', line.Fields)).ToList() : [];
        foreach (var (path, number) in Files)
        {
            foreach (var (line, values) in Lines(path))
            {
                var id = values.Length > idField ? values[idField].ToString(CultureInfo.InvariantCulture) : null;
                var place = new TrackPlace(Scale * values[1], Scale * values[2], Scale * values[3], Scale * values[4]);
                var label =
                    names.ElementAtOrDefault((int)values[0]) ?? values[0].ToString(CultureInfo.InvariantCulture);
                yield return new TrackRow(line, number - first, double.NaN, id, place) { File = path, Label = label };
            }
        }
    }
}

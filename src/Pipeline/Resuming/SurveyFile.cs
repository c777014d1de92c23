using ChangeDetection.Formats.Files;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>
/// The hidden file that keeps what planning learned of the inputs, so that resuming a day's recording does not open
/// its thousands of files again.
/// </summary>
internal sealed record SurveyFile
{
    public const string Name = ".survey";

    private const int NewestFormat = 1;

    public int FormatVersion { get; init; } = NewestFormat;

    /// <summary>Names the build and the options that the files were read with.</summary>
    public required string Reading { get; init; }

    public required IReadOnlyList<Entry> Files { get; init; }

    /// <summary>Gives a survey what is still true.</summary>
    /// <param name="survey">A new one.</param>
    /// <param name="root">The output folder.</param>
    /// <param name="reading">As <see cref="Reading"/>.</param>
    /// <param name="stampOf">A file's stamp now, by its full path.</param>
    public static void Load(Survey survey, string root, string reading, Func<string, string> stampOf)
    {
        var path = Path.Combine(root, Name);
        var stored = File.Exists(path) ? WholeJson.Read<SurveyFile>(File.ReadAllBytes(path)) : null;
        if (stored is not { FormatVersion: NewestFormat, Files: { } files } || stored.Reading != reading)
        {
            return;
        }

        var current = files.Where(file => file is { Path.Length: > 0, Facts: { }, Follows: { } })
            .Where(file => file.Stamp == stampOf(file.Path))
            .ToList();
        current.ForEach(file => survey.Facts[file.Path] = file.Facts);
        foreach (var file in current)
        {
            foreach (var (before, continues) in file.Follows.Where(join => survey.Facts.ContainsKey(join.Key)))
            {
                survey.Joins[(before, file.Path)] = continues;
            }
        }
    }

    public static void Save(Survey survey, string root, string reading, Func<string, string> stampOf)
    {
        if (survey.Facts.IsEmpty)
        {
            return;
        }

        var joins = survey.Joins.Where(join => survey.Facts.ContainsKey(join.Key.Before))
            .OrderBy(join => join.Key.Before, StringComparer.Ordinal)
            .ToLookup(join => join.Key.After);
        var files = survey.Facts.OrderBy(file => file.Key, StringComparer.Ordinal).Select(file => new Entry
        {
            Path = file.Key,
            Stamp = stampOf(file.Key),
            Facts = file.Value,
            Follows = joins[file.Key].ToDictionary(join => join.Key.Before, join => join.Value),
        });
        var bytes = WholeJson.Write(new SurveyFile { Reading = reading, Files = [.. files] });
        try
        {
            PendingFile.Write(Path.Combine(root, Name), file => file.Write(bytes));
        }
        catch (IOException)
        {
            // It only saves time. If the folder cannot be written, the first clip says so.
        }
    }

    public sealed record Entry
    {
        public required string Path { get; init; }

        public required string Stamp { get; init; }

        public required FileFacts Facts { get; init; }

        /// <summary>For each file that it was compared with, whether its picture continues that one's.</summary>
        public required IReadOnlyDictionary<string, bool> Follows { get; init; }
    }
}

using System.Text.RegularExpressions;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>What an input's path says of it, without opening it.</summary>
/// <param name="Input">The input.</param>
/// <param name="Position">Its place among the inputs.</param>
/// <param name="Named">The time in its path, if there is one.</param>
/// <param name="Folder">Its folders, less those that only count days, hours or events.</param>
/// <param name="Prefix">Its name, less any time and counter.</param>
internal sealed partial record NamedFile(Input Input, int Position, NamedTime? Named, string Folder, string Prefix)
{
    // In seconds. One camera does not start two files so close together.
    private const double Simultaneous = 2;

    private static readonly char[] Separators = ['-', '_', ' ', '.', ',', '@'];

    /// <summary>The same for the files that a recorder has filed under one camera.</summary>
    public string Camera => Prefix.Length == 0 ? Folder : $"{Folder}/{Prefix}";

    public DateTime? Time => Named?.Time;

    public static IReadOnlyList<NamedFile> Of(IReadOnlyList<Input> inputs)
    {
        NamedFile[] files =
            [.. inputs.Select((input, i) => Of(input, i, NamedTime.Of(FolderOf(input), NameOf(input))))];
        var doubtful = files.Where(file => file.Named?.Doubt is not null).ToLookup(file => FolderOf(file.Input));
        foreach (var folder in files.GroupBy(file => FolderOf(file.Input)).Where(each => doubtful.Contains(each.Key)))
        {
            var areCounters = Counters.AreIn([.. folder.Select(file => (NameOf(file.Input), file.Named))]);
            foreach (var file in areCounters ? doubtful[folder.Key] : [])
            {
                files[file.Position] = Of(file.Input, file.Position, file.Named!.Doubt!.Value.Otherwise);
            }
        }

        var numbered = files.Where(file => file.Time is not null && EventNumber().IsMatch(file.Named!.Before));
        foreach (var group in numbered.GroupBy(file => WithoutNumber(file).Camera).ToList())
        {
            foreach (var file in AreCameraNumbers([.. group.OrderBy(file => file.Time)]) ? [] : group.ToArray())
            {
                files[file.Position] = WithoutNumber(file);
            }
        }

        return files;
    }

    /// <summary>Whether two of the files, with different keys, start at one time.</summary>
    public static bool AnyAtOnce<TKey>(IEnumerable<NamedFile> files, Func<NamedFile, TKey> key)
    {
        var timed = files.Where(file => file.Time is not null).OrderBy(file => file.Time).ToList();
        return timed.Zip(timed.Skip(1)).Any(pair => !Equals(key(pair.First), key(pair.Second))
            && (pair.Second.Time - pair.First.Time)!.Value.TotalSeconds <= Simultaneous);
    }

    private static string FolderOf(Input input) =>
        Path.GetDirectoryName(input.FullPath)?.Replace(Path.DirectorySeparatorChar, '/') ?? "";

    // ZoneMinder 1.38 adds the codec to an event's name, and calls it "incomplete" until it has ended.
    private static string NameOf(Input input)
    {
        var (name, folder) = (Input.At(input.Path).Name, Path.GetFileName(FolderOf(input)));
        return ZoneMinderEvent().Match(name) is not { Success: true } match ? name
            : match.Groups["event"] is { Success: true } number ? $"{number.Value}-video"
            : folder.Length > 0 && folder.All(char.IsAsciiDigit) ? $"{folder}-video"
            : name;
    }

    private static NamedFile Of(Input input, int position, NamedTime? named)
    {
        var name = NameOf(input);
        var prefix = named is null ? Counter().Replace(name, "")
            : named.Before.Length > 0 ? named.Before[..^(named.IsSummerTime ? 3 : 0)]
            : Suffix().Match(named.After).Value;
        var folder = named?.Folder ?? CameraFolder(FolderOf(input), name, named?.Time);
        return new NamedFile(input, position, named, folder, prefix.Trim(Separators));
    }

    private static string CameraFolder(string folder, string name, DateTime? time)
    {
        // ZoneMinder has a folder for each event, or six for its time.
        if (name.EndsWith("-video", StringComparison.Ordinal))
        {
            folder = Regex.Replace(folder, $@"(/(20)?\d\d(/\d\d){{5}}|/{Regex.Escape(name[..^6])})$", "");
        }

        if (DayFolder().Match(folder) is not { Success: true } day)
        {
            return folder;
        }

        var below = folder[(day.Index + day.Length)..].Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Where(part => part != "dav" && !IsHourOrMinute(part));
        return string.Join('/', below.Prepend(folder[..day.Index]));

        bool IsHourOrMinute(string part) => TwoDigits().IsMatch(part)
            && (time is not { } known || part[..2] == $"{known.Hour:00}" || part[..2] == $"{known.Minute:00}");
    }

    private static NamedFile WithoutNumber(NamedFile file) =>
        file with { Prefix = EventNumber().Replace(file.Named!.Before, "").Trim(Separators) };

    // Motion numbers its events where other recorders number their cameras. Events follow on, but cameras alternate.
    private static bool AreCameraNumbers(NamedFile[] inOrder) =>
        AnyAtOnce(inOrder, file => file.Prefix)
        || inOrder.Zip(inOrder.Skip(1)).Count(pair => pair.First.Prefix != pair.Second.Prefix)
            > 2 * inOrder.DistinctBy(file => file.Prefix).Count();

    [GeneratedRegex(@"^((?<event>\d+)-video|incomplete)(\.\w+)?$")]
    private static partial Regex ZoneMinderEvent();

    [GeneratedRegex(@"(?<=^|[-_])(\d{2,}-|\d{3,}_)$")]
    private static partial Regex EventNumber();

    // From the first number that is too long to be a camera's, or else the number at the end.
    [GeneratedRegex(@"(\d{3}|(?<![A-Za-z\d])\d\d[-_.]\d\d).*|\(?\d+\)?$|^\d+-video$")]
    private static partial Regex Counter();

    [GeneratedRegex(@"^[-_ ]+\p{L}[-_ \p{L}]*\d{0,2}$")]
    private static partial Regex Suffix();

    [GeneratedRegex(@"/20\d\d([-_/]?\d\d){2}(?=/|$)", RegexOptions.RightToLeft)]
    private static partial Regex DayFolder();

    [GeneratedRegex(@"^\d\d(hour|\(m\))?$")]
    private static partial Regex TwoDigits();
}

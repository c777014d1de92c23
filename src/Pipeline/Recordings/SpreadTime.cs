using System.Text.RegularExpressions;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>
/// Finds a date and a time that run on from the folders into a file's name, as on a camera's card:
/// 2024Y03M09D14H/59M48S, 20240309/14/59 or 2024/03/09/gate/145948.
/// </summary>
internal static partial class SpreadTime
{
    private const string Gap = "[-_./]?";

    private const string Date =
        @"(?<!\d)(?<year>20\d\d)[Yy年]?" + Gap + @"(?<month>\d\d)[Mm月]?" + Gap + @"(?<day>\d\d)[Dd日]?";

    // Folders that name the camera, a folder for the hour that the name repeats, and the name's own start.
    private const string Between =
        @"(?:[-_ T]?|(?<camera>(?:/[^/\d][^/]*)*)/(?:\d\d/)??(?<before>\p{L}[^/]*?(?<!\d))?)";

    // Some cameras start a file each minute, and name it for that alone.
    private const string Time = @"(?<hour>\d\d)[Hh时時]?(?:"
        + Gap + @"(?<minute>\d\d)[Mm分]?" + Gap
        + @"(?<second>\d\d)(?:[Ss秒](?<after>[^/]*)|(?<after>[^\d/][^/]*)?)"
        + @"|/(?<minute>\d\d)[Mm分]?)$";

    /// <summary>Its groups are the six fields, and before and after, which are the rest of the name.</summary>
    public static Match In(string path) => Pattern().Match(path);

    /// <summary>The path's folders, less those that count time.</summary>
    public static string CameraFolder(Match match, string path) =>
        DateFolders().Replace(path[..match.Index].TrimEnd('/', '-', '_', ' ', '.'), "") + match.Groups["camera"].Value;

    /// <summary>The name's part of the time, if that is one bare number and so could be a counter.</summary>
    public static string? BareNumber(Match match, string name)
    {
        var number = name[match.Groups["before"].Length..^Math.Min(name.Length, match.Groups["after"].Length)];
        return number.Length is 4 or 6 && number.All(char.IsAsciiDigit) ? number : null;
    }

    [GeneratedRegex(Date + Between + Time)]
    private static partial Regex Pattern();

    [GeneratedRegex(@"(/20\d\d([-_]?\d\d)?)+$")]
    private static partial Regex DateFolders();
}

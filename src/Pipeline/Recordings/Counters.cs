using System.Globalization;
using System.Text.RegularExpressions;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>Tells by a folder's other files whether digits that could be a time or an offset are a counter.</summary>
internal static partial class Counters
{
    /// <param name="folder">The name of each of one folder's files, and what was read in it.</param>
    public static bool AreIn(IReadOnlyList<(string Name, NamedTime? Named)> folder)
    {
        var doubtful = folder.Select(file => file.Named?.Doubt?.Digits).OfType<string>().ToList();
        if (doubtful.Exists(digits => digits[0] == '-'))
        {
            // Others have a number in the offset's place that is no offset.
            return folder.Any(file => file.Named is { Doubt: null } named && Suffix().IsMatch(named.After));
        }

        // No camera starts files a second apart. One number near zero is no more a time than a count.
        var numbers = doubtful.Select(digits => int.Parse(digits, CultureInfo.InvariantCulture)).ToHashSet();
        return numbers.Any(number => numbers.Contains(number + 1))
            || (doubtful is [['0', '0', ..]])
            || folder.Any(file => file.Named is null && file.Name.All(char.IsAsciiDigit));
    }

    [GeneratedRegex(@"^-\d{4}(?!\d)")]
    private static partial Regex Suffix();
}

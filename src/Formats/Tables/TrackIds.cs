using System.Globalization;
using NaturalSort.Extension;

namespace ChangeDetection.Formats.Tables;

/// <summary>
/// Numbers a table's identities, whatever the order of its rows. A whole number stands for itself, and -1 for no
/// identity. Names follow the highest number, in natural order.
/// </summary>
internal sealed class TrackIds
{
    public const int None = -1;

    // Leaves room for the names above it.
    private const int HighestNumber = 2_000_000_000;

    private readonly Dictionary<string, int> _numbers = [];
    private string[] _names = [];
    private int _firstName;

    public int NameCount => _numbers.Count;

    /// <summary>Takes note of an identity, and says whether it is one.</summary>
    public bool Add(string? id)
    {
        if (AsNumber(id) is not { } number)
        {
            _numbers.TryAdd(id!, 0);
            return true;
        }

        _firstName = Math.Max(_firstName, number + 1);
        return number != None;
    }

    /// <summary>Numbers the names, once all have been added.</summary>
    public void Close()
    {
        var natural = StringComparison.Ordinal.WithNaturalSort();
        _names = [.. _numbers.Keys.Order(natural).ThenBy(name => name, StringComparer.Ordinal)];
        for (var index = 0; index < _names.Length; index++)
        {
            _numbers[_names[index]] = _firstName + index;
        }
    }

    public int NumberOf(string? id) => AsNumber(id) ?? _numbers.GetValueOrDefault(id!, None);

    public string? NameOf(int number) => _names.ElementAtOrDefault(number - _firstName);

    private static int? AsNumber(string? id) =>
        id is null ? None
        : double.TryParse(id.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value is >= None and <= HighestNumber && double.IsInteger(value) ? (int)value
        : null;
}

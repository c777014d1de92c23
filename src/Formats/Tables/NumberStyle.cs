using System.Globalization;
using System.Text.RegularExpressions;

namespace ChangeDetection.Formats.Tables;

/// <summary>Reads one table's numbers, and learns from them whether its decimal mark is a point or a comma.</summary>
internal sealed partial class NumberStyle(char separator)
{
    private bool _seenPoint;
    private bool _seenComma;

    /// <summary>Whether the text is a finite number in any style.</summary>
    public static bool IsNumber(string text) => new NumberStyle(';').TryRead(text, out _, out _);

    /// <summary>Whether the text is one of the ways in which programs write "no value".</summary>
    public static bool IsMissing(string text) =>
        text.Length == 0
        || (!char.IsAsciiDigit(text[^1])
            && text.ToUpperInvariant() is "NA" or "NAN" or "N/A" or "#N/A" or "<NA>" or "NULL" or "NONE" or "-");

    /// <summary>Takes note of the decimal mark in a field that may or may not be a number.</summary>
    public void Learn(string text) => TryRead(text, out _, out _);

    public bool TryRead(string text, out double value, out string problem)
    {
        if (text.AsSpan().ContainsAnyExceptInRange('+', 'e'))
        {
            text = SpaceBetweenThousands().Replace(text.Replace('\u2212', '-'), "");
        }

        var point = text.LastIndexOf('.');
        var comma = text.LastIndexOf(',');
        var isCommaDecimal = comma > point;
        if ((comma >= 0 || (point >= 0 && !_seenPoint)) && ThousandsOrFraction().IsMatch(text))
        {
            var mark = DecimalMark(hasComma: comma >= 0);
            value = 0;
            problem = "could have a decimal mark or a thousands separator; save the table without thousands separators";
            return mark is not null && Parse(text, mark == ',', out value);
        }

        problem = "is not a finite number";
        value = 0;
        if (point != text.IndexOf('.') || comma != text.IndexOf(',') || (point >= 0 && comma >= 0))
        {
            isCommaDecimal = PointsBetweenThousands().IsMatch(text);
            if (!isCommaDecimal && !CommasBetweenThousands().IsMatch(text))
            {
                return false;
            }
        }

        if (!Parse(text, isCommaDecimal, out value))
        {
            return false;
        }

        _seenComma |= isCommaDecimal;
        _seenPoint |= !isCommaDecimal && point >= 0;
        return true;
    }

    /// <summary>The decimal mark for a number such as 1,234 or 1.234; null when the table does not settle it.</summary>
    private char? DecimalMark(bool hasComma) => (_seenPoint, _seenComma) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ when !hasComma => '.',

        // Spreadsheets write semicolons exactly where the comma is the decimal mark.
        (false, false) when separator == ';' => ',',
        _ => null,
    };

    private static bool Parse(string text, bool isCommaDecimal, out double value)
    {
        var plain = isCommaDecimal ? text.Replace(".", "").Replace(',', '.') : text.Replace(",", "");
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && !text.EndsWith(',')
            && double.IsFinite(value);
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex ThousandsOrFraction();

    [GeneratedRegex(@"^[+-]?[0-9]{1,3}(\.[0-9]{3})+(,[0-9]*)?$")]
    private static partial Regex PointsBetweenThousands();

    [GeneratedRegex(@"^[+-]?[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex CommasBetweenThousands();

    [GeneratedRegex(@"(?<=[0-9])[ '\u2019\u00A0\u202F](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex SpaceBetweenThousands();
}

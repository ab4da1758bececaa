using System.Globalization;
using System.Text;

namespace Gmr.Functional.IO;

/// <summary>Numbers and missing values as people type them.</summary>
internal static class Numbers
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly HashSet<string> MissingSpellings = new(StringComparer.OrdinalIgnoreCase)
    {
        "", "NA", "N/A", "N.A.", "NaN", "-NaN", "NaT", "<NA>", "#N/A", "#NA", "#NV", "null", "(null)", "none", "nil",
        "missing", @"\N", "-", "--", "–", "—", ".", "..", "...", "?", ":", "***", "****",
    };

    public static bool IsMissing(string cell) => MissingSpellings.Contains(PlainDigits(cell));

    public static bool IsNumber(string cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    public static bool IsValue(string cell) => IsMissing(cell) || IsNumber(cell);

    /// <summary>Whether the cells are whole numbers that go up or down in mostly equal steps, as years and row numbers do.</summary>
    public static bool Count(List<string> cells)
    {
        List<long> values = [];
        foreach (string cell in cells)
        {
            if (!long.TryParse(PlainDigits(cell), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value))
            {
                return false;
            }

            values.Add(value);
        }

        List<long> steps = [.. values.Skip(1).Select((value, above) => value - values[above])];
        return steps.Count > 0 && steps.TrueForAll(step => step != 0 && Math.Sign(step) == Math.Sign(steps[0]))
            && 4 * steps.Count(step => step == steps[0]) >= 3 * steps.Count;
    }

    /// <summary>With the digits of any script, and full-width letters and signs, as ASCII.</summary>
    public static string PlainDigits(string cell) => Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(symbol => symbol switch
    {
        >= '！' and <= '～' => (char)(symbol - '！' + '!'),
        '\u3000' => ' ',
        '￥' => '¥',
        '٫' => '.',
        '٬' => ',',
        _ => char.IsDigit(symbol) ? (char)('0' + char.GetNumericValue(symbol)) : symbol,
    }));

    /// <summary>A finite number, or null. Thousands may be grouped, but only where the groups are of the right length.</summary>
    public static double? Parse(string cell, char mark)
    {
        if (mark == '.' && double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out double plain))
        {
            return double.IsFinite(plain) ? plain : null;
        }

        cell = PlainDigits(cell);
        bool isBracketed = cell is ['(', .., ')'];
        ReadOnlySpan<char> rest = WithoutUnit(isBracketed ? cell.AsSpan()[1..^1] : cell);
        bool endsInMinus = rest is [>= '0' and <= '9', .., '-'];
        bool isNegative = endsInMinus || rest is ['-' or '−' or '–', ..];
        rest = WithoutUnit(endsInMinus ? rest[..^1] : isNegative || rest.StartsWith('+') ? rest[1..] : rest);
        int end = rest.IndexOfAny(mark, 'e', 'E');
        int wholeLength = end < 0 ? rest.Length : end;
        if ((isBracketed && isNegative) || Ungrouped(rest[..wholeLength], mark) is not string whole
            || (mark == ',' && rest[wholeLength..].Contains('.')))
        {
            return null;
        }

        string text = whole + rest[wholeLength..].ToString().Replace(mark, '.').Replace('−', '-');
        return double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? isBracketed || isNegative ? -value : value
            : null;
    }

    private static ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text) => text.Trim("$€£¥% \u00A0");

    private static string? Ungrouped(ReadOnlySpan<char> text, char mark)
    {
        StringBuilder digits = new();
        (int run, bool isGrouped) = (0, false);
        foreach (char symbol in text)
        {
            if (char.IsAsciiDigit(symbol))
            {
                digits.Append(symbol);
                run++;
            }
            else if (symbol != mark && ",. '’\u00A0\u202F\u2009".Contains(symbol) && text[0] != '0'
                && (isGrouped ? run == 3 || (run == 2 && symbol == ',') : run is >= 1 and <= 3))
            {
                (run, isGrouped) = (0, true);
            }
            else
            {
                return null;
            }
        }

        return !isGrouped || run == 3 ? digits.ToString() : null;
    }
}

using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Numbers, labels and small tables for a person to read.</summary>
internal static class Words
{
    private const int LongestLabel = 40;
    private const int CoordinatesShown = 4;

    /// <summary>A ratio or a percentage beyond this says only that its divisor was next to nothing.</summary>
    public const int LargestRatio = 1000;

    /// <summary>Five digits, with no exponent in the range of everyday figures.</summary>
    public static string Number(double value) =>
        Math.Abs(value) is >= 1e4 and < 1e15 ? value.ToString("F0", CultureInfo.InvariantCulture)
        : (value + 0.0).ToString("G5", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>An estimate, down to the third digit of its uncertainty, so that a large offset does not hide a small change.</summary>
    public static string Number(double value, double spread)
    {
        double places = 2 - Math.Floor(Math.Log10(spread));
        return places is > -12 and < 9 && Math.Abs(value) < 1e15
            ? (Math.Round(value, (int)Math.Max(places, 0)) + 0.0).ToString($"F{Math.Max(places, 0)}", CultureInfo.InvariantCulture)
            : Number(value);
    }

    /// <summary>A ratio or a percentage that is not negative, to two digits or the nearest whole.</summary>
    public static string Ratio(double ratio) => ratio switch
    {
        > LargestRatio => $"over {LargestRatio}",
        > 0 and < 1.0 / LargestRatio => $"under {Number(1.0 / LargestRatio)}",
        _ => Number(ratio, 10 * ratio),
    };

    public static string LogLikelihood(double value) => Number(value, 0.1);

    public static string Percent(double probability) => probability > 0.99 ? "over 99%" : $"{Math.Round(100 * probability)}%";

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Numbered(IEnumerable<int> indices) => string.Join(' ', indices.Select(index => index + 1));

    public static IEnumerable<string> Names(string before, int count, string after = "") =>
        Enumerable.Range(1, count).Select(number => $"{before}{number}{after}");

    public static string Label(string text) => Quoted.Printable(text, LongestLabel);

    public static string Coordinates(int count, Func<int, string> coordinate) =>
        string.Join(", ", Enumerable.Range(0, Math.Min(count, CoordinatesShown)).Select(coordinate))
        + (count > CoordinatesShown ? ", …" : "");

    /// <summary>Says how many rows were left off a list, if any were, and which formats have them.</summary>
    public static void More(TextWriter text, long count, int shown, string formats = "csv or json")
    {
        if (count > shown)
        {
            text.WriteLine($"  and {count - shown} more; --format {formats} gives them all.");
        }
    }

    /// <summary>Indented and aligned. The first row is the heading.</summary>
    public static void Table(TextWriter text, List<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            text.WriteLine(string.Concat(row.Select((cell, column) => "  " + cell.PadRight(widths[column]))).TrimEnd());
        }
    }
}

using System.Buffers;
using System.Globalization;
using System.Text;

namespace Gmr.Functional.IO;

/// <summary>Writes CSV in which text stays text when a spreadsheet opens it.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private bool rowHasCells;

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe. A signed number is left as it is.</summary>
    public CsvWriter Text(string text)
    {
        text = IsFormula(text) || text is ['\t' or '\r', ..] ? "'" + text : text;
        writer.Write(rowHasCells ? "," : "");
        writer.Write(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
        rowHasCells = true;
        return this;
    }

    /// <summary>With every digit; a missing value is an empty cell.</summary>
    public CsvWriter Number(double value)
    {
        Span<byte> ascii = stackalloc byte[1 + ShortestDecimal.Room];
        Span<char> cell = stackalloc char[ascii.Length];
        ascii[0] = (byte)',';
        int end = double.IsNaN(value) ? 1 : 1 + ShortestDecimal.Write(value, ascii[1..]);
        Ascii.ToUtf16(ascii, cell, out _);
        writer.Write(cell[(rowHasCells ? 0 : 1)..end]);
        rowHasCells = true;
        return this;
    }

    public CsvWriter Texts(IEnumerable<string> texts) => texts.Aggregate(this, (row, text) => row.Text(text));

    public CsvWriter Numbers(IEnumerable<double> values) => values.Aggregate(this, (row, value) => row.Number(value));

    public CsvWriter Numbers(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Number(value);
        }

        return this;
    }

    public void EndRow()
    {
        writer.Write('\n');
        rowHasCells = false;
    }

    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..]
        && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value));
}

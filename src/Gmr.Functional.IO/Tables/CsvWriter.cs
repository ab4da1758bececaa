using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Writes CSV in which text stays text when a spreadsheet opens it.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private bool rowHasCells;

    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe. A signed number is left as it is.</summary>
    public CsvWriter Text(string text)
    {
        bool isFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] && !(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value));
        text = isFormula || text is ['\t' or '\r', ..] ? "'" + text : text;
        Separate();
        writer.Write(!text.AsSpan().ContainsAny(',', ';', '"') && !text.AsSpan().ContainsAny('\t', '\r', '\n') ? text : $"\"{text.Replace("\"", "\"\"")}\"");
        return this;
    }

    /// <summary>With every digit; a missing value is an empty cell.</summary>
    public CsvWriter Number(double value)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        Separate();
        writer.Write(digits[..(double.IsNaN(value) ? 0 : length)]);
        return this;
    }

    public CsvWriter Texts(IEnumerable<string> texts) => texts.Aggregate(this, (row, text) => row.Text(text));

    public CsvWriter Numbers(IEnumerable<double> values) => values.Aggregate(this, (row, value) => row.Number(value));

    public void EndRow()
    {
        writer.Write('\n');
        rowHasCells = false;
    }

    private void Separate()
    {
        if (rowHasCells)
        {
            writer.Write(',');
        }

        rowHasCells = true;
    }
}

using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>The cells of a sheet that hold something, as text that remembers which were numbers.</summary>
internal sealed class SheetCells(TableInput input, string name)
{
    private const long MostCells = 20_000_000;
    private const double LastSerial = 2_950_000;

    private readonly List<Cell> cells = [];
    private readonly List<Cell> uncalculated = [];

    public string Name => name;

    /// <summary>Where the next cell goes, from 0.</summary>
    public int Row { get; set; } = -1;

    public int Column { get; set; } = -1;

    public bool HoldsNumbers => uncalculated.Count > 0 || HoldsValues;

    private bool HoldsValues => cells.Exists(cell => cell.IsNumber || Numbers.IsNumber(cell.Text));

    public void AddText(string text)
    {
        if (!string.IsNullOrWhiteSpace(text))
        {
            Add(text.Trim(), isNumber: false);
        }
    }

    public void AddNumber(double value, CellFormat format, bool is1904)
    {
        if (format == CellFormat.Number || !(value is >= 0 and <= LastSerial))
        {
            Add(value.ToString(CultureInfo.InvariantCulture), isNumber: true);
        }
        else if (format == CellFormat.Duration || (format == CellFormat.Clock && value < 2) || (value < 1 && !is1904))
        {
            AddClock(TimeSpan.FromDays(value));
        }
        else
        {
            // The 1900 system counts a 29 February 1900, which there was not.
            DateTime origin = is1904 ? new(1904, 1, 1) : new(1899, 12, value < 60 ? 31 : 30);
            AddDate(origin.AddDays(value));
        }
    }

    /// <summary>To the millisecond, since a serial number holds no more.</summary>
    public void AddDate(DateTime date)
    {
        const long Tick = TimeSpan.TicksPerMillisecond;
        DateTime rounded = new((date.Ticks + (Tick / 2)) / Tick * Tick);
        string format = rounded.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF";
        AddText(rounded.ToString(format, CultureInfo.InvariantCulture));
    }

    /// <summary>A time of day, or a duration, whose hours may pass 24.</summary>
    public void AddClock(TimeSpan time)
    {
        TimeSpan rounded = TimeSpan.FromMilliseconds(Math.Round(time.TotalMilliseconds));
        string rest = (DateTime.MinValue + rounded.Duration()).ToString("mm:ss.FFF", CultureInfo.InvariantCulture);
        AddText($"{(long)rounded.TotalHours:D2}:{rest}");
    }

    /// <summary>A formula that the program which wrote the file did not work out.</summary>
    public void AddUncalculated() => uncalculated.Add(new(Row, Column, "#N/A", IsNumber: false));

    public List<TextRow> ToRows()
    {
        if (uncalculated.Count > 0)
        {
            TellOfFormulas();
        }

        int width = cells.Count == 0 ? 0 : cells.Max(cell => cell.Column) + 1;
        ILookup<int, Cell> byRow = cells.ToLookup(cell => cell.Row);
        if ((long)byRow.Count * width > MostCells)
        {
            throw TooLarge();
        }

        int height = cells.Count == 0 ? 0 : byRow.Max(row => row.Key) + 1;
        return [.. Enumerable.Range(0, height).Select(row => byRow.Contains(row) ? Spread(row, byRow[row], width) : new(row + 1, []))];
    }

    private static TextRow Spread(int row, IEnumerable<Cell> filled, int width)
    {
        string[] texts = new string[width];
        bool[] typed = new bool[width];
        Array.Fill(texts, "");
        foreach (Cell cell in filled)
        {
            texts[cell.Column] = cell.Text;
            typed[cell.Column] = cell.IsNumber;
        }

        return new(row + 1, texts) { Typed = typed };
    }

    private static string Letters(int column) => (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    private void TellOfFormulas()
    {
        Cell first = uncalculated[0];
        string what = $"the formula in {Letters(first.Column)}{first.Row + 1}"
            + (uncalculated.Count > 1 ? $" and {uncalculated.Count - 1} more have" : " has") + " no stored value";
        const string Remedy = "open the workbook in a spreadsheet program and save it";
        if (!HoldsValues)
        {
            throw input.Fault($"{what}; {Remedy}");
        }

        input.Tell($"{what}, which is read as missing; to have the values, {Remedy}");
        cells.AddRange(uncalculated);
    }

    private void Add(string text, bool isNumber) =>
        cells.Add(cells.Count < MostCells ? new(Row, Column, text, isNumber) : throw TooLarge());

    private GmrException TooLarge() => input.Fault($"the sheet {Quoted.Text(name)} is over the limit of {MostCells} cells");

    private readonly record struct Cell(int Row, int Column, string Text, bool IsNumber);
}

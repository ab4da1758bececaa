namespace Gmr.Functional.IO;

/// <summary>Tells a table's title and header from its data.</summary>
internal sealed class Header
{
    private const int MostLevels = 8;

    private readonly HeaderLevels? levels;

    public Header(List<TextRow> sample, TableInput input)
    {
        List<TextRow> rows = sample.FindAll(row => row.Cells.Length > 0);
        if (rows.Count == 0)
        {
            throw input.Fault("is empty");
        }

        List<TextRow> later = Later(rows);
        int RowsOfWidth(List<TextRow> some, int width) => some.Count(row => row.Cells.Length == width);
        Width = later.Select(row => row.Cells.Length).Distinct().OrderByDescending(width => RowsOfWidth(later, width))
            .ThenByDescending(width => RowsOfWidth(rows, width)).ThenByDescending(width => width).First();
        bool IsNumeric(int column) => 2 * later.Count(row => Numbers.IsValue(row[column])) > later.Count;
        int[] numeric = [.. Enumerable.Range(0, Width).Where(IsNumeric)];
        int filled = later.Max(row => row.Filled);

        // Above rows that start with a date, one that starts with words describes the series, whatever numbers it has.
        bool IsRemark(TextRow row) =>
            row[0].Any(char.IsLetter) && !row[0].Any(char.IsDigit) && later.TakeLast(3).Any(other => TimeStyles.IsDate(other[0]));
        int index = IndexNames(rows);
        List<TextRow> above = index > 0 ? rows[..(index + 1)] : [.. rows.TakeWhile(row => !IsData(row, numeric) || IsRemark(row))];
        if (above.Count < rows.Count - 1 && NamesYears(rows[above.Count], rows[above.Count + 1]))
        {
            index = above.Count;
            above.Add(rows[index]);
        }

        TextRow? header = index >= 0 ? rows[index] : Choose(above, filled);
        TextRow? first = rows.Find(row => row.Line > (header?.Line ?? 0) && MayBeData(row, header, above, filled) && !IsRemark(row));
        FirstLine = first?.Line ?? throw input.Fault("has no rows of numbers");
        if (header is not null)
        {
            levels = new(header, rows.FindAll(row => row.Line < FirstLine), Width);
            Names = levels.Names;
            Width = Math.Max(Width, Names.Length);
        }
        else if (rows[0].Cells is ["0"] && rows.Count > 1 && rows.Skip(1).All(row => !row[0].All(char.IsAsciiDigit) || row[0].Length == 0))
        {
            input.Tell(rows[0].Line, "0 was read as the first value; if it is the header that pandas writes, remove it");
        }

        List<TextRow> skipped = rows.FindAll(row => row.Line < FirstLine && !ReferenceEquals(row, header) && levels?.Uses(row) != true);
        if (skipped.Count > 0)
        {
            string more = skipped.Count > 1 ? $" and {skipped.Count - 1} more lines" : "";
            input.Tell(skipped[0].Line, $"skipped {skipped[0].Shown}{more} above the data");
        }
    }

    /// <summary>Null if there is no header.</summary>
    public string[]? Names { get; }

    public int Width { get; }

    /// <summary>The line at which the data begin.</summary>
    public long FirstLine { get; }

    /// <summary>Whether any row of the header, or all of them together, give a column this name.</summary>
    public bool Calls(int column, string name) => levels?.Calls(column, name) == true;

    /// <summary>The second half of the rows, footnotes aside.</summary>
    private static List<TextRow> Later(List<TextRow> rows)
    {
        int last = rows.FindLastIndex(row => row.Cells.Any(Numbers.IsNumber));
        int count = last > 0 && rows[last].Filled > 1 ? last + 1 : rows.Count;
        return rows[(count / 2)..count];
    }

    private static bool HasValue(TextRow row) => row.Cells.Any(cell => Numbers.IsNumber(cell) || TimeStyles.IsDate(cell));

    private static bool IsPandasDefault(TextRow row) => row.Cells is ["", "0"] or ["", "0", "1", ..];

    /// <summary>Whether a row that could be data has years in turn after its first cell, as the row below it has not.</summary>
    private static bool NamesYears(TextRow row, TextRow below)
    {
        static bool HasYears(TextRow row) =>
            row.Cells.Length > 2 && ColumnRun.Year(row[1]) is not null && Numbers.Count([.. row.Cells[1..]]);
        return HasYears(row) && !row[0].Any(char.IsDigit) && ColumnRun.Year(below[1]) is null;
    }

    private static bool IsData(TextRow row, int[] numeric) =>
        row.Filled > 0 && !IsPandasDefault(row) && !row.Cells.Any(TimeWords.NamesTime)
        && numeric.All(column => Numbers.IsValue(row[column]))
        && (HasValue(row) || row.Cells.Skip(row.Cells.Length > 1 ? 1 : 0).Any(cell => cell.Length > 0 && Numbers.IsMissing(cell)));

    /// <summary>Where pandas has named the time on a row of its own, under the names of the values; or −1.</summary>
    private int IndexNames(List<TextRow> rows)
    {
        for (int index = 1; index < Math.Min(rows.Count - 1, MostLevels) && Width > 1; index++)
        {
            TextRow above = rows[index - 1];
            if (Numbers.IsNumber(above[0]) || (above[0].Any(char.IsDigit) && TimeStyles.IsDate(above[0])))
            {
                break;
            }

            bool namesValues = above.Cells.Length == Width && above[Width - 1].Length > 0;
            if (namesValues && rows[index].Filled == 1 && TimeWords.NamesTime(rows[index][0]) && HasValue(rows[index + 1]))
            {
                return index;
            }
        }

        return -1;
    }

    private TextRow? Choose(List<TextRow> above, int filled)
    {
        int Fewest(TextRow row) => Math.Max(filled - 1, row[0].Length == 0 ? 1 : Math.Min(filled, 2));
        List<TextRow> candidates = above.FindAll(row => row.Filled >= Fewest(row));
        return candidates.FindLast(row => row.Cells.Any(TimeWords.NamesTime) && row.Cells.Length <= Width)
            ?? candidates.FindLast(row => !HasValue(row) || IsPandasDefault(row));
    }

    /// <summary>A row with numbers in it is never passed over, unless it is too short to be data.</summary>
    private bool MayBeData(TextRow row, TextRow? header, List<TextRow> above, int filled)
    {
        int time = header is null ? -1 : Array.FindIndex(header.Cells, TimeWords.NamesTime);
        if (time >= 0 && Width > 1 && row[time].Length == 0 && !HasValue(row))
        {
            return false;
        }

        return !above.Contains(row) || (HasValue(row) && (header is not null || row.Cells.Length == Width))
            || (header is not null && (row.Filled < filled || Width == 1));
    }
}

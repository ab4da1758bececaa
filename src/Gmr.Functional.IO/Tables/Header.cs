namespace Gmr.Functional.IO;

/// <summary>Tells a table's title and header from its data.</summary>
internal sealed class Header
{
    private static readonly HashSet<string> TimeWords = new(StringComparer.OrdinalIgnoreCase)
    {
        "time", "date", "datetime", "timestamp", "year", "quarter", "month", "week", "day", "hour", "period", "step", "t", "ds", "yr", "yearmonth", "epoch",
        "datum", "zeit", "jahr", "monat", "fecha", "año", "mes", "année", "annee", "mois", "anno", "ano",
    };

    public Header(List<TextRow> sample, string name, Action<string> notify)
    {
        List<TextRow> rows = sample.FindAll(row => row.Cells.Length > 0);
        if (rows.Count == 0)
        {
            throw new GmrException(name, "is empty");
        }

        List<TextRow> later = rows.GetRange(rows.Count / 2, rows.Count - (rows.Count / 2));
        Width = later.GroupBy(row => row.Cells.Length).OrderByDescending(group => group.Count())
            .ThenByDescending(group => rows.Count(row => row.Cells.Length == group.Key)).ThenByDescending(group => group.Key).First().Key;
        bool[] numeric = new bool[Width];
        for (int column = 0; column < Width; column++)
        {
            numeric[column] = 2 * later.Count(row => Numbers.IsValue(row[column])) > later.Count;
        }

        int filled = later.Max(row => row.Filled);
        List<TextRow> above = [.. rows.TakeWhile(row => !IsData(row, numeric))];
        List<TextRow> candidates = above.FindAll(row => row.Filled >= Math.Max(filled - 1, row[0].Length == 0 ? 1 : Math.Min(filled, 2)));
        TextRow? header = candidates.FindLast(row => row.Cells.Any(NamesTime) && row.Cells.Length <= Width) ?? candidates.FindLast(row => !HasValue(row) || IsPandasDefault(row));

        // A row with numbers in it is never passed over, unless it is too short to be data.
        int time = header is null ? -1 : Array.FindIndex(header.Cells, NamesTime);
        bool IsUnits(TextRow row) => time >= 0 && Width > 1 && row[time].Length == 0 && !HasValue(row);
        TextRow? first = rows.Find(row => row.Line > (header?.Line ?? 0) && !IsUnits(row) && (!above.Contains(row) || (HasValue(row) && (header is not null || row.Cells.Length == Width))
            || (header is not null && (row.Filled < filled || Width == 1))));
        FirstLine = first?.Line ?? throw new GmrException(name, "has no rows of numbers");
        Names = header is null ? null : Width > 2 && header.Cells.Length == Width - 1 ? ["", .. header.Cells] : header.Cells;
        Width = Math.Max(Width, Names?.Length ?? 0);
        if (header is null && rows[0].Cells is ["0"] && rows.Count > 1 && rows.Skip(1).All(row => !row[0].All(char.IsAsciiDigit) || row[0].Length == 0))
        {
            notify($"{name}, line {rows[0].Line}: 0 was read as the first value; if it is the header that pandas writes, remove it");
        }

        List<TextRow> skipped = rows.FindAll(row => row.Line < FirstLine && !ReferenceEquals(row, header));
        if (skipped.Count > 0)
        {
            notify($"{name}, line {skipped[0].Line}: skipped {Quoted.Text(string.Join(' ', skipped[0].Cells).Trim())}"
                + (skipped.Count > 1 ? $" and {skipped.Count - 1} more lines" : "") + " above the data");
        }
    }

    /// <summary>Null if there is no header.</summary>
    public string[]? Names { get; }

    public int Width { get; }

    /// <summary>The line at which the data begin.</summary>
    public long FirstLine { get; }

    /// <summary>Whether a name is a word for time, alone or before a unit or after "_": "Year", "time (s)", "obs_date".</summary>
    public static bool NamesTime(string name) =>
        TimeWords.Contains(name.Split('(', '[')[0].Trim())
        || name.ToLowerInvariant().Split(' ', '_', '.', '-') is [_, .., "date" or "datetime" or "timestamp"] or ["date" or "time" or "year", "time" or "period" or "step" or "month" or "stamp" or "s" or "utc"];

    private static bool HasValue(TextRow row) => row.Cells.Any(cell => Numbers.IsNumber(cell) || DateStyle.IsDate(cell));

    private static bool IsPandasDefault(TextRow row) => row.Cells is ["", "0"] or ["", "0", "1", ..];

    private static bool IsData(TextRow row, bool[] numeric) =>
        row.Filled > 0 && !IsPandasDefault(row) && !row.Cells.Any(NamesTime)
        && Enumerable.Range(0, numeric.Length).All(column => !numeric[column] || Numbers.IsValue(row[column]))
        && (HasValue(row) || row.Cells.Skip(row.Cells.Length > 1 ? 1 : 0).Any(cell => cell.Length > 0 && Numbers.IsMissing(cell)));
}

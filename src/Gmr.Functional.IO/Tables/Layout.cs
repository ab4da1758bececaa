using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Which columns of a table hold the time and which the observation.</summary>
internal sealed class Layout
{
    private readonly Header header;
    private readonly string name;
    private readonly int[] unused;

    public Layout(List<TextRow> sample, string name, SeriesOptions options, Action<string> notify)
    {
        (header, this.name) = (new(sample, name, notify), name);
        Body = sample.FindAll(row => row.Line >= header.FirstLine && row.Filled > 0);
        int[] all = [.. Enumerable.Range(0, header.Width)];
        unused = Array.FindAll(all, column => Given(column).Length == 0 && all.Length > 1 && Body.TrueForAll(row => row[column].Length == 0));
        int[]? chosen = options.Columns?.Select(column => Find(column, "--columns")).ToArray();
        List<int> free = [.. all.Where(column => !unused.Contains(column) && chosen?.Contains(column) != true)];
        IsSingleColumn = all.Length - unused.Length == 1;
        if (free.Count > (chosen is null ? 1 : 0) && IsRowIndex(free[0]) && options.Time is null)
        {
            free.RemoveAt(0);
        }

        Time = options.Time is null ? FindTime(free, needsValues: chosen is null, notify)
            : options.Time.Equals("none", StringComparison.OrdinalIgnoreCase) ? [] : [Find(options.Time, "--time")];
        Observed = chosen ?? WithoutRemarks([.. free.Where(column => !Time.Contains(column) && !(options.Time is not null && column == free[0] && IsRowIndex(column)))], notify);
        if (Observed.Length == 0 || Observed.Length > Limits.Dimension)
        {
            throw new GmrException(name, Observed.Length == 0 ? "has no column of values beside the time; --time none reads the time as values"
                : $"has {Observed.Length} columns of values, over the limit of {Limits.Dimension}; choose with --columns");
        }
    }

    /// <summary>The rows of data in the sample.</summary>
    public List<TextRow> Body { get; }

    public long FirstLine => header.FirstLine;

    public bool IsSingleColumn { get; }

    /// <summary>None, one, or several that make up a date.</summary>
    public int[] Time { get; }

    public int[] Observed { get; }

    public string? TimeName => Time.Length > 0 && Given(Time[0]).Length > 0 ? string.Join(' ', Time.Select(Given)) : null;

    public string NameOf(int column) => Given(column).Length > 0 ? Given(column) : Observed.Length == 1 ? "y" : $"y{Array.IndexOf(Observed, column) + 1}";

    public string Label(TextRow row) => Time.Length == 1 ? row[Time[0]]
        : Array.FindIndex(Time, column => row[column].Length == 0) is int blank and >= 0
            ? throw new GmrException($"{name}, line {row.Line}", $"has no {Quoted.Text(Given(Time[blank]))}; fill it in on every row")
        : Is(Time[0], "date") ? $"{row[Time[0]]} {row[Time[1]]}"
        : Is(Time[1], "quarter") ? $"{row[Time[0]]}-Q{row[Time[1]].TrimStart('Q', 'q')}"
        : Is(Time[1], "week") ? $"{row[Time[0]]}-W{row[Time[1]].TrimStart('W', 'w').PadLeft(2, '0')}"
        : string.Join('-', Time.Take(3).Select(column => row[column].PadLeft(2, '0'))) + (Time.Length > 3 ? $" {row[Time[3]].PadLeft(2, '0')}:00" : "");

    /// <summary>A row may stop after its time, but not among its values, where it may have been cut short.</summary>
    public void CheckWidth(TextRow row)
    {
        for (int column = 0; column < row.Cells.Length; column++)
        {
            if (row.Cells[column].Length > 0 && (column >= header.Width || unused.Contains(column)))
            {
                throw new GmrException($"{name}, line {row.Line}", $"has {Quoted.Text(row.Cells[column])} in column {column + 1}, where the other rows have nothing");
            }
        }

        if (row.Cells.Length > 0 && row.Cells.Length <= Observed.Max() && (Time.Length == 0 || row.Cells.Length > Observed.Min() || row.Cells.Length <= Time.Max()))
        {
            throw new GmrException($"{name}, line {row.Line}", $"has {row.Cells.Length} cells ({Quoted.Text(string.Join(' ', row.Cells))}), where the other rows have {header.Width}");
        }
    }

    private string Given(int column) => header.Names is string[] names && column < names.Length ? names[column] : "";

    private bool Is(int column, string word) => Given(column).Equals(word, StringComparison.OrdinalIgnoreCase);

    private List<string> CellsOf(int column) => Body.ConvertAll(row => row[column]);

    private int Find(string wanted, string option)
    {
        int[] named = [.. Enumerable.Range(0, header.Width).Where(column => Is(column, wanted.Trim()))];
        return named.Length == 1 ? named[0]
            : named.Length > 1 ? throw new GmrException(name, $"has several columns named {Quoted.Text(wanted)}; give {option} a number from 1")
            : int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= header.Width ? number - 1
            : throw new GmrException(name, $"has no column {Quoted.Text(wanted)} for {option}; "
                + (header.Names is null ? $"give a number from 1 to {header.Width}" : $"it has {string.Join(", ", header.Names.Take(20).Select(Quoted.Text))}"));
    }

    private bool IsUnnamed(int column) => header.Names is not null && Given(column).ToLowerInvariant() is "" or "unnamed: 0" or "index" or "...1";

    /// <summary>The row numbers that pandas and R write: beside a time column they may skip, and alone they are 0, 1, 2… or 1, 2, 3….</summary>
    private bool IsRowIndex(int column) =>
        IsUnnamed(column) && Body.TrueForAll(row => row[column].All(char.IsAsciiDigit))
        && (header.Names!.Any(Header.NamesTime) || (Body[0][column] is "0" or "1" && Body[^1][column] == $"{Body.Count - (Body[0][column] == "0" ? 1 : 0)}"));

    /// <summary>A column of words with no number in it is no observation, if another column can be.</summary>
    private int[] WithoutRemarks(int[] columns, Action<string> notify)
    {
        int[] remarks = Array.FindAll(columns, column => Body.TrueForAll(row => !Numbers.IsNumber(row[column])) && Body.Exists(row => !Numbers.IsMissing(row[column])));
        if (remarks.Length == 0 || remarks.Length == columns.Length)
        {
            return columns;
        }

        notify($"{name}: left out {string.Join(", ", remarks.Select(column => $"column {column + 1} {Quoted.Text(Given(column))}"))}, which {(remarks.Length == 1 ? "holds" : "hold")} no numbers");
        return [.. columns.Except(remarks)];
    }

    private int[] FindTime(List<int> free, bool needsValues, Action<string> notify)
    {
        if (free.Count <= (needsValues ? 1 : 0))
        {
            return [];
        }

        int[] Named(params string[] words) => words.All(word => free.Exists(column => Is(column, word))) ? [.. words.Select(word => free.Find(column => Is(column, word)))] : [];
        List<int> dated = free.FindAll(column => 2 * Body.Take(20).Count(row => !Numbers.IsValue(row[column]) && DateStyle.IsDate(row[column])) > Math.Min(Body.Count, 20));
        List<int> named = free.FindAll(column => Header.NamesTime(Given(column)));
        int[][] choices =
        [
            Array.Exists(Named("date", "time"), column => Body[0][column].Contains(':')) ? Named("date", "time") : [], [.. dated.OrderBy(column => Body[0][column] == Body[^1][column]).Take(1)],
            Named("year", "month", "day", "hour"), Named("year", "month", "day"), Named("year", "month"), Named("year", "quarter"), Named("year", "week"),
            [.. named.OrderBy(column => Given(column).Length == 1).Take(1)],
        ];
        if (Array.Find(choices, choice => choice.Length > 0) is int[] time)
        {
            // "t" beside another time is as likely a temperature.
            foreach (int other in dated.Union(named).Where(column => !time.Contains(column) && Given(column).Length != 1))
            {
                notify($"{name}: column {other + 1}, {Quoted.Text(Given(other))}, is a second time and was left out; --time or --columns says otherwise");
                free.Remove(other);
            }

            return time;
        }

        List<string> first = CellsOf(free[0]);
        bool labels = !first.Exists(Numbers.IsValue) || IsUnnamed(free[0]);
        if (!labels && header.Names is null && Numbers.Count(first))
        {
            notify($"{name} has no header; its first column was taken as the time, and --time none says otherwise");
            labels = true;
        }

        return labels ? [free[0]] : [];
    }
}

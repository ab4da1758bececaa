using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Which columns of a table hold the time, the observation, the regressors and the name of the series.</summary>
internal sealed class Layout
{
    private readonly Header header;
    private readonly TableInput input;
    private readonly int[] unused;
    private readonly TimeColumns time;
    private readonly int firstObserved;
    private readonly int lastObserved;

    public Layout(List<TextRow> sample, TableInput input)
    {
        this.input = input;
        SeriesOptions options = input.Options;
        header = new(sample, input);
        Body = sample.FindAll(row => row.Line >= header.FirstLine && row.Filled > 0);
        int[] all = [.. Enumerable.Range(0, header.Width)];
        unused = Array.FindAll(all, column => Width > 1 && Given(column).Length == 0 && Body.TrueForAll(row => row[column].Length == 0));
        IsSingleColumn = all.Length - unused.Length == 1;
        int[]? chosen = options.Columns is null ? null : Find(options.Columns, Setting.Columns);
        Regressors = Find(options.Regressors ?? [], Setting.Regressors);
        Ids = options.By is null ? [] : Find(Named(options.By).Length == 1 ? [options.By] : options.By.Split(','), Setting.By);
        bool hasNone = "none".Equals(options.Time, StringComparison.OrdinalIgnoreCase);
        int[] told = options.Time is null || hasNone ? [] : Find([options.Time], Setting.Time);
        RequireOneUse([.. Regressors, .. Ids], [.. chosen ?? [], .. told]);

        List<int> free = [.. all.Except([.. unused, .. chosen ?? [], .. Regressors, .. Ids, .. told])];
        int spare = chosen is null ? 1 : 0;
        if (free.Count > spare && IsRowIndex(free, hasTime: options.Time is not null, hasValues: chosen is not null))
        {
            free.RemoveAt(0);
        }

        time = options.Time is null ? new TimeSearch(this, free, spare, input).Find() : new(told, []);
        time = Time.Length > 1 ? time.FittedTo(Body, input) : time;
        Observed = chosen ?? WithoutRemarks([.. free.Except(Time)]);
        RequireValues();
        firstObserved = Observed.Min();
        lastObserved = Observed.Max();
        ObservedNames = Array.AsReadOnly(Array.ConvertAll(Observed, NameOf));
        RegressorNames = Array.AsReadOnly(Array.ConvertAll(Regressors, NameOf));
    }

    /// <summary>The rows of data in the sample.</summary>
    public List<TextRow> Body { get; }

    public long FirstLine => header.FirstLine;

    public int Width => header.Width;

    public bool HasHeader => header.Names is not null;

    public bool IsSingleColumn { get; }

    /// <summary>None, one, or several that make up a date.</summary>
    public int[] Time => time.Columns;

    public int[] Observed { get; }

    public int[] Regressors { get; }

    /// <summary>Those that say which series a row belongs to.</summary>
    public int[] Ids { get; }

    public IReadOnlyList<string> ObservedNames { get; }

    public IReadOnlyList<string> RegressorNames { get; }

    public string? TimeName => Time.Length > 0 && Given(Time[0]).Length > 0 ? string.Join(' ', Array.ConvertAll(Time, Given)) : null;

    /// <summary>The column's name in the header, or nothing.</summary>
    public string Given(int column) => header.Names?.ElementAtOrDefault(column) ?? "";

    /// <summary>What an option would call the column.</summary>
    public string Reference(int column) => Given(column).Length > 0 ? Given(column) : $"{column + 1}";

    public string NameOf(int column)
    {
        if (Given(column).Length > 0)
        {
            return Given(column);
        }

        if (Regressors.Contains(column))
        {
            return $"x{Array.IndexOf(Regressors, column) + 1}";
        }

        return Observed.Length == 1 ? "y" : $"y{Array.IndexOf(Observed, column) + 1}";
    }

    public bool IsUnnamed(int column) => HasHeader && Given(column).ToLowerInvariant() is "" or "unnamed: 0" or "...1";

    public bool Counts(int column) => Numbers.Count(Body.ConvertAll(row => row[column]));

    public bool IsCalledIndex(int column) => Given(column).Equals("index", StringComparison.OrdinalIgnoreCase);

    /// <summary>The rows, with the larger units of their time filled in where a merged cell left them blank.</summary>
    public IEnumerable<TextRow> FilledDown(IEnumerable<TextRow> rows) => Time.Length > 1 ? time.FilledDown(rows) : rows;

    public string Label(TextRow row)
    {
        if (Time.Length == 1)
        {
            return row[Time[0]];
        }

        foreach (int column in Time)
        {
            if (row[column].Length == 0)
            {
                throw input.Fault(row.Line, $"has no {Quoted.Text(Given(column))}; fill it in on every row");
            }
        }

        return time.Join(row);
    }

    /// <summary>A row may stop after its time, but not among its values, where it may have been cut short.</summary>
    public void CheckWidth(TextRow row)
    {
        int count = row.Cells.Length;
        for (int column = 0; column < count; column++)
        {
            if (row.Cells[column].Length > 0 && (column >= Width || unused.Contains(column)))
            {
                throw input.Fault(row.Line, $"has {Quoted.Text(row[column])} in column {column + 1}, where the other rows have nothing");
            }
        }

        if (count > 0 && count <= lastObserved && (Time.Length == 0 || count > firstObserved || count <= Time.Max()))
        {
            throw input.Fault(row.Line, $"has {count} cells ({row.Shown}), where the other rows have {Width}");
        }
    }

    private int[] Named(string wanted)
    {
        int[] all = [.. Enumerable.Range(0, Width)];
        int[] named = Array.FindAll(all, column => NameForms.AreAlike(Given(column), wanted.Trim()));
        return named.Length > 0 ? named : Array.FindAll(all, column => header.Calls(column, wanted.Trim()));
    }

    private int[] Find(IReadOnlyList<string> wanted, Setting setting) => [.. wanted.Select(name => Find(name, setting))];

    private int Find(string wanted, Setting setting)
    {
        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        string Listed(IEnumerable<int> columns) => string.Join(", ", columns.Take(20).Select(column => Quoted.Text(Given(column))));
        string Choices() => HasHeader ? $"one of {Listed(Enumerable.Range(0, Width))}" : $"a number from 1 to {Width}";
        return Named(wanted) switch
        {
            [int only] => only,
            [] when isNumber && number >= 1 && number <= Width => number - 1,
            [] => throw input.Fault($"has no column {Quoted.Text(wanted)}", $"give {setting} {Choices()}"),
            int[] several => throw input.Fault(
                $"has several columns named {Quoted.Text(wanted)} ({Listed(several)})", $"give {setting} a whole name, or a number from 1"),
        };
    }

    private void RequireOneUse(int[] added, int[] others)
    {
        foreach (int column in added)
        {
            if (added.AsSpan().Count(column) > 1 || others.Contains(column))
            {
                FormattableString hint = $"name it once among {Setting.Columns}, {Setting.Time}, {Setting.Regressors} and {Setting.By}";
                throw input.Fault($"column {Quoted.Text(Reference(column))} is given twice", hint);
            }
        }
    }

    private void RequireValues()
    {
        if (Observed.Length == 0)
        {
            throw input.Fault("has no column of values beside the time", $"{Setting.NoTime} reads the time as values");
        }

        int most = Math.Max(Observed.Length, Regressors.Length);
        if (most > Limits.Dimension)
        {
            throw input.Fault($"has {most} columns of values, over the limit of {Limits.Dimension}", $"choose with {Setting.Columns}");
        }
    }

    /// <summary>
    /// The row numbers that pandas and R write: beside a time column they may skip, and alone they are 0, 1, 2… or 1, 2, 3….
    /// A column named index is such numbers only beside both a time and values; otherwise it is one of those two.
    /// </summary>
    private bool IsRowIndex(List<int> free, bool hasTime, bool hasValues)
    {
        int column = free[0];
        bool IsNumbered(TextRow row) => row[column].All(char.IsAsciiDigit) || Asides.NamesTotal(row[column]);
        if (!(IsUnnamed(column) || IsCalledIndex(column)) || !Body.TrueForAll(IsNumbered))
        {
            return false;
        }

        int times = free.Count(other => TimeSearch.HoldsTime(this, other));
        bool counts = Body[0][column] is "0" or "1" && Body[^1][column] == $"{Body.Count - (Body[0][column] == "0" ? 1 : 0)}";
        if (IsCalledIndex(column))
        {
            return (hasTime || times > 0) && (hasValues || free.Count > times + 1) && (counts || Counts(column));
        }

        return counts || header.Names!.Any(TimeWords.NamesTime) || Ids.Length > 0;
    }

    /// <summary>A column of words with no number in it is no observation, if another column can be.</summary>
    private int[] WithoutRemarks(int[] columns)
    {
        bool HasNoNumber(int column) => !Body.Exists(row => Numbers.IsNumber(row[column]));
        int[] remarks = Array.FindAll(columns, column => HasNoNumber(column) && Body.Exists(row => !Numbers.IsMissing(row[column])));
        if (remarks.Length == 0 || remarks.Length == columns.Length)
        {
            return columns;
        }

        string listed = string.Join(", ", remarks.Select(column => $"column {column + 1} {Quoted.Text(Given(column))}"));
        input.Tell($"left out {listed}, which {(remarks.Length == 1 ? "holds" : "hold")} no numbers");
        return [.. columns.Except(remarks)];
    }
}

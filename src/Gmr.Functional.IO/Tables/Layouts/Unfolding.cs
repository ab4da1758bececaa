using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Turns a table whose time runs across its columns into one with a row for each step.</summary>
/// <remarks>The run is the times in the header, and the body is the sample's rows below it that hold numbers.</remarks>
internal sealed class Unfolding(TextRow header, ColumnRun run, List<TextRow> body, SeriesOptions options)
{
    private const int RowsSearched = 30;

    private IEnumerable<int> Leading => Enumerable.Range(0, run.Start);

    /// <summary>The unfolded rows, header first, or null if the table is to be read as it stands.</summary>
    public static IEnumerable<TextRow>? Of(List<TextRow> sample, IEnumerable<TextRow> all, TableInput input)
    {
        SeriesOptions options = input.Options;
        if (sample.TrueForAll(row => row.Cells.Length < 3) || options.Regressors is not null || options.RowsAsSteps)
        {
            return null;
        }

        if (options is { Dimension: 1, Columns: null, By: null } && sample.FindAll(row => row.Filled > 0) is [TextRow only]
            && only.Cells.Skip(1).Count(Numbers.IsNumber) > 2)
        {
            input.TellThatIt("has only one row, which was read as the series");
            return only.Cells.Select((_, column) => Pick(only, [column]));
        }

        foreach (TextRow row in Headers(sample, options))
        {
            if (row.Cells.Length >= 3 && ColumnRun.Find(row.Cells) is ColumnRun run)
            {
                bool HoldsNumbers(TextRow other) => other.Line > row.Line && run.Columns.Any(column => Numbers.IsNumber(other[column]));
                List<TextRow> body = sample.FindAll(HoldsNumbers);
                return body.Count == 0 ? null : new Unfolding(row, run, body, options).Choose(all.Where(HoldsNumbers), input);
            }
        }

        return null;
    }

    /// <summary>The rows that could name the columns. Years with twelve values each need no header to be known.</summary>
    private static IEnumerable<TextRow> Headers(List<TextRow> sample, SeriesOptions options)
    {
        foreach (TextRow row in sample.Take(RowsSearched).TakeWhile(row => !Numbers.IsNumber(row[0]) || ReferenceEquals(row, sample[0])))
        {
            // R leaves out the cell above its row names.
            bool lacksCorner = row.Cells.Length is 4 or 12 && ColumnRun.PartsOfYear(row.Cells, 0) is not null;
            yield return lacksCorner ? row with { Cells = ["", .. row.Cells] } : row;
        }

        if (options.Dimension == 1 && sample[0].Cells.Length == 13 && ColumnRun.Year(sample[0][0]) is not null
            && Numbers.Count([.. sample.Where(row => row.Filled > 0).Select(row => row[0])]))
        {
            yield return new(0, ["year", .. Enumerable.Range(1, 12).Select(month => $"{month}")]);
        }
    }

    /// <summary>Some cells of a row, with any given ones before the last.</summary>
    private static TextRow Pick(TextRow row, int[] columns, params string[] added) =>
        new(row.Line, [.. columns[..^1].Select(column => row[column]), .. added, row[columns[^1]]])
        {
            Typed = row.Typed is null ? null : [.. new bool[columns.Length - 1 + added.Length], row.IsTyped(columns[^1])],
        };

    private IEnumerable<TextRow>? Choose(IEnumerable<TextRow> rows, TableInput input)
    {
        bool asksForColumns = options.Columns?.Any(wanted => header.Cells.Any(cell => NameForms.AreAlike(cell, wanted))) == true;
        if (asksForColumns || (options.Dimension == run.Labels.Length && options.By is null))
        {
            return null;
        }

        bool isOne = options is { Dimension: 1, Columns: null };
        bool areParts = run.Role is not (TimeRole.Year or TimeRole.Other);
        if (areParts && isOne && KeyNames() is string[] keys)
        {
            return Told(Parts(rows, keys), "a row holds several steps, which were read in turn");
        }

        if ((areParts || run.IsBare) && !(isOne && (body.Count == 1 || options.By is not null)))
        {
            return null;
        }

        ColumnRun? parts = run is { Role: TimeRole.Year, Start: 1 } ? PartsDown() : null;
        if (parts is not null)
        {
            return isOne ? Told(YearsInTurn(parts), "a column holds a year, and the years were read in turn") : null;
        }

        bool runsDown = run.Start == 0 ? body.Count > 1 : Leading.Any(RunsDown);
        if (runsDown || run.Labels.Length < 3 || options.Time is not null)
        {
            return null;
        }

        if (options.By is not null)
        {
            return Told(Stacked(rows), "the time runs across the columns");
        }

        FormattableString hint = $"each row is a series, and {Setting.By} {Quoted.Text(NameOf(0))} takes them one by one";
        return Told(Transposed([.. rows]), "the time runs across the columns", body.Count > 1 && run.Start > 0 ? hint : null);

        IEnumerable<TextRow> Told(IEnumerable<TextRow> unfolded, string what, FormattableString? advice = null)
        {
            string[] after = [.. header.Cells.Skip(run.Start + run.Labels.Length).Where(cell => cell.Length > 0).Select(Quoted.Text)];
            input.Tell(Math.Max(header.Line, 1), after.Length == 0 ? what : $"{what}; left out {string.Join(", ", after.Take(8))}", advice);
            return unfolded;
        }
    }

    private string NameOf(int column) => header[column].Length > 0 ? header[column] : $"{column + 1}";

    /// <summary>Whether a leading column holds a time that runs down the rows, so that the header's are only names.</summary>
    private bool RunsDown(int column)
    {
        if (body.Count < 2 || IsId(column))
        {
            return false;
        }

        return TimeWords.NamesTime(header[column])
            ? Numbers.IsNumber(body[0][column]) || Numbers.IsNumber(body[^1][column]) || IsDated(column)
            : IsDated(column) && body[0][column] != body[^1][column];
    }

    private bool IsDated(int column) => TimeStyles.IsDate(body[0][column]);

    private bool IsId(int column) =>
        options.By is string by && by.Split(',').Append(by).Any(id => NameForms.AreAlike(id.Trim(), NameOf(column)));

    private string LabelOf(int column) => run.Labels[column - run.Start];

    private IEnumerable<int> Given(TextRow row) => run.Columns.Where(column => IsGiven(row[column]));

    private bool IsGiven(string cell) => !Numbers.IsMissing(cell) && cell != options.Missing;

    /// <summary>What each leading column is to be called, or "" to leave it out; null if they lack the larger unit of time.</summary>
    private string[]? KeyNames()
    {
        bool needsDate = run.Role is TimeRole.Clock or TimeRole.Hour;
        bool IsKept(int column) => IsId(column) || TimeWords.RoleOf(header[column]) is not null;
        string[] names = [.. Leading.Select(column => IsKept(column) ? header[column] : "")];
        bool IsKey(int column) => !IsId(column) && (needsDate ? IsDated(column) || TimeWords.RoleOf(header[column]) == TimeRole.Date
            : ColumnRun.Year(body[0][column]) is not null || Period.Read(body[0][column])?.Division == Division.Year);
        int key = Leading.Where(IsKey).OrderBy(column => names[column].Length == 0).DefaultIfEmpty(-1).First();
        if (key < 0)
        {
            return needsDate && names.Any(other => TimeWords.RoleOf(other) == TimeRole.Day) ? names : null;
        }

        names[key] = needsDate ? "date" : "year";
        return names;
    }

    private IEnumerable<TextRow> Parts(IEnumerable<TextRow> rows, string[] keys)
    {
        int[] kept = [.. Leading.Where(column => keys[column].Length > 0)];
        int year = Array.IndexOf(kept, Array.IndexOf(keys, "year"));
        int january = run.Role == TimeRole.Month ? Array.IndexOf(run.Labels, "1") : 0;
        string part = run.Role == TimeRole.Clock ? "time" : run.Role.ToString().ToLowerInvariant();
        yield return new(header.Line, [.. kept.Select(column => keys[column]), part, "y"]);
        foreach (TextRow row in rows.Where(row => !kept.Any(column => !IsId(column) && Asides.NamesTotal(row[column]))))
        {
            foreach (int column in Given(row))
            {
                TextRow step = Pick(row, [.. kept, column], LabelOf(column));

                // A year that starts in April or July ends in the next.
                if (january > 0 && int.TryParse(string.Concat(step[year].Take(4)), CultureInfo.InvariantCulture, out int start))
                {
                    step.Cells[year] = $"{start + (column - run.Start >= january ? 1 : 0)}";
                }

                yield return step;
            }
        }
    }

    private ColumnRun? PartsDown()
    {
        string[] cells = [.. body.Select(row => row[0]).Where(cell => !Asides.NamesTotal(cell))];
        TimeRole? role = TimeWords.RoleOf(header[0]);
        if (role is TimeRole.Month or TimeRole.Quarter or TimeRole.Week && cells[0] == "1" && Numbers.Count([.. cells]))
        {
            return new(0, role.Value, cells);
        }

        return cells.Length is 4 or 12 ? ColumnRun.PartsOfYear(cells, 0) : null;
    }

    private IEnumerable<TextRow> YearsInTurn(ColumnRun parts)
    {
        List<TextRow> rows = body.FindAll(row => !Asides.NamesTotal(row[0]));
        int january = Array.IndexOf(parts.Labels, "1");
        yield return new(header.Line, ["year", parts.Role.ToString().ToLowerInvariant(), "y"]);
        foreach (int column in run.Columns)
        {
            int year = int.Parse(LabelOf(column), CultureInfo.InvariantCulture);
            foreach (int index in Enumerable.Range(0, parts.Labels.Length).Where(index => IsGiven(rows[index][column])))
            {
                yield return Pick(rows[index], [column], $"{year + (january > 0 && index >= january ? 1 : 0)}", parts.Labels[index]);
            }
        }
    }

    private IEnumerable<TextRow> Stacked(IEnumerable<TextRow> rows)
    {
        int[] kept = Leading.Any(IsId) ? [.. Leading.Where(IsId)] : [.. Leading];
        return rows.SelectMany(row => Given(row).Select(column => Pick(row, [.. kept, column], LabelOf(column))))
            .Prepend(new(header.Line, [.. kept.Select(NameOf), "time", "y"]));
    }

    private IEnumerable<TextRow> Transposed(List<TextRow> rows)
    {
        int named = Leading.OrderByDescending(column => rows.DistinctBy(row => row[column]).Count()).DefaultIfEmpty(-1).First();
        yield return new(header.Line, ["time", .. rows.Select(row => named < 0 || Numbers.IsNumber(row[named]) ? "" : row[named])]);
        foreach (int column in run.Columns.Where(column => rows.Exists(row => IsGiven(row[column]))))
        {
            yield return new(rows[0].Line, [LabelOf(column), .. rows.Select(row => row[column])])
            {
                Typed = rows[0].Typed is null ? null : [false, .. rows.Select(row => row.IsTyped(column))],
            };
        }
    }
}

using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>The column that labels the steps, or the several that make up a date.</summary>
/// <param name="Columns">From the largest unit to the smallest.</param>
/// <param name="Roles">What each holds, if there are several.</param>
internal sealed record TimeColumns(int[] Columns, TimeRole[] Roles)
{
    /// <summary>The month or week with which the year column changes. The earlier ones belong to the calendar's next year.</summary>
    private int FirstPart { get; init; } = 1;

    /// <summary>The same columns, knowing where their year starts. It fills the rows down.</summary>
    public TimeColumns FittedTo(List<TextRow> rows, TableInput input)
    {
        bool mayBeFiscal = Roles is [TimeRole.Year, TimeRole.Month or TimeRole.Week, ..];
        TimeColumns fitted = this with { FirstPart = mayBeFiscal ? StartOfYear(rows) : 1 };
        string unit = Roles[1].ToString().ToLowerInvariant();
        if (fitted.FirstPart > 1)
        {
            input.Tell($"its years start with {unit} {fitted.FirstPart}, and each was taken to be named for the year in which it starts");
        }

        TextRow? blank = rows.Find(row => row[Columns[0]].Length == 0 && row[Columns[^1]].Length > 0);
        _ = fitted.FilledDown(rows).Count();
        if (blank?[Columns[0]].Length > 0)
        {
            input.Tell(blank.Line, $"a blank {Roles[0].ToString().ToLowerInvariant()} was taken to be that of the row above");
        }

        return fitted;
    }

    /// <summary>Writes into each row the larger units that it leaves to the row above, unless a new year must have begun.</summary>
    public IEnumerable<TextRow> FilledDown(IEnumerable<TextRow> rows)
    {
        TextRow? above = null;
        foreach (TextRow row in rows)
        {
            bool hasSmallest = row[Columns[^1]].Length > 0;
            if (hasSmallest && above is not null && row[Columns[0]].Length == 0 && row.Cells.Length > Columns.Max() && !StartsYear(row))
            {
                foreach (int column in Columns.TakeWhile(column => row[column].Length == 0))
                {
                    row.Cells[column] = above[column];
                }
            }

            above = hasSmallest && row[Columns[0]].Any(char.IsDigit) ? row : above;
            yield return row;
        }
    }

    /// <summary>The cells of a row as one label.</summary>
    public string Join(TextRow row)
    {
        string label = Plain(row[Columns[0]]);
        if (FirstPart > 1 && YearOf(label) is int year)
        {
            label = $"{year + (PartOf(row) < FirstPart ? 1 : 0)}";
        }

        for (int index = 1; index < Columns.Length; index++)
        {
            string cell = Plain(row[Columns[index]]);
            string digits = Digits(cell);
            label += Roles[index] switch
            {
                TimeRole.Clock => $" {cell}",
                TimeRole.Quarter => $"-Q{(digits.Length > 0 ? digits : Array.IndexOf(["I", "II", "III", "IV"], cell) + 1)}",
                TimeRole.Week => $"-W{digits.PadLeft(2, '0')}",
                TimeRole.DayOfYear => $"-{cell.PadLeft(3, '0')}",
                TimeRole.Dekad => int.TryParse(digits, CultureInfo.InvariantCulture, out int part) ? $"-{(10 * part) - 9:D2}" : $"-{cell}",
                TimeRole.Hour when cell.Contains(':') => $" {cell}",
                TimeRole.Hour => $" {digits.PadLeft(2, '0')}{(index == Columns.Length - 1 ? ":00" : "")}",
                TimeRole.Minute => $":{cell.PadLeft(2, '0')}",
                _ => $"-{(digits.Length > 0 ? digits : cell).PadLeft(2, '0')}",
            };
        }

        return label;
    }

    /// <summary>A column of whole numbers with a gap in it comes from pandas as 1.0, 2.0….</summary>
    private static string Plain(string cell) => Numbers.PlainDigits(cell.EndsWith(".0", StringComparison.Ordinal) ? cell[..^2] : cell);

    /// <summary>The number in M03, W5 or 3月. Nothing else is dropped, so that 1.2 is not taken for 12.</summary>
    private static string Digits(string cell) => string.Concat(Plain(cell).Where(symbol => !char.IsLetter(symbol))).Trim(' ', '.');

    private static int? YearOf(string cell) => Period.Read(cell)?.Year ?? Period.Read("FY" + cell)?.Year;

    private bool StartsYear(TextRow row) => Roles is [TimeRole.Year, _] && PartOf(row) == FirstPart;

    /// <summary>The number in the second column, or that of the month which it names; or 0.</summary>
    private int PartOf(TextRow row)
    {
        string cell = row[Columns[1]];
        return int.TryParse(Digits(cell), CultureInfo.InvariantCulture, out int part) ? part : MonthNames.Reading([cell])?.Month(cell) ?? 0;
    }

    /// <summary>Where the parts go back to 1 within a year, and the year changes while they run on, it is a fiscal one.</summary>
    private int StartOfYear(List<TextRow> rows)
    {
        int ChangesYear(TextRow above, TextRow row) =>
            row[Columns[0]].Length > 0 && row[Columns[0]] != above[Columns[0]] ? PartOf(row) : 0;
        (TextRow Above, TextRow Row)[] pairs = [.. Enumerable.Zip(rows, rows.Skip(1))];
        int[] starts = [.. pairs.Select(pair => ChangesYear(pair.Above, pair.Row)).Where(part => part > 0)
            .DefaultIfEmpty(PartOf(rows[0])).Distinct()];
        if (starts is not [> 1])
        {
            return 1;
        }

        bool wraps = pairs.Any(pair => ChangesYear(pair.Above, pair.Row) == 0 && PartOf(pair.Row) == 1 && PartOf(pair.Above) >= 12);
        bool runsOn = 4 * pairs.Count(pair => PartOf(pair.Row) == PartOf(pair.Above) + 1) >= 3 * pairs.Length;
        return wraps && (runsOn || Columns.Length > 2) ? starts[0] : 1;
    }
}

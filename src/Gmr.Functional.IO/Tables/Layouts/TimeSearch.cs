namespace Gmr.Functional.IO;

/// <summary>Finds the columns that hold the time, by their names and by their cells.</summary>
internal static class TimeSearch
{
    private const int RowsJudged = 20;

    /// <summary>The units that go together, the longest first.</summary>
    private static readonly TimeRole[][] Recipes =
    [
        [TimeRole.Year, TimeRole.Month, TimeRole.Day, TimeRole.Hour, TimeRole.Minute],
        [TimeRole.Year, TimeRole.Month, TimeRole.Day, TimeRole.Hour],
        [TimeRole.Year, TimeRole.Month, TimeRole.Day, TimeRole.Clock],
        [TimeRole.Year, TimeRole.Month, TimeRole.Day],
        [TimeRole.Year, TimeRole.Month, TimeRole.Dekad],
        [TimeRole.Year, TimeRole.DayOfYear],
        [TimeRole.Year, TimeRole.Month],
        [TimeRole.Year, TimeRole.Quarter],
        [TimeRole.Year, TimeRole.Week],
    ];

    public static bool HoldsTime(Layout layout, int column) =>
        TimeWords.NamesTime(layout.Given(column)) || HoldsDates(layout, column);

    /// <summary>The time among the free columns, from which any second time is removed.</summary>
    public static TimeColumns Find(Layout layout, List<int> free, bool needsValues, TableInput input)
    {
        int? dimension = input.Options.Dimension;
        if (free.Count <= (needsValues ? 1 : 0))
        {
            return new([], []);
        }

        List<int> dated = free.FindAll(column => HoldsDates(layout, column));
        List<int> named = free.FindAll(column => TimeWords.NamesTime(layout.Given(column)));
        bool IsIndex(int column) => free.Count == dimension + 1 && layout.IsCalledIndex(column) && Counts(layout, column);
        TimeColumns? time = Dated(layout, free, dated, needsValues)
            ?? Composed(layout, free, needsValues)
            ?? One(dated)
            ?? One(named.OrderBy(column => layout.Given(column).Length == 1))
            ?? One(free.Skip(1).Where(IsIndex));
        if (time is null)
        {
            return new(IsFirstALabel(layout, free, needsValues ? dimension : null, input) ? [free[0]] : [], []);
        }

        // "t" beside another time is as likely a temperature.
        foreach (int other in dated.Union(named).Where(column => !time.Columns.Contains(column) && layout.Given(column).Length != 1))
        {
            string column = $"column {other + 1}, {Quoted.Text(layout.Given(other))}";
            input.Tell($"{column}, is a second time and was left out", $"{Setting.Time} or {Setting.Columns} says otherwise");
            free.Remove(other);
        }

        return time;
    }

    private static bool HoldsDates(Layout layout, int column) =>
        2 * layout.Body.Take(RowsJudged).Count(row => !Numbers.IsValue(row[column]) && TimeStyles.IsDate(row[column]))
            > Math.Min(layout.Body.Count, RowsJudged);

    private static bool Counts(Layout layout, int column) => Numbers.Count(layout.Body.ConvertAll(row => row[column]));

    private static TimeColumns? One(IEnumerable<int> columns) => columns.Take(1).ToArray() is [int first] ? new([first], []) : null;

    private static int WithRole(Layout layout, List<int> free, TimeRole role) =>
        free.FirstOrDefault(column => TimeWords.RoleOf(layout.Given(column)) == role, -1);

    /// <summary>A column of dates, and with it one of clock times or hours if a date has several rows.</summary>
    private static TimeColumns? Dated(Layout layout, List<int> free, List<int> dated, bool needsValues)
    {
        bool IsClock(int column) => layout.Body[0][column] is [_, ':', ..] or [_, _, ':', ..];
        int clock = free.FirstOrDefault(IsClock, -1);
        int date = dated.Where(column => !IsClock(column)).OrderBy(column => layout.Body[0][column] == layout.Body[^1][column])
            .DefaultIfEmpty(WithRole(layout, free, TimeRole.Date)).First();
        if (date >= 0 && !layout.Body[0][date].Contains(':'))
        {
            bool repeats = layout.Body.DistinctBy(row => row[date]).Count() * 3 <= layout.Body.Count * 2;
            int hour = WithRole(layout, free, TimeRole.Hour);
            bool isNamed = clock >= 0 && TimeWords.RoleOf(layout.Given(clock)) == TimeRole.Clock;
            if (clock >= 0 && (isNamed || repeats))
            {
                return new([date, clock], [TimeRole.Date, TimeRole.Clock]);
            }

            if (hour >= 0 && repeats && free.Count > (needsValues ? 2 : 1) && layout.Body[0][hour] != layout.Body[1][hour])
            {
                return new([date, hour], [TimeRole.Date, TimeRole.Hour]);
            }
        }

        // Beside a year, a clock is only a part of the time, and so is a fiscal year, which reads as a date.
        int year = WithRole(layout, free, TimeRole.Year);
        bool areParts = year >= 0 && dated.TrueForAll(column => IsClock(column) || column == year);
        return areParts ? null : One(dated.OrderBy(column => layout.Body[0][column] == layout.Body[^1][column]));
    }

    private static TimeColumns? Composed(Layout layout, List<int> free, bool needsValues)
    {
        foreach (TimeRole[] roles in WithRole(layout, free, TimeRole.Year) < 0 ? [] : Recipes)
        {
            int[] columns = Array.ConvertAll(roles, role => WithRole(layout, free, role));
            if (!columns.Contains(-1) && free.Count >= columns.Length + (needsValues ? 1 : 0))
            {
                return new(columns, roles);
            }
        }

        return null;
    }

    private static bool IsFirstALabel(Layout layout, List<int> free, int? dimension, TableInput input)
    {
        List<string> cells = layout.Body.ConvertAll(row => row[free[0]]);
        if (!cells.Exists(Numbers.IsValue) || layout.IsUnnamed(free[0]))
        {
            return true;
        }

        // A total at the foot must not hide the count above it.
        cells.RemoveAll(cell => !Numbers.IsNumber(cell));
        bool rises = cells.Zip(cells.Skip(1), (above, cell) => Numbers.Parse(cell, '.') > Numbers.Parse(above, '.'))
            .All(isAbove => isAbove);
        if (layout.IsCalledIndex(free[0]) && dimension != free.Count && (rises || layout.Ids.Length > 0 || Numbers.Count(cells)))
        {
            return true;
        }

        if (!Numbers.Count(cells) || (layout.HasHeader && free.Count != dimension + 1))
        {
            return false;
        }

        string what = layout.HasHeader
            ? $"the column {Quoted.Text(layout.Given(free[0]))} counts, so it"
            : "it has no header, and its first column";
        input.Tell($"{what} was taken as the time", $"{Setting.NoTime} says otherwise");
        return true;
    }
}

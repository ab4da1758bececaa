namespace Gmr.Functional.IO;

/// <summary>Finds the columns that hold the time, by their names and by their cells.</summary>
/// <param name="layout">Its header and body are known.</param>
/// <param name="free">The columns that have no use yet. Any second time is removed.</param>
/// <param name="spare">How many of them must be left for values.</param>
/// <param name="input">The table.</param>
internal sealed class TimeSearch(Layout layout, List<int> free, int spare, TableInput input)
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

    public static bool HoldsTime(Layout layout, int column) => TimeWords.NamesTime(layout.Given(column)) || HoldsDates(layout, column);

    public TimeColumns Find()
    {
        if (free.Count <= spare)
        {
            return new([], []);
        }

        List<int> dated = free.FindAll(column => HoldsDates(layout, column));
        List<int> named = free.FindAll(column => TimeWords.NamesTime(layout.Given(column)));
        bool IsIndex(int column) => free.Count == input.Options.Dimension + 1 && layout.IsCalledIndex(column) && layout.Counts(column);
        TimeColumns? time = Dated(dated)
            ?? Composed()
            ?? One(dated)
            ?? One(named.OrderBy(column => layout.Given(column).Length == 1))
            ?? One(free.Skip(1).Where(IsIndex));
        if (time is null)
        {
            return new(IsFirstALabel(spare > 0 ? input.Options.Dimension : null) ? [free[0]] : [], []);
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

    private static TimeColumns? One(IEnumerable<int> columns) => columns.Take(1).ToArray() is [int first] ? new([first], []) : null;

    private int WithRole(TimeRole role) => free.FirstOrDefault(column => TimeWords.RoleOf(layout.Given(column)) == role, -1);

    /// <summary>A column of dates, and with it one of clock times or hours if a date has several rows.</summary>
    private TimeColumns? Dated(List<int> dated)
    {
        List<int> varyingFirst = [.. dated.OrderBy(column => layout.Body[0][column] == layout.Body[^1][column])];
        bool IsClock(int column) => layout.Body[0][column] is [_, ':', ..] or [_, _, ':', ..];
        int clock = free.FirstOrDefault(IsClock, -1);
        int date = varyingFirst.FirstOrDefault(column => !IsClock(column), WithRole(TimeRole.Date));
        if (date >= 0 && !layout.Body[0][date].Contains(':'))
        {
            bool repeats = layout.Body.DistinctBy(row => row[date]).Count() * 3 <= layout.Body.Count * 2;
            int hour = WithRole(TimeRole.Hour);
            bool isNamed = clock >= 0 && TimeWords.RoleOf(layout.Given(clock)) == TimeRole.Clock;
            if (clock >= 0 && (isNamed || repeats))
            {
                return new([date, clock], [TimeRole.Date, TimeRole.Clock]);
            }

            if (hour >= 0 && repeats && free.Count > spare + 1 && layout.Body[0][hour] != layout.Body[1][hour])
            {
                return new([date, hour], [TimeRole.Date, TimeRole.Hour]);
            }
        }

        // Beside a year, a clock is only a part of the time, and so is a fiscal year, which reads as a date.
        int year = WithRole(TimeRole.Year);
        bool areParts = year >= 0 && dated.TrueForAll(column => IsClock(column) || column == year);
        return areParts ? null : One(varyingFirst);
    }

    private TimeColumns? Composed() => Recipes.Select(roles => new TimeColumns(Array.ConvertAll(roles, WithRole), roles))
        .FirstOrDefault(time => !time.Columns.Contains(-1) && free.Count >= time.Columns.Length + spare);

    private bool IsFirstALabel(int? dimension)
    {
        List<string> cells = layout.Body.ConvertAll(row => row[free[0]]);
        if (!cells.Exists(Numbers.IsValue) || layout.IsUnnamed(free[0]))
        {
            return true;
        }

        // A total at the foot must not hide the count above it.
        cells.RemoveAll(cell => !Numbers.IsNumber(cell));
        bool rises = Enumerable.Zip(cells, cells.Skip(1)).All(pair => Numbers.Parse(pair.Second, '.') > Numbers.Parse(pair.First, '.'));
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

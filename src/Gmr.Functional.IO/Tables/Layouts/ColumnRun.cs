using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Neighbouring cells of a header that are times, or the parts of a year, a month or a day.</summary>
/// <param name="Start">The first of the columns.</param>
/// <param name="Role">What they are; <see cref="TimeRole.Other"/> for whole times.</param>
/// <param name="Labels">Each one as a time column would hold it.</param>
internal sealed record ColumnRun(int Start, TimeRole Role, string[] Labels)
{
    private const int MostLeading = 12;

    /// <summary>So many names that only count, as d_1, d_2… do, are steps rather than variables.</summary>
    private const int FewestCounted = 8;

    /// <summary>Whether the cells only count, with nothing to say that they are times.</summary>
    public bool IsBare { get; init; }

    public IEnumerable<int> Columns => Enumerable.Range(Start, Labels.Length);

    public static ColumnRun? Find(string[] cells) => Enumerable.Range(0, Math.Clamp(cells.Length - 1, 0, MostLeading + 1))
        .Select(start => Parts(cells, start) ?? Times(cells, start) ?? Bare(cells, start)).FirstOrDefault(run => run is not null);

    /// <summary>The months or quarters of a year, in any rotation, from these cells on.</summary>
    public static ColumnRun? PartsOfYear(string[] cells, int start)
    {
        string[] twelve = [.. cells.Skip(start).Take(12)];
        if (twelve.Length == 12 && !twelve[0].Any(char.IsDigit) && MonthNames.Reading(twelve) is MonthNames language)
        {
            int[] months = Array.ConvertAll(twelve, language.Month);
            return months.Distinct().Count() == 12 ? new(start, TimeRole.Month, Array.ConvertAll(months, month => $"{month}")) : null;
        }

        string[] four = [.. cells.Skip(start).Take(4)];
        bool areQuarters = four is ["I", "II", "III", "IV"]
            || (Counted(cells, start) is ["1", "2", "3", "4"] && four[0].Any(letter => "QqTKкК".Contains(letter)));
        return areQuarters ? new(start, TimeRole.Quarter, ["1", "2", "3", "4"]) : null;
    }

    /// <summary>The year of 1999, X1999 or "1999 [YR1999]".</summary>
    public static string? Year(string cell)
    {
        string digits = Numbers.PlainDigits(cell).TrimStart('X', 'Y').Split(" [")[0];
        return digits is ['1' or '2', _, _, _] && digits.All(char.IsAsciiDigit) ? digits : null;
    }

    private static ColumnRun? Parts(string[] cells, int start)
    {
        if (start == 0 || cells.Length - start < 4 || Numbers.IsNumber(cells[0]))
        {
            return null;
        }

        static bool IsClock(string cell) => cell is [_, ':', _, _, ..] or [_, _, ':', _, _, ..] && char.IsDigit(cell[0]);
        string[] clocks = [.. cells.Skip(start).TakeWhile(IsClock)];
        if (clocks.Length >= 4)
        {
            return new(start, TimeRole.Clock, clocks);
        }

        string[] counted = Counted(cells, start);
        TimeRole? role = (counted.FirstOrDefault(), counted.Length) switch
        {
            ("1", 12) => TimeRole.Month,
            ("0" or "1", 24) => TimeRole.Hour,
            ("1", 31) => TimeRole.Day,
            ("1", 52 or 53) => TimeRole.Week,
            _ => null,
        };
        return role is null ? PartsOfYear(cells, start) : new(start, role.Value, counted);
    }

    /// <summary>The numbers of cells such as M01, M02… or 1, 2…, for as long as they go up by one.</summary>
    private static string[] Counted(string[] cells, int start)
    {
        static int? Number(string cell)
        {
            string digits = string.Concat(Numbers.PlainDigits(cell).Where(char.IsAsciiDigit));
            return int.TryParse(digits, CultureInfo.InvariantCulture, out int number) ? number : null;
        }

        int? first = Number(cells[start]);
        return [.. cells.Skip(start).Select(Number).TakeWhile((number, index) => number is not null && number == first + index)
            .Select(number => $"{number}")];
    }

    private static ColumnRun? Bare(string[] cells, int start)
    {
        string[] counted = start == 0 || Numbers.IsNumber(cells[start]) ? [] : Counted(cells, start);
        return counted.Length >= FewestCounted ? new(start, TimeRole.Other, counted) { IsBare = true } : null;
    }

    private static bool IsTime(string cell) => Numbers.IsNumber(cell)
        ? cell is ['1' or '2', '9' or '0', ..] and { Length: 6 or 8 } && DateStyle.Compact[..2].Any(style => style.Parse(cell) is not null)
        : TimeStyles.IsDate(cell);

    private static ColumnRun? Times(string[] cells, int start)
    {
        List<string> years = [.. cells.Skip(start).Select(Year).TakeWhile(year => year is not null).OfType<string>()];
        if (Numbers.Count(years))
        {
            return new(start, TimeRole.Year, [.. years]);
        }

        List<string> rest = [.. cells.Skip(start).TakeWhile(cell => cell.Length > 0)];
        if (rest.Count >= 3 && start == 1 && TimeWords.NamesTime(cells[0]) && Numbers.Count(rest))
        {
            return new(start, TimeRole.Other, [.. rest]);
        }

        string[] dates = rest.Count < 3 ? [] : [.. rest.TakeWhile(IsTime)];
        return dates.Length >= 3 && dates.Distinct().Count() == dates.Length ? new(start, TimeRole.Other, dates) : null;
    }
}

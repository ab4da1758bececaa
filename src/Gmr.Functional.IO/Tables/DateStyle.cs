using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>One way to write dates. Beside .NET's formats, {q} stands for a quarter and {w} for an ISO week.</summary>
internal sealed class DateStyle(string format)
{
    private static readonly string[] Clocks =
    [
        "", " HH:mm", " HH:mm:ss", "'T'HH:mm:ss", "'T'HH:mm:ss'Z'", "'T'HH:mm", " HH:mm:ss.fff", "'T'HH:mm:ss.fff", " HH:mm:sszzz", " H:mm", " H:mm:ss.FFFFFFFK", "'T'HH:mm:ss.FFFFFFFK",
        "'T'HH:mmK", " HH:mm:ss K", " HH:mm:ss 'UTC'", " HH:mm:ss.FFFFFFzz", " h:mm tt", " h:mm:ss tt",
    ];

    private static readonly string[] Days =
    [
        "yyyy-MM-dd", "yyyy/MM/dd", "yyyy.MM.dd", "yyyy-M-d", "yyyy/M/d", "yyyy-MMM-dd", "dd.MM.yyyy", "d.M.yyyy", "d. M. yyyy", "dd.MM.yy", "d.M.yy",
        "dd-MMM-yyyy", "d-MMM-yyyy", "dd-MMM-yy", "d-MMM-yy", "d MMM yyyy", "d MMMM yyyy", "ddMMMyyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy",
        "ddd, d MMM yyyy", "dddd, MMMM d, yyyy", "dddd, d MMMM yyyy", "yyyy年M月d日",
    ];

    private static readonly string[] Periods =
    [
        "yyyy-MM", "yyyy/MM", "yyyy-M", "yyyy/M", "MM/yyyy", "M/yyyy", "MM-yyyy", "yyyy'M'MM", "yyyy'M'M", "MMM yyyy", "MMMM yyyy", "MMM-yyyy", "MMM-yy", "MMM yy", "MMM. yyyy", @"MMM \'yy", "ddd MMM d HH:mm:ss yyyy",
        "yyyy MMM", "yyyy-MMM", "yyyy MMMM", "yyyy-MMMM", "yyyy年M月", "HH:mm", "HH:mm:ss", "H:mm", "H:mm:ss.FFFFFFF",
        "{y}Q{q}", "{y}-Q{q}", "{y} Q{q}", "Q{q} {y}", "Q{q}-{y}", "Q{q}/{y}", "{y}-W{w}", "{y}W{w}",
    ];

    private static readonly string[] Ambiguous = ["dd/MM/yyyy", "d/M/yyyy", "dd-MM-yyyy", "d-M-yyyy", "dd/MM/yy", "d/M/yy"];

    /// <summary>Dates that are also numbers, so that only a time column is tried with them.</summary>
    public static DateStyle[] Compact => field ??= Of(["yyyyMMdd", "yyyyMM", "MM.yyyy", "yyyy.MM", "{y}{w}"]);

    public static DateStyle[] DayFirst => field ??= All(Ambiguous);

    public static DateStyle[] MonthFirst => field ??= All(Ambiguous.Select(format => format.Replace('d', '#').Replace('M', 'd').Replace('#', 'M')));

    public static bool IsDate(string cell) =>
        cell.Length is >= 4 and <= 48 && cell.Any(char.IsAsciiDigit) && (Array.Exists(DayFirst, Reads(cell)) || Array.Exists(MonthFirst, Reads(cell)));

    public static Predicate<DateStyle> Reads(string cell) => style => style.Parse(cell) is not null;

    public DateTimeOffset? Parse(string cell) => format.Contains('{') ? ParsePeriod(cell)
        : DateTimeOffset.TryParseExact(
            format[0] == 'H' ? "2000-01-01 " + cell : cell, format[0] == 'H' ? "yyyy-MM-dd " + format : format,
            CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date) ? date : null;

    public string Format(DateTimeOffset date) =>
        format.Contains("{q}") ? format.Replace("{y}", $"{date.Year:D4}").Replace("{q}", $"{(date.Month + 2) / 3}")
        : format.Contains("{w}") ? format.Replace("{y}", $"{ISOWeek.GetYear(date.Date):D4}").Replace("{w}", $"{ISOWeek.GetWeekOfYear(date.Date):D2}")
        : date.ToString(format, CultureInfo.InvariantCulture);

    private static DateStyle[] All(IEnumerable<string> ordered) => Of([.. Periods, .. Clocks.SelectMany(clock => Days.Concat(ordered).Select(day => day + clock))]);

    private static DateStyle[] Of(string[] formats) => Array.ConvertAll(formats, format => new DateStyle(format));

    /// <summary>Reads the digits where the pattern has them, and checks by writing the date out again.</summary>
    private DateTimeOffset? ParsePeriod(string cell)
    {
        string pattern = format.Replace("{y}", "yyyy").Replace("{q}", "#").Replace("{w}", "##");
        int Digits(char symbol) => cell.Length == pattern.Length
            && int.TryParse(cell.AsSpan(pattern.IndexOf(symbol), pattern.AsSpan().Count(symbol)), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;
        (int year, int part) = (Digits('y'), Digits('#'));
        if (year is < 1 or > 9998 || part < 1 || part > (format.Contains("{q}") ? 4 : 53))
        {
            return null;
        }

        DateTimeOffset date = new(format.Contains("{q}") ? new(year, (3 * part) - 2, 1) : ISOWeek.ToDateTime(year, part, DayOfWeek.Monday), TimeSpan.Zero);
        return Format(date).Equals(cell, StringComparison.OrdinalIgnoreCase) ? date : null;
    }
}

using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>One way to write dates, as one of .NET's formats.</summary>
internal sealed class DateStyle(string format)
{
    private static readonly string[] Clocks =
    [
        "", " HH:mm", " HH:mm:ss", "'T'HH:mm:ss", "'T'HH:mm:ss'Z'", "'T'HH:mm", " HH:mm:ss.fff", "'T'HH:mm:ss.fff",
        " HH:mm:sszzz", " H:mm", " H:mm:ss.FFFFFFFK", "'T'HH:mm:ss.FFFFFFFK", "'T'HH:mmK", " HH:mmK", " HH:mm:ss K",
        " HH:mm:ss 'UTC'", " HH:mm 'UTC'", " HH:mm:ss 'GMT'", " HH:mm:ss.FFFFFFzz", " h:mm tt", " h:mm:ss tt", ", H:mm",
        ", H:mm:ss", ", h:mm:ss tt", " HH", "'T'HH", " HH'h'", " HHmm", " H:mm:ss K",
    ];

    private static readonly string[] Days =
    [
        "yyyy-MM-dd", "yyyy/MM/dd", "yyyy.MM.dd", "yyyy-M-d", "yyyy/M/d", "yyyy-MMM-dd", "dd.MM.yyyy", "d.M.yyyy", "d. M. yyyy",
        "dd.MM.yy", "d.M.yy", "dd-MMM-yyyy", "d-MMM-yyyy", "dd-MMM-yy", "d-MMM-yy", "d MMM yyyy", "d MMMM yyyy", "ddMMMyyyy",
        "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy", "ddd, d MMM yyyy", "dddd, MMMM d, yyyy", "dddd, d MMMM yyyy",
        "yyyy年M月d日", "yyyy년 M월 d일", "yyyy. M. d.", "d. MMM yyyy", "d MMM yy", "d/MMM/yyyy", "d 'de' MMM 'de' yyyy", "d MMM yyyy г.",
        "yyyy. MMM d.",
    ];

    private static readonly string[] Others =
    [
        "yyyy-MM", "yyyy/MM", "yyyy-M", "yyyy/M", "MM/yyyy", "M/yyyy", "MM-yyyy", "yyyy'M'MM", "yyyy'M'M", "MMM yyyy", "MMMM yyyy",
        "MMM-yyyy", "MMM-yy", "MMM yy", "MMM. yyyy", @"MMM \'yy", "ddd MMM d HH:mm:ss yyyy", "yyyy MMM", "yyyy-MMM", "yyyy MMMM",
        "yyyy-MMMM", "yyyy年M月", "HH:mm", "HH:mm:ss", "H:mm", "H:mm:ss.FFFFFFF", "yyyy년 M월", "yyyy-'M'MM", "yyyy 'M'MM", "MMM/yyyy",
        "MMM/yy", "MMMyyyy", "MMMyy", "MMMM-yyyy", "MMMM, yyyy", "MMM, yyyy", "yyyy. MMM", "MMM 'de' yyyy", "MMM yyyy г.",
        "yyyyMMdd'T'HHmmssK", "yyyyMMdd'T'HHmmK", "yyyyMMdd'T'HH", "yyyyMMdd HH:mm", "yyyyMMdd HH:mm:ss", "yyyyMMdd:HHmm",
        "yyyyMMddHH:mm", "yyyyMMdd_HHmm", "yyyyMMdd_HHmmss", "yyyyMMdd_HH", "yyyyMMdd-HH", "yyyyMMdd HH", "yyyyMMdd HHmm",
        "'tháng' M yyyy", "'tháng' M/yyyy", "'tháng' M 'năm' yyyy",
    ];

    private static readonly string[] Ambiguous = ["dd/MM/yyyy", "d/M/yyyy", "dd-MM-yyyy", "d-M-yyyy", "dd/MM/yy", "d/M/yy"];

    private readonly bool hasColon = format.Contains(':');

    /// <summary>Dates that are also numbers, so that only a time column is tried with them.</summary>
    public static DateStyle[] Compact => field ??= Of(
        ["yyyyMMdd", "yyyyMM", "MM.yyyy", "yyyy.MM", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss", "yyMMdd", "yyMMddHH"]);

    public static DateStyle[] DayFirst => field ??= All(Ambiguous);

    public static DateStyle[] MonthFirst => field ??= All(
        Array.ConvertAll(Ambiguous, format => format.Replace('d', '#').Replace('M', 'd').Replace('#', 'M')));

    /// <summary>Whether it is a time of day with no date.</summary>
    public bool IsClock => format[0] == 'H';

    public bool HasCentury => format.Contains("yyyy", StringComparison.Ordinal);

    public int Length => format.Length;

    public DateTimeOffset? Parse(string cell)
    {
        if (hasColon && !cell.Contains(':'))
        {
            return null;
        }

        return IsClock ? Exactly("2000-01-01 " + cell, "yyyy-MM-dd " + format) : Exactly(cell, format) ?? EndOfDay(cell);
    }

    public string Format(DateTimeOffset date) => date.ToString(format, CultureInfo.InvariantCulture);

    private static DateTimeOffset? Exactly(string cell, string pattern) =>
        DateTimeOffset.TryParseExact(cell, pattern, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date)
            ? date
            : null;

    private static DateStyle[] All(string[] ordered) =>
        Of([.. Others, .. Clocks.SelectMany(clock => Days.Concat(ordered).Select(day => day + clock))]);

    private static DateStyle[] Of(string[] formats) => Array.ConvertAll(formats, format => new DateStyle(format));

    /// <summary>Meters and weather stations count the hours from 1 to 24.</summary>
    private DateTimeOffset? EndOfDay(string cell)
    {
        int hour = format.StartsWith("yyyyMMddHH", StringComparison.Ordinal) ? "yyyyMMdd".Length : cell.LastIndexOfAny([' ', 'T']) + 1;
        if (hour == 0 || hour > cell.Length || !cell.AsSpan(hour).StartsWith("24") || !format.Contains('H'))
        {
            return null;
        }

        DateTimeOffset? start = Exactly($"{cell[..hour]}00{cell[(hour + 2)..]}", format);
        return start is { TimeOfDay.Ticks: 0, Year: < 9999 } ? start.Value.AddDays(1) : null;
    }
}

namespace Gmr.Functional.IO;

/// <summary>
/// The hour that comes twice when the clocks go back. A file names no time zone, so its offsets or its date must show it.
/// </summary>
internal static class SummerTime
{
    /// <summary>Whether a time goes back within the hour of the latest one before it, on a night when clocks do.</summary>
    public static bool Repeats(Instant latest, Instant time) =>
        time.Date.Ticks <= latest.Date.Ticks
        && time.Date.Ticks / TimeSpan.TicksPerHour == latest.Date.Ticks / TimeSpan.TicksPerHour
        && (time.Date.Offset < latest.Date.Offset || EndsAt(time.Date.DateTime));

    /// <summary>Europe and North America, with Europe's rule before 1996; then Australia and New Zealand; then South America.</summary>
    private static bool EndsAt(DateTime time) => time switch
    {
        { DayOfWeek: DayOfWeek.Sunday, Hour: <= 3, Month: 10, Day: >= 25 } => true,
        { DayOfWeek: DayOfWeek.Sunday, Hour: <= 3, Month: 11 or 4, Day: <= 7 } => true,
        { DayOfWeek: DayOfWeek.Sunday, Hour: <= 3, Month: 9, Day: >= 24, Year: < 1996 } => true,
        { DayOfWeek: DayOfWeek.Saturday, Hour: 23, Month: >= 2 and <= 4 } => true,
        _ => false,
    };
}

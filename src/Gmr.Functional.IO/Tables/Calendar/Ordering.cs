namespace Gmr.Functional.IO;

/// <summary>Puts timed rows oldest first.</summary>
internal static class Ordering
{
    /// <summary>Numbers up to this may count the months, weeks or days of a year, and so start again.</summary>
    private const int LongestCycle = 366;

    /// <summary>Whether most neighbours are newest first.</summary>
    public static bool Falls(List<Instant> times) => Later(times).Sum(index => Instant.Order(times[index - 1], times[index])) > 0;

    /// <summary>Whether no time is before the one above it, the hour that summer time repeats aside.</summary>
    public static bool Rises(List<Instant> times, bool hoursMayRepeat) =>
        Setbacks(times).All(index => hoursMayRepeat && SummerTime.Repeats(times[index - 1], times[index]));

    /// <summary>The index of each time that has one above it.</summary>
    public static IEnumerable<int> Later(List<Instant> times) => Enumerable.Range(1, Math.Max(times.Count - 1, 0));

    /// <summary>The rows in order, or as they stand where sorting could be wrong, which the timeline then refuses.</summary>
    public static List<SeriesRow> Arrange(List<SeriesRow> rows, TimeStyle style, TableInput input)
    {
        List<Instant> times = rows.ConvertAll(row => row.Time);
        if (Falls(times))
        {
            input.TellThatIt("runs newest first, and was put in order");
            rows.Reverse();
            times.Reverse();
        }

        if (style.IsClock)
        {
            return [.. PastMidnight(rows)];
        }

        if (input.Options.RefusesDisorder || Rises(times, hoursMayRepeat: !input.Options.Irregular) || StartsAgain(times, style))
        {
            return rows;
        }

        input.TellThatIt("is not in order of time, and was sorted");
        return [.. rows.OrderBy(row => row.Time, Comparer<Instant>.Create(Instant.Order))];
    }

    /// <summary>A clock with no date has passed midnight when it goes back by more than half a day.</summary>
    public static IEnumerable<SeriesRow> PastMidnight(IEnumerable<SeriesRow> rows)
    {
        DateTimeOffset? previous = null;
        int days = 0;
        foreach (SeriesRow row in rows)
        {
            days += previous - row.Time.Date > TimeSpan.FromHours(12) ? 1 : 0;
            previous = row.Time.Date;
            yield return days == 0 ? row : row with { Time = new(0, row.Time.Date.AddDays(days)) };
        }
    }

    private static IEnumerable<int> Setbacks(List<Instant> times) =>
        Later(times).Where(index => Instant.Order(times[index - 1], times[index]) > 0);

    /// <summary>Whether the times go back once, as months 7 to 12 and then 1 to 6 do, or as two-digit years do from 49 to 50.</summary>
    private static bool StartsAgain(List<Instant> times, TimeStyle style)
    {
        if (Setbacks(times).ToArray() is not [int fall] || Instant.Order(times[^1], times[0]) > 0)
        {
            return false;
        }

        return style.IsDated ? times[fall - 1].Date.Year - times[fall].Date.Year > 90 : times[fall - 1].Number <= LongestCycle;
    }
}

namespace Gmr.Functional.IO;

/// <summary>Whole months, or the same few days of each month, such as the 1st, 11th and 21st.</summary>
internal sealed class MonthSpacing : Spacing
{
    private const int LastDay = 31;
    private const int MostParts = 6;

    /// <summary>The days of the month that are steps, or none if any day stands for its month.</summary>
    private readonly int[] parts;

    /// <summary>The latest day of a month that is a step. The end of a shorter month stands for it.</summary>
    private readonly int latest;

    private readonly TimeSpan timeOfDay;
    private readonly bool atMonthEnds;
    private readonly int stride;

    private MonthSpacing(List<Instant> times, bool isInParts)
    {
        timeOfDay = times[0].Date.TimeOfDay;
        List<DateTime> late = times.ConvertAll(DateOf).FindAll(date => date.Day >= 28 || !isInParts);
        atMonthEnds = late.Count > 0 && late.TrueForAll(IsMonthEnd);
        latest = atMonthEnds ? LastDay : times.Max(time => DateOf(time).Day);
        parts = isInParts ? [.. times.Select(Mark).Distinct().Order()] : [];
        stride = isInParts ? 1 : (int)Typical(Gaps(times, (from, to) => Position(to) - Position(from)));
    }

    public override IEnumerable<double> Periods => stride <= 6 ? [12.0 * PerMonth / stride] : [];

    public override int LabelsNeeded => Math.Max(base.LabelsNeeded, 13 * parts.Length);

    private int PerMonth => Math.Max(parts.Length, 1);

    /// <summary>The gaps are the seconds between the times, in order of size.</summary>
    public static Spacing? Find(List<Instant> times, double[] gaps)
    {
        if (gaps.Length == 0 || gaps[0] < 2.5 * Day)
        {
            return null;
        }

        // Summer time moves a date by an hour, which does not make four weeks uneven.
        double days = Math.Round(gaps[0] / Day);
        bool isEvenInDays = Array.TrueForAll(gaps, gap => Math.Round(gap / Day) % days == 0);
        if (days >= 25)
        {
            MonthSpacing months = new(times, isInParts: false);
            int day = months.DateOf(times[0]).Day;
            return months.atMonthEnds || !isEvenInDays || times.TrueForAll(time => months.DateOf(time).Day == day) ? months : null;
        }

        MonthSpacing inParts = new(times, isInParts: true);
        return !isEvenInDays && inParts.Divides(times) ? inParts : null;
    }

    public override double Steps(Instant from, Instant to) => Whole((Position(to) - Position(from)) / stride, slack: 0);

    public override Instant? After(Instant time, int steps)
    {
        if (!HasRoom(time, 31 * Day * steps * stride / PerMonth))
        {
            return null;
        }

        DateTimeOffset from = new(DateOf(time) + timeOfDay, time.Date.Offset);
        int position = parts.Length == 0 ? steps * stride : Array.IndexOf(parts, Mark(time)) + steps;
        DateTimeOffset date = from.AddMonths(position / PerMonth);
        int day = parts.Length == 0 ? Mark(time) : parts[position % PerMonth];
        return new(0, date.AddDays(Math.Min(day, DateTime.DaysInMonth(date.Year, date.Month)) - date.Day));
    }

    private static bool IsMonthEnd(DateTime date) => date.Day == DateTime.DaysInMonth(date.Year, date.Month);

    /// <summary>Whether the days recur, and cut a month into nearly equal parts.</summary>
    private bool Divides(List<Instant> times)
    {
        double length = Year / Day / 12 / parts.Length;
        bool IsFair(int part) => Math.Abs((((parts[(part + 1) % parts.Length] - parts[part] + 30) % 30) / length) - 1) < 0.25;
        return parts.Length is >= 2 and <= MostParts && times.Count > parts.Length + 1
            && Enumerable.Range(0, parts.Length).All(IsFair);
    }

    /// <summary>The day, though summer time has taken a time in UTC back over midnight.</summary>
    private DateTime DateOf(Instant time)
    {
        double hours = (time.Date.TimeOfDay - timeOfDay).TotalHours;
        return Math.Abs(hours) >= 23 && time.Date.Year is > 1 and < 9999 ? time.Date.Date.AddDays(Math.Sign(hours)) : time.Date.Date;
    }

    private int Mark(Instant time)
    {
        DateTime date = DateOf(time);
        return IsMonthEnd(date) ? Math.Max(latest, date.Day) : date.Day;
    }

    private double Position(Instant time)
    {
        DateTime date = DateOf(time);
        int part = parts.Length == 0 ? 0 : Array.IndexOf(parts, Mark(time));
        return part < 0 ? double.NaN : (((12 * date.Year) + date.Month) * PerMonth) + part;
    }
}

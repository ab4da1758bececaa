namespace Gmr.Functional.IO;

/// <summary>The step of a regular series, in the unit that makes it even: a number, seconds, weekdays or months.</summary>
internal sealed class Spacing
{
    /// <summary>In steps. It admits rounded decimal years, a logger's jitter, and a day that loses an hour to summer time.</summary>
    private const double Slack = 0.1;

    private const double Day = 86_400;

    private readonly double step;
    private Unit unit;

    /// <summary>Daily, and no weekend has been met yet.</summary>
    private bool maySkipWeekends;

    /// <param name="times">Two or more, oldest first.</param>
    /// <param name="isDated">Whether they are dates.</param>
    public Spacing(List<Instant> times, bool isDated)
    {
        unit = isDated ? Unit.Seconds : Unit.Number;
        double[] gaps = Gaps(times);
        AtMonthEnds = isDated && times.TrueForAll(time => time.Date.Day == DateTime.DaysInMonth(time.Date.Year, time.Date.Month));
        if (isDated && gaps.Length > 0 && gaps[0] >= 25 * Day
            && (AtMonthEnds || times.TrueForAll(time => time.Date.Day == times[0].Date.Day) || Array.Exists(gaps, gap => gap % gaps[0] != 0)))
        {
            unit = Unit.Months;
            gaps = Gaps(times);
        }
        else if (isDated && gaps.Length > 0 && !times.Exists(IsWeekend) && (Math.Abs((gaps[0] / Day) - 1) < Slack || (gaps.Length == 1 && gaps[0] == 3 * Day && times[0].Date.DayOfWeek == DayOfWeek.Friday)))
        {
            (maySkipWeekends, gaps) = (true, [Day]);
        }

        // The commonest gap, if a third of them agree on it, averaged so that rounding does not add up.
        double typical = gaps.Length == 0 ? 1 : gaps[(gaps.Length - 1) / 3];
        step = gaps.Where(gap => Math.Abs((gap / typical) - 1) <= Slack).DefaultIfEmpty(typical).Average();
        step = unit == Unit.Months || (unit == Unit.Seconds && Math.Abs(step - typical) < 0.01 * typical) ? typical : step;
    }

    private enum Unit
    {
        Number,
        Seconds,
        Weekdays,
        Months,
    }

    private bool AtMonthEnds { get; }

    /// <summary>How many steps the times skip, in either direction; infinity if they are not regular.</summary>
    public static double Skipped(List<Instant> times, bool isDated)
    {
        if (Falls(times))
        {
            times.Reverse();
        }

        Spacing spacing = new(times, isDated);
        return Enumerable.Range(1, times.Count - 1).Sum(index => spacing.Steps(times[index - 1], times[index]) is double steps and >= 1 ? steps - 1 : double.PositiveInfinity);
    }

    /// <summary>Whether most neighbours are newest first.</summary>
    public static bool Falls(List<Instant> times) => Enumerable.Range(1, Math.Max(times.Count - 1, 0)).Sum(index => Order(times[index - 1], times[index])) > 0;

    public static int Order(Instant left, Instant right) => left.Number != right.Number ? left.Number.CompareTo(right.Number) : Math.Sign(left.Date.CompareTo(right.Date));

    /// <summary>The whole number of steps from one time to a later one, or NaN if it is not whole.</summary>
    public double Steps(Instant from, Instant to)
    {
        if (maySkipWeekends && (IsWeekend(to) || Weekday(to) / 5 > Weekday(from) / 5))
        {
            (unit, maySkipWeekends) = (IsWeekend(to) ? unit : Unit.Weekdays, false);
        }

        double steps = unit == Unit.Weekdays ? IsWeekend(to) ? double.NaN : Weekday(to) - Weekday(from) : Distance(from, to) / step;
        return Math.Abs(steps - Math.Round(steps)) <= (unit == Unit.Months ? 0 : Slack) && steps > 0.5 ? Math.Round(steps) : double.NaN;
    }

    /// <summary>Null past the year 9999.</summary>
    public Instant? After(Instant time, int steps)
    {
        if (unit == Unit.Number)
        {
            return new(time.Number + (steps * step), default);
        }

        double days = steps * (unit == Unit.Months ? 31 * step : 1.5 * step / Day);
        if (days + 40 > (DateTimeOffset.MaxValue - time.Date).TotalDays)
        {
            return null;
        }

        long weekday = Weekday(time) + steps;
        DateTimeOffset date = unit == Unit.Months ? time.Date.AddMonths(steps * (int)step)
            : unit == Unit.Weekdays ? time.Date.AddDays((weekday / 5 * 7) + (weekday % 5) - DayNumber(time))
            : time.Date.AddTicks((long)Math.Round(steps * step * TimeSpan.TicksPerSecond));
        return new(0, unit == Unit.Months && AtMonthEnds ? date.AddDays(DateTime.DaysInMonth(date.Year, date.Month) - date.Day) : date);
    }

    private static bool IsWeekend(Instant time) => time.Date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    /// <summary>Day 0 was a Monday.</summary>
    private static long DayNumber(Instant time) => time.Date.Ticks / TimeSpan.TicksPerDay;

    private static long Weekday(Instant time) => (DayNumber(time) / 7 * 5) + (DayNumber(time) % 7);

    private double Distance(Instant from, Instant to) => unit switch
    {
        Unit.Number => to.Number - from.Number,
        Unit.Months => (12 * (to.Date.Year - from.Date.Year)) + to.Date.Month - from.Date.Month,
        _ => (to.Date - from.Date).TotalSeconds,
    };

    /// <summary>The positive ones, in order of size.</summary>
    private double[] Gaps(List<Instant> times)
    {
        double[] gaps = new double[times.Count - 1];
        int count = 0;
        for (int index = 1; index < times.Count; index++)
        {
            gaps[count] = Distance(times[index - 1], times[index]);
            count += gaps[count] > 0 ? 1 : 0;
        }

        Array.Sort(gaps, 0, count);
        return gaps[..count];
    }
}

using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>The days of the week and the times of day that are open. The others are no steps.</summary>
/// <param name="days">From 0 for Monday.</param>
/// <param name="clocks">In ticks from midnight, or none if a day has one row at any time.</param>
/// <param name="step">In seconds.</param>
internal sealed class Timetable(int[] days, long[] clocks, double step) : Spacing
{
    /// <summary>The least share of the open times that must have a row. Below it, times are absent by chance.</summary>
    private const double LeastAttendance = 0.7;

    public static Timetable Weekdays => new([0, 1, 2, 3, 4], [], Day);

    public override bool FollowsClock => true;

    public override double Seconds => step;

    public override int LabelsNeeded => Math.Max(base.LabelsNeeded, (4 * PerWeek) + 1);

    public override IEnumerable<double> Periods =>
        new[] { PerDay, PerWeek, clocks.Length == 0 ? PerWeek * Year / Week : 0 }.Where(period => period >= 2).Distinct();

    public override string? Notice
    {
        get
        {
            IEnumerable<string> closed = Enumerable.Range(0, 7).Except(days).Select(day => $"{(DayOfWeek)((day + 1) % 7)}s");
            if (ClosesAtNight)
            {
                string Clock(long ticks) => new TimeOnly(ticks).ToString("HH:mm", CultureInfo.InvariantCulture);
                closed = closed.Append($"all but {PerDay} times a day, from {Clock(clocks[0])} to {Clock(clocks[^1])}");
            }

            return closed.Any() ? $"has no rows at closed times, which are no steps: {string.Join(", ", closed)}" : null;
        }
    }

    private bool ClosesAtNight => clocks.Length > 0 && PerDay < Day / step;

    private int PerDay => Math.Max(clocks.Length, 1);

    private int PerWeek => PerDay * days.Length;

    /// <summary>The rows of most days. A time that is seldom open is a step, and is missing on the other days.</summary>
    private int UsualDay { get; set; } = Math.Max(clocks.Length, 1);

    private int UsualWeek { get; set; } = Math.Max(clocks.Length, 1) * days.Length;

    /// <summary>
    /// The timetable that the times show, or else their even spacing. That also stays where it serves: with no season asked for, or
    /// with one whose period counts the closed times, such as 7 for a six-day week. They are then missing steps.
    /// </summary>
    public static Spacing Choose(List<Instant> times, ClockSpacing even, IReadOnlyList<double>? seasons)
    {
        bool serves = even.MaySkipWeekends || Serves(even, times);
        if (even.Seconds is < 1 or > 4 * Day || (serves && seasons is null) || Find(times, even.Seconds) is not Timetable shown)
        {
            return even;
        }

        bool addsNothing = even.MaySkipWeekends && shown.UsualWeek == 5;
        bool isWanted = seasons is not null && !addsNothing && (seasons.Count == 0 || seasons.Any(shown.CountsRows));
        return isWanted || !serves ? shown : even;
    }

    public override double Steps(Instant from, Instant to) => Whole(Position(to) - Position(from), slack: 0);

    public override Instant? After(Instant time, int steps)
    {
        if (!HasRoom(time, ((steps / PerWeek) + 1) * Week))
        {
            return null;
        }

        long position = (long)Position(time) + steps;
        long day = (position / PerWeek * 7) + days[position % PerWeek / PerDay];
        long clock = clocks.Length == 0 ? time.Date.TimeOfDay.Ticks : clocks[position % PerDay];
        return new(0, new((day * TimeSpan.TicksPerDay) + clock, time.Date.Offset));
    }

    public override double InSteps(double period)
    {
        double seconds = period * (clocks.Length == 0 ? Day : step);
        if (period == PerDay || period == PerWeek)
        {
            return period;
        }

        if (period == UsualDay || (seconds == Day && period != UsualWeek))
        {
            return PerDay;
        }

        if (period == UsualWeek)
        {
            return PerWeek;
        }

        // Other multiples of a week are likelier rows: 21, 63 and 252 are a month, a quarter and a year of trading days.
        bool isWeeks = seconds / Week is 1 or 2 or 4 && period % PerWeek != 0;
        return isWeeks || IsNear(seconds, Year) ? seconds / Week * PerWeek : period;
    }

    private static bool IsNear(double value, double target) => Math.Abs((value / target) - 1) < 0.005;

    private static bool Serves(ClockSpacing even, List<Instant> times) => !Ordering.Later(times)
        .Any(index => Instant.Order(times[index - 1], times[index]) < 0 && double.IsNaN(even.Steps(times[index - 1], times[index])));

    private static Timetable? Find(List<Instant> times, double step)
    {
        bool isDaily = step > (1 - Slack) * Day;
        long[] clocks = isDaily ? [] : [.. times.Select(time => time.Date.TimeOfDay.Ticks).Distinct().Order()];
        long dayCount = times[^1].Day - times[0].Day + 1;
        if (times[^1].Date - times[0].Date < TimeSpan.FromDays(2))
        {
            return null;
        }

        // One absence is chance, unless it is of a weekend. A day that the series has not reached may yet be open.
        int[] seen = new int[7];
        times.ForEach(time => seen[time.Day % 7]++);
        long Passes(int day) => (dayCount + 6 - ((day - (times[0].Day % 7) + 7) % 7)) / 7;
        bool lacksWeekend = seen[5] + seen[6] == 0 && Passes(5) > 0;
        bool IsClosed(int day, int passes) => seen[day] == 0 && (Passes(day) >= passes || (lacksWeekend && day >= 5));
        Timetable Open(int passes) => new([.. Enumerable.Range(0, 7).Where(day => !IsClosed(day, passes))], clocks, step);

        Timetable table = Open(passes: 2);
        table = table.Attendance(times) >= 1 ? table : Open(passes: 3);
        table.CountUsual(times, dayCount);
        bool isAlwaysOpen = table.UsualWeek >= Week / (isDaily ? Day : step);
        return !isAlwaysOpen && table.Attendance(times) * table.PerWeek / table.UsualWeek >= LeastAttendance ? table : null;
    }

    private double Attendance(List<Instant> times) => times.Count / (Position(times[^1]) - Position(times[0]) + 1);

    /// <summary>A time is usual if it has a row at least half as often as the commonest, over enough days or weeks to tell.</summary>
    private void CountUsual(List<Instant> times, long dayCount)
    {
        int Usual(int cycle)
        {
            int[] rows = [.. times.CountBy(time => (long)Position(time) % cycle).Select(slot => slot.Value)];
            int most = rows.Max();
            return rows.Count(count => 2 * count >= most);
        }

        UsualDay = dayCount >= 7 ? Usual(PerDay) : PerDay;
        UsualWeek = dayCount >= 21 ? Usual(PerWeek) : UsualDay * days.Length;
    }

    /// <summary>Whether a period makes sense only with the closed times left out.</summary>
    private bool CountsRows(double period)
    {
        double cycle = (ClosesAtNight && days.Length == 7 ? Day : Week) / step;
        if (period == UsualWeek || period == PerWeek || IsNear(period, PerWeek * Year / Week))
        {
            return period != Week / step;
        }

        bool isDays = ClosesAtNight && (period == UsualDay || period % PerDay == 0) && period * step % Day != 0;
        return isDays || (period % PerWeek == 0 && period % cycle != 0 && period <= 4 * PerWeek);
    }

    /// <summary>NaN at a closed time.</summary>
    private double Position(Instant time)
    {
        int day = Array.IndexOf(days, (int)(time.Day % 7));
        int clock = clocks.Length == 0 ? 0 : Array.BinarySearch(clocks, time.Date.TimeOfDay.Ticks);
        return day < 0 || clock < 0 ? double.NaN : (time.Day / 7 * PerWeek) + (day * PerDay) + clock;
    }
}

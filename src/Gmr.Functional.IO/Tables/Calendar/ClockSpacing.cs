namespace Gmr.Functional.IO;

/// <summary>An even step of the clock, from a fraction of a second to weeks.</summary>
internal sealed class ClockSpacing : Spacing
{
    private readonly double step;
    private readonly double span;

    private Timetable? weekdays;

    /// <summary>The gaps are the seconds between the first times, in order of size.</summary>
    public ClockSpacing(List<Instant> times, double[] gaps, IReadOnlyList<double>? seasons)
    {
        bool isOverWeekend = gaps is [3 * Day] && times[0].Date.DayOfWeek == DayOfWeek.Friday;
        MaySkipWeekends = gaps.Length > 0 && (Math.Abs((gaps[0] / Day) - 1) < Slack || isOverWeekend) && !times.Exists(IsWeekend);
        step = MaySkipWeekends ? Day : StepOf(gaps);
        span = (times[^1].Date - times[0].Date).TotalSeconds;
        FollowsClock = step >= Day
            || (seasons is not null && (seasons.Count == 0 || seasons.Any(period => period * step % Day == 0)));
    }

    /// <summary>Daily, and no weekend has been met yet. A live pipe shows only later whether it has any.</summary>
    public bool MaySkipWeekends { get; private set; }

    public override bool FollowsClock { get; }

    public override double Seconds => step;

    public override IEnumerable<double> Periods =>
        weekdays?.Periods ?? Cycles.Select(cycle => cycle / step).Where(period => period >= 2);

    /// <summary>In seconds, or 0 for one that does not suit the step.</summary>
    private double[] Cycles => [step <= 60 ? Hour : 0, Day, Week, step >= Day || span >= 2 * Year ? Year : 0];

    public override double Steps(Instant from, Instant to)
    {
        if (MaySkipWeekends && (IsWeekend(to) || to.Day / 7 > from.Day / 7))
        {
            weekdays = IsWeekend(to) ? null : Timetable.Weekdays;
            MaySkipWeekends = false;
        }

        if (weekdays is not null)
        {
            return weekdays.Steps(from, to);
        }

        // Times that are even by one clock are uneven by the other, on the day when summer time starts or ends.
        double passed = Whole((to.Date - from.Date).TotalSeconds / step);
        double local = Whole((to.Date.DateTime - from.Date.DateTime).TotalSeconds / step);
        return double.IsNaN(passed) || (FollowsClock && !double.IsNaN(local)) ? local : passed;
    }

    public override Instant? After(Instant time, int steps)
    {
        if (weekdays is not null || !HasRoom(time, steps * step))
        {
            return weekdays?.After(time, steps);
        }

        return new(0, time.Date.AddTicks((long)Math.Round(steps * step * TimeSpan.TicksPerSecond)));
    }

    public override double InSteps(double period) => weekdays?.InSteps(period) ?? period;

    private static bool IsWeekend(Instant time) => time.Day % 7 >= 5;

    private static double StepOf(double[] gaps)
    {
        double typical = Typical(gaps);
        double days = Math.Round(typical / Day);
        if (days >= 1 && Math.Abs(typical - (days * Day)) == Hour)
        {
            return days * Day;
        }

        double mean = Averaged(gaps);
        return Math.Abs(mean - typical) < 0.01 * typical ? typical : mean;
    }
}

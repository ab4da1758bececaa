namespace Gmr.Functional.IO;

/// <summary>The calendar of a regular series: how many steps lie between two times, and which times come next.</summary>
internal abstract class Spacing
{
    /// <summary>So many labels show a weekend, and tell the day from the month.</summary>
    public const int FewestLabels = 14;

    protected const double Hour = 3600;
    protected const double Day = 24 * Hour;
    protected const double Week = 7 * Day;
    protected const double Year = 365.25 * Day;

    /// <summary>In steps. It admits rounded decimal years, a logger's jitter, and a day that loses an hour to summer time.</summary>
    protected const double Slack = 0.1;

    /// <summary>The seasons that the calendar suggests, in steps, shortest first.</summary>
    public abstract IEnumerable<double> Periods { get; }

    /// <summary>The shortest usual step in seconds, or infinity if it is not a matter of the clock.</summary>
    public virtual double Seconds => double.PositiveInfinity;

    /// <summary>Whether steps follow the local clock through summer time, rather than the time that passes.</summary>
    public virtual bool FollowsClock => false;

    /// <summary>What the user should hear of a calendar that was assumed.</summary>
    public virtual string? Notice => null;

    /// <summary>How many of the last labels show the calendar again.</summary>
    public virtual int LabelsNeeded => FewestLabels;

    /// <summary>From two or more times, oldest first, and the <see cref="SeriesOptions.Seasons"/>.</summary>
    public static Spacing Of(List<Instant> times, TimeStyle style, IReadOnlyList<double>? seasons)
    {
        // A stream has only these to judge by, and a whole file must agree with it.
        List<Instant> opening = times.Count > Table.SampleRows ? times.GetRange(0, Table.SampleRows) : times;
        if (!style.IsDated)
        {
            return new NumberSpacing(opening, style.PerYear);
        }

        // A gap over a change of offset has two lengths, and so is the last resort.
        double[] gaps = Gaps(opening, (from, to) => from.Date.Offset == to.Date.Offset ? (to.Date - from.Date).TotalSeconds : 0);
        gaps = gaps.Length > 0 ? gaps : Gaps(opening, (from, to) => (to.Date - from.Date).TotalSeconds);
        return MonthSpacing.Find(opening, gaps) ?? Timetable.Choose(times, new ClockSpacing(times, gaps, seasons), seasons);
    }

    /// <summary>An even step like those of uneven times, by which they can be continued.</summary>
    public static Spacing Typical(List<Instant> times, TimeStyle style)
    {
        if (!style.IsDated)
        {
            double[] steps = Gaps(times, (from, to) => to.Number - from.Number);
            return new NumberSpacing([default, new(steps.Length == 0 ? 1 : steps[steps.Length / 2], default)], null);
        }

        double[] gaps = Gaps(times, (from, to) => (to.Date - from.Date).TotalSeconds);
        return MonthSpacing.Find(times, gaps) ?? new ClockSpacing(times, [gaps.Length == 0 ? Day : gaps[gaps.Length / 2]], null);
    }

    /// <summary>How many steps the times skip, in either direction; infinity if they are not regular.</summary>
    public static double Skipped(List<Instant> times, TimeStyle style)
    {
        if (times.Count < 2)
        {
            return 0;
        }

        if (Ordering.Falls(times))
        {
            times.Reverse();
        }

        Spacing spacing = Of(times, style, null);
        return Ordering.Later(times).Select(index => spacing.Steps(times[index - 1], times[index]))
            .Sum(steps => steps >= 1 ? steps - 1 : double.PositiveInfinity);
    }

    /// <summary>The whole number of steps from one time to a later one, or NaN if it is not whole.</summary>
    public abstract double Steps(Instant from, Instant to);

    /// <summary>Null past the year 9999.</summary>
    public abstract Instant? After(Instant time, int steps);

    /// <summary>A season's period in steps, whether it was counted in rows or with the closed times.</summary>
    public virtual double InSteps(double period) => period;

    /// <summary>The positive ones, in order of size.</summary>
    protected static double[] Gaps(List<Instant> times, Func<Instant, Instant, double> distance)
    {
        double[] gaps = [.. Ordering.Later(times).Select(index => distance(times[index - 1], times[index])).Where(gap => gap > 0)];
        Array.Sort(gaps);
        return gaps;
    }

    /// <summary>The commonest gap, if a third of them agree on it.</summary>
    protected static double Typical(double[] gaps) => gaps.Length == 0 ? 1 : gaps[(gaps.Length - 1) / 3];

    /// <summary>The mean of the gaps near the typical one, so that rounding does not add up.</summary>
    protected static double Averaged(double[] gaps)
    {
        double typical = Typical(gaps);
        return gaps.Where(gap => Math.Abs((gap / typical) - 1) <= Slack).DefaultIfEmpty(typical).Average();
    }

    protected static double Whole(double steps, double slack = Slack) =>
        Math.Abs(steps - Math.Round(steps)) <= slack && steps > 0.5 ? Math.Round(steps) : double.NaN;

    protected static bool HasRoom(Instant time, double seconds) =>
        seconds + (40 * Day) <= (DateTimeOffset.MaxValue - time.Date).TotalSeconds;
}

namespace Gmr.Functional.IO;

/// <summary>Turns timed rows, oldest first, into steps: fills skipped times, and refuses what fits no calendar.</summary>
internal sealed class Timeline
{
    /// <summary>A gap of more steps than this, and than ten times the rows before it, is more likely a mistyped time.</summary>
    private const int LongGap = 10_000;

    private const int GapsNamed = 3;

    private readonly TimeStyle style;
    private readonly RowSource source;
    private readonly Advice advice;

    /// <summary>The step that is latest by the clock.</summary>
    private SeriesRow? latest;

    private long read;
    private long gaps;
    private long skipped;
    private long repeatedHour;

    /// <summary>The times known ahead show the calendar. The rows may go on from a step of another file.</summary>
    public Timeline(TimeStyle style, List<Instant> times, SeriesRow? before, RowSource source)
    {
        this.style = style;
        this.source = source;
        latest = before;
        advice = new(times, style, source);
        if (times.Count > 1)
        {
            Spacing = Options.Irregular ? Spacing.Typical(times, style) : Spacing.Of(times, style, Options.Seasons);
        }

        if (Spacing?.Notice is string notice)
        {
            source.TellThatIt(notice);
        }
    }

    /// <summary>Null until there have been two times.</summary>
    public Spacing? Spacing { get; private set; }

    private SeriesOptions Options => source.Options;

    /// <summary>Adds the steps that a row makes: those skipped before it and its own, or none for a repeat that is left out.</summary>
    public void Add(SeriesRow row, List<SeriesRow> steps)
    {
        if (latest is not null && !Options.Irregular && IsRepeatedHour(latest, row))
        {
            AddRepeat(row, steps);
            return;
        }

        int missing = latest is null ? 0 : Missing(latest, row);
        if (missing > 0)
        {
            Fill(latest!, row, missing, steps);
        }

        read++;
        latest = row;
        steps.Add(row);
    }

    public void Finish()
    {
        if (gaps > GapsNamed)
        {
            source.Tell($"in all, {skipped} skipped times in {gaps} gaps became missing steps");
        }
    }

    private static ImmutableVector Unknown(int count) => Enumerable.Repeat(double.NaN, count).ToArray();

    private bool IsRepeatedHour(SeriesRow previous, SeriesRow row) =>
        Spacing is { Seconds: <= 3600 } && SummerTime.Repeats(previous.Time, row.Time)
        && (row.Time.Date.Offset == previous.Time.Date.Offset ? read > 0 : Spacing.FollowsClock);

    /// <summary>A daily season needs one step for each time on the clock. Without one, every row is a step.</summary>
    private void AddRepeat(SeriesRow row, List<SeriesRow> steps)
    {
        long hour = row.Time.Date.Ticks / TimeSpan.TicksPerHour;
        if (hour != repeatedHour)
        {
            source.Tell(row.Line, $"the hour from {Quoted.Text(row.Label)} comes twice, as summer time ends; "
                + (Spacing!.FollowsClock ? "the second was left out, so that a season keeps to the clock" : "both were kept"));
        }

        repeatedHour = hour;
        if (!Spacing!.FollowsClock)
        {
            steps.Add(row);
        }
    }

    private void Fill(SeriesRow previous, SeriesRow row, int missing, List<SeriesRow> steps)
    {
        skipped += missing;
        if (++gaps <= GapsNamed)
        {
            source.Tell(row.Line, $"{missing} skipped between {Quoted.Text(previous.Label)} and {Quoted.Text(row.Label)}, "
                + $"now missing {(missing == 1 ? "step" : "steps")}");
        }

        ImmutableVector observation = Unknown(row.Observation.Count);
        ImmutableVector? regressors = row.Regressors is null ? null : Unknown(row.Regressors.Count);
        for (int ahead = 1; ahead <= missing; ahead++)
        {
            Instant time = Spacing!.After(previous.Time, ahead) ?? previous.Time;
            steps.Add(new(style.Format(time, previous.Label), time, observation, row.Line) { Regressors = regressors });
        }
    }

    private int Missing(SeriesRow previous, SeriesRow row)
    {
        int order = Instant.Order(previous.Time, row.Time);
        if (order > 0 || (order == 0 && !Options.Irregular))
        {
            throw NotLater(previous, row, isRepeat: order == 0);
        }

        if (Options.Irregular)
        {
            return 0;
        }

        Spacing ??= Spacing.Of([previous.Time, row.Time], style, Options.Seasons);
        double steps = Spacing.Steps(previous.Time, row.Time);
        if (steps <= Math.Min(Math.Max(LongGap, 10 * read), SeriesFile.MostSteps))
        {
            return (int)steps - 1;
        }

        string span = $"from {Quoted.Text(previous.Label)} to {Quoted.Text(row.Label)}";
        throw double.IsNaN(steps)
            ? source.Fault(row.Line, $"the spacing is uneven: {span} is not a whole number of the usual steps", advice.ForUnevenness())
            : source.Fault(row.Line, $"{span} is a gap of {steps:G8} steps, too long to fill", $"mend the time, or {Advice.Irregular}");
    }

    private GmrException NotLater(SeriesRow previous, SeriesRow row, bool isRepeat)
    {
        string time = Quoted.Text(row.Label);
        string before = Quoted.Text(previous.Label);
        if (read == 0)
        {
            return source.Fault(row.Line, $"the saved state has already taken in the times up to {before}; give only the rows after that");
        }

        if (isRepeat)
        {
            return source.Fault(row.Line, $"the time {time} is repeated", advice.ForRepeats());
        }

        string backwards = $"time runs backwards at step {Options.StepsBefore + read + 1}: {time} is earlier than the {before} before it";
        return Options.RefusesDisorder
            ? source.Fault(row.Line, $"{backwards}; put the rows in order of time")
            : source.Fault(row.Line, $"the time {time} is out of order after {before}", advice.ForDisorder());
    }
}

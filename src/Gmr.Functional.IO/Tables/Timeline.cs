namespace Gmr.Functional.IO;

/// <summary>Turns timed rows into even steps: puts newest-first rows in order, and fills skipped times with missing steps.</summary>
internal sealed class Timeline(TimeStyle style, string name, Action<string> notify)
{
    /// <summary>A gap of more steps than this, and than ten times the rows before it, is more likely a mistyped time.</summary>
    private const int LongGap = 10_000;

    private const int GapsNamed = 3;
    private const string Remedy = "--rows-as-steps takes each row as the next step";

    private Spacing? spacing;

    /// <param name="rows">All the rows.</param>
    /// <param name="sample">The times of the first ones.</param>
    /// <param name="earlier">The last steps before them, if they go on from another file.</param>
    public IEnumerable<SeriesRow> Steps(IEnumerable<SeriesRow> rows, List<Instant> sample, List<SeriesRow> earlier)
    {
        if (Spacing.Falls(sample))
        {
            notify($"{name} runs newest first, and was put in order");
            rows = Enumerable.Reverse(SeriesFile.Collect(rows, name));
            sample.Reverse();
        }

        SeriesRow? previous = earlier.LastOrDefault();
        sample = [.. earlier.Select(row => row.Time), .. sample];
        spacing = sample.Count > 1 ? new(sample, style.IsDated) : null;
        (long read, long gaps, long skipped) = (0, 0, 0);
        foreach (SeriesRow row in rows)
        {
            int missing = previous is null ? 0 : Missing(previous, row, read);
            if (missing > 0 && ++gaps <= GapsNamed)
            {
                notify($"{name}, line {row.Line}: {missing} skipped between {Quoted.Text(previous!.Label)} and {Quoted.Text(row.Label)}, now missing {(missing == 1 ? "step" : "steps")}");
            }

            for (int ahead = 1; ahead <= missing; ahead++, skipped++)
            {
                Instant time = spacing!.After(previous!.Time, ahead) ?? previous.Time;
                yield return new(style.Format(time, previous.Label), time, Enumerable.Repeat(double.NaN, row.Observation.Count).ToArray(), row.Line);
            }

            read++;
            yield return previous = row;
        }

        if (gaps > GapsNamed)
        {
            notify($"{name}: in all, {skipped} skipped times in {gaps} gaps became missing steps");
        }
    }

    public Instant? After(SeriesRow row, int ahead) => spacing?.After(row.Time, ahead);

    private int Missing(SeriesRow previous, SeriesRow row, long read)
    {
        int order = Spacing.Order(previous.Time, row.Time);
        double steps = order < 0 ? (spacing ??= new([previous.Time, row.Time], style.IsDated)).Steps(previous.Time, row.Time) : double.NaN;
        return steps <= Math.Min(Math.Max(LongGap, 10 * read), SeriesFile.MostSteps) ? (int)steps - 1 : throw new GmrException(
            $"{name}, line {row.Line}",
            order >= 0 && read == 0 ? $"the saved state has already taken in the times up to {Quoted.Text(previous.Label)}; give only the rows after that"
            : order == 0 ? $"the time {Quoted.Text(row.Label)} is repeated; {Remedy}"
            : order > 0 ? $"the time {Quoted.Text(row.Label)} is out of order after {Quoted.Text(previous.Label)}; sort the rows, or {Remedy}"
            : double.IsNaN(steps) ? $"the spacing is uneven: from {Quoted.Text(previous.Label)} to {Quoted.Text(row.Label)} is not a whole number of the usual steps; {Remedy}"
            : $"from {Quoted.Text(previous.Label)} to {Quoted.Text(row.Label)} is a gap of {steps:G8} steps, too long to fill; mend the time, or {Remedy}");
    }
}

namespace Gmr.Functional.IO;

/// <summary>A table as steps, oldest first, which are evenly spaced unless it was read as irregular. NaN marks a missing value.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Series
{
    /// <summary>A day, a week and a year.</summary>
    private static readonly double[] Cycles = [1, 7, 365.25];

    private readonly SeriesReader reader;

    internal Series(SeriesReader reader, List<string> notices)
    {
        this.reader = reader;
        List<SeriesRow> rows = reader.Collect(reader.Whole());
        Rows = rows;
        Notices = notices.AsReadOnly();
        Labels = rows.ConvertAll(row => row.Label).AsReadOnly();
        Observations = rows.ConvertAll(row => row.Observation).AsReadOnly();
    }

    /// <summary>For one series of many, its value in the column that tells them apart.</summary>
    public string? Name { get; internal init; }

    /// <summary>The names of the observed columns.</summary>
    public IReadOnlyList<string> Columns => reader.Columns;

    /// <summary>The name of the column that labels the steps, if there is one and it has a name.</summary>
    public string? TimeColumn => reader.Source.Layout.TimeName;

    /// <summary>Each step's time as it was typed, or its number from 1.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Each step's date, if the labels are dates.</summary>
    public IReadOnlyList<DateTime>? Dates =>
        reader.HasDates ? field ??= Rows.Select(row => row.Time.Date.DateTime).ToList().AsReadOnly() : null;

    /// <summary>Each step's time as a number in <see cref="TimeUnit"/>, if the labels are times. Dates count from 1970 in UTC.</summary>
    public IReadOnlyList<double>? Times =>
        reader.HasTimes ? field ??= Rows.Select(row => row.Time.Value).ToList().AsReadOnly() : null;

    /// <summary>"day" if the labels are dates, and null if the times are in the file's own unit.</summary>
    public string? TimeUnit => reader.HasDates ? "day" : null;

    /// <summary>
    /// The periods of the seasons that the dates suggest, shortest first: 12 for months, 7 and 365.25 for days, 24 and 168 for hours.
    /// They count steps, or days if the series is irregular. The series may be too short to show some of them.
    /// </summary>
    public IReadOnlyList<double> Periods => IsIrregular
        ? [.. Cycles.Where(days => reader.HasDates && days * (Rows.Count - 1) >= 2 * (Times![^1] - Times[0]))]
        : [.. reader.Spacing?.Periods ?? []];

    /// <summary>The names of the columns in <see cref="Regressors"/>.</summary>
    public IReadOnlyList<string> RegressorColumns => reader.Source.Layout.RegressorNames;

    /// <summary>Each step's regressors, one for each column, with NaN where a cell is empty or a time was skipped.</summary>
    public IReadOnlyList<ImmutableVector> Regressors => field ??= Rows.Select(row => row.Regressors ?? []).ToList().AsReadOnly();

    /// <summary>Each step's values, one for each column.</summary>
    public IReadOnlyList<ImmutableVector> Observations { get; }

    /// <summary>The values of the only column.</summary>
    /// <exception cref="GmrException">There are several columns.</exception>
    public IReadOnlyList<double> Values => Columns.Count == 1
        ? field ??= Observations.Select(observation => observation[0]).ToList().AsReadOnly()
        : throw new GmrException(
            reader.Name, $"has {Columns.Count} columns of values ({string.Join(", ", Columns.Select(Quoted.Text))}); "
                + "choose one with SeriesOptions.Columns");

    /// <summary>What was skipped, reordered, filled in or assumed while reading.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal IReadOnlyList<SeriesRow> Rows { get; }

    internal bool HasLabels => reader.HasLabels;

    internal int LabelsKept => reader.LabelsKept;

    private bool IsIrregular => reader.Source.Options.Irregular;

    /// <summary>Labels for the steps after the last, in the file's own style, or "+1", "+2"… where its times have no pattern.</summary>
    public IReadOnlyList<string> NextLabels(int count) =>
        [.. Enumerable.Range(1, count).Select(ahead => reader.LabelAfter(Rows[^1], ahead))];

    /// <summary>
    /// A season's period in steps. Where closed times are no steps, it may have been counted in rows or by the clock: on weekdays,
    /// 5 and 7 are both 5. Any other period is returned as it is.
    /// </summary>
    public double InSteps(double period) => IsIrregular ? period : reader.Spacing?.InSteps(period) ?? period;

    /// <summary>
    /// How much the greatest of these events matters, by which series of any unit can be ranked: its size in the series' usual
    /// moves from step to step, times its probability, and a quarter of that for an outlier. It is 0 for no events.
    /// </summary>
    public double Importance(IEnumerable<SeriesEvent> events) => IO.Importance.Greatest(this, events).Score;

    /// <summary>Equal in columns, labels and values.</summary>
    public bool Equals(Series? other) =>
        other is not null && Columns.SequenceEqual(other.Columns) && Labels.SequenceEqual(other.Labels)
        && Observations.SequenceEqual(other.Observations) && Regressors.SequenceEqual(other.Regressors);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Rows.Count, Labels[0], Observations[0]);

    /// <summary>The columns and the span of time.</summary>
    public override string ToString() => $"{string.Join(", ", Columns)}: {Rows.Count} steps, {Labels[0]} to {Labels[^1]}";

    /// <summary>As many of the dates after the last as the calendar has.</summary>
    internal IEnumerable<DateTime> NextDates(int count) => Next(count).Select(time => time.Date.DateTime);

    /// <summary>The <see cref="Times"/> of the steps that <see cref="NextLabels"/> names.</summary>
    internal IEnumerable<double> NextTimes(int count) => Next(count).Select(time => time.Value);

    private IEnumerable<Instant> Next(int count) =>
        Enumerable.Range(1, count).Select(ahead => reader.TimeAfter(Rows[^1], ahead)).OfType<Instant>();
}

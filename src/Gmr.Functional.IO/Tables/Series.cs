namespace Gmr.Functional.IO;

/// <summary>A table as evenly spaced steps, oldest first. NaN marks a missing value.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Series
{
    private readonly SeriesReader reader;

    internal Series(SeriesReader reader, List<SeriesRow> rows, List<string> notices)
    {
        (this.reader, Rows, Notices) = (reader, rows, notices.AsReadOnly());
        Labels = rows.ConvertAll(row => row.Label).AsReadOnly();
        Observations = rows.ConvertAll(row => row.Observation).AsReadOnly();
    }

    /// <summary>The names of the observed columns.</summary>
    public IReadOnlyList<string> Columns => reader.Columns;

    /// <summary>The name of the column that labels the steps, if there is one and it has a name.</summary>
    public string? TimeColumn => reader.TimeColumn;

    /// <summary>Each step's time as it was typed, or its number from 1.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Each step's date, if the labels are dates.</summary>
    public IReadOnlyList<DateTime>? Dates => reader.HasDates ? field ??= Rows.Select(row => row.Time.Date.DateTime).ToList().AsReadOnly() : null;

    /// <summary>Each step's values, one for each column.</summary>
    public IReadOnlyList<ImmutableVector> Observations { get; }

    /// <summary>The values of the only column.</summary>
    /// <exception cref="GmrException">There are several columns.</exception>
    public IReadOnlyList<double> Values => Columns.Count == 1
        ? field ??= Observations.Select(observation => observation[0]).ToList().AsReadOnly()
        : throw new GmrException(reader.Name, $"has {Columns.Count} columns of values ({string.Join(", ", Columns.Select(Quoted.Text))}); choose one with --columns");

    /// <summary>What was skipped, reordered, filled in or assumed while reading.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal IReadOnlyList<SeriesRow> Rows { get; }

    internal bool HasLabels => reader.HasLabels;

    /// <summary>Labels for the steps after the last, in the file's own style, or "+1", "+2"… where its times have no pattern.</summary>
    public IReadOnlyList<string> NextLabels(int count) => [.. Enumerable.Range(1, count).Select(ahead => reader.LabelAfter(Rows[^1], ahead))];

    /// <summary>Equal in columns, labels and values.</summary>
    public bool Equals(Series? other) =>
        other is not null && Columns.SequenceEqual(other.Columns) && Labels.SequenceEqual(other.Labels) && Observations.SequenceEqual(other.Observations);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Rows.Count, Labels[0], Observations[0]);

    /// <summary>The columns and the span of time.</summary>
    public override string ToString() => $"{string.Join(", ", Columns)}: {Rows.Count} steps, {Labels[0]} to {Labels[^1]}";

    /// <summary>As many of the dates after the last as the calendar has.</summary>
    internal IEnumerable<DateTime> NextDates(int count) => Enumerable.Range(1, count).Select(ahead => reader.TimeAfter(Rows[^1], ahead)).OfType<Instant>().Select(time => time.Date.DateTime);
}

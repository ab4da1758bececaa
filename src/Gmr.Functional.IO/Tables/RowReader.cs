using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Reads the time and the values of each row of one series.</summary>
internal sealed class RowReader
{
    private readonly RowSource source;
    private readonly Layout layout;
    private readonly ValueReader values;
    private readonly Asides asides;
    private readonly List<TextRow> body;

    public RowReader(RowSource source)
    {
        this.source = source;
        layout = source.Layout;
        values = new(source);
        asides = new(source);
        body = Asides.Without(source);
        Count = source.Options.StepsBefore;
        if (body.Count == 0)
        {
            throw source.Fault("has no rows of numbers");
        }

        IReadOnlyList<string> earlier = source.Options.After;
        TimeStyles styles = new(source, layout.TimeName ?? "", source.Mark);
        TimeStyle? found = layout.Time.Length == 0 ? null
            : styles.Find([.. earlier, .. body.ConvertAll(layout.Label)], index => body[Math.Max(index - earlier.Count, 0)].Line);
        Style = source.Options.RowsAsSteps ? null : found;
        if (source.Options.Irregular && Style is null)
        {
            throw source.Options.RowsAsSteps
                ? source.Fault("cannot be read in two ways", $"say only one of {Setting.Irregular} and {Setting.RowsAsSteps}")
                : source.Fault("needs a column of numbers or dates to say how long its steps are", $"name it with {Setting.Time}");
        }
    }

    /// <summary>Null if the rows are simply steps.</summary>
    public TimeStyle? Style { get; }

    /// <summary>The number of the last row, where rows have no labels.</summary>
    public long Count { get; private set; }

    /// <summary>The times of the sample's rows.</summary>
    public List<Instant> SampleTimes() => body.ConvertAll(row => TimeOf(layout.Label(row), row.Line));

    /// <summary>The last steps before this file.</summary>
    public List<SeriesRow> Earlier() => [.. source.Options.After.Select(label => new SeriesRow(label, TimeOf(label, body[0].Line), [], 0))];

    /// <summary>Null for a total or a note.</summary>
    public SeriesRow? Read(TextRow row)
    {
        if (asides.Include(row))
        {
            return null;
        }

        layout.CheckWidth(row);
        string label = layout.Time.Length > 0 ? layout.Label(row) : (++Count).ToString(CultureInfo.InvariantCulture);
        SeriesRow step = new(label, TimeOf(label, row.Line), values.Observation(row), row.Line) { Regressors = values.Regressors(row) };
        asides.Tally(step.Observation[0]);
        return step;
    }

    private Instant TimeOf(string label, long line) =>
        Style is null ? default : Style.Parse(label) ?? throw TimeStyles.Unreadable(source, line, label);
}

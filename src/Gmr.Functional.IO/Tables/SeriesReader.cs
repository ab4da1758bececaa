using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>
/// A series row by row, in constant memory unless it runs newest first. The layout is judged from the first rows,
/// and every later row must keep to it.
/// </summary>
internal sealed class SeriesReader
{
    public const int SampleRows = 5000;

    /// <summary>So many labels show a weekend, and tell the day from the month.</summary>
    public const int LabelsKept = 14;

    private readonly SeriesOptions options;
    private readonly IEnumerator<TextRow> source;
    private readonly List<TextRow> sample = [];
    private readonly Layout layout;
    private readonly ValueReader values;
    private readonly TimeStyle? style;
    private readonly Timeline? timeline;
    private long count;

    /// <param name="stream">It is left open.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="options">What settles an ambiguity.</param>
    /// <param name="notify">Told each notice as it arises.</param>
    /// <param name="isLive">Whether to judge the layout from what a slow pipe has given so far, rather than wait for more.</param>
    public SeriesReader(Stream stream, string name, SeriesOptions options, Action<string> notify, bool isLive)
    {
        (Name, this.options, count) = (name, options, options.StepsBefore);
        LineReader lines = new(stream, name, options.Encoding, notify);
        DelimitedText? text = Workbook.Opens(lines.Opening) ? null : new(lines, name, options, isLive && !stream.CanSeek);
        if (text is not null && options.Sheet is not null)
        {
            throw new GmrException(name, "is not a workbook, so --sheet does not apply");
        }

        source = (text?.Rows() ?? Workbook.Rows(lines.Opening, stream, name, options.Sheet)).GetEnumerator();
        while ((text?.HasArrived ?? sample.Count < SampleRows) && source.MoveNext())
        {
            sample.Add(source.Current);
        }

        layout = new(sample, name, options, notify);
        values = new(layout, name, options, text?.Delimiter ?? ',', notify);
        style = layout.Time.Length == 0 ? null : TimeStyle.Find(
            [.. options.After, .. layout.Body.Select(layout.Label)], [.. options.After.Select(_ => layout.Body[0]), .. layout.Body], name, options, values.Mark, notify);
        timeline = style is null || options.RowsAsSteps ? null : new(style, name, notify);
        Columns = Array.AsReadOnly(Array.ConvertAll(layout.Observed, layout.NameOf));
    }

    public string Name { get; }

    public IReadOnlyList<string> Columns { get; }

    public string? TimeColumn => layout.TimeName;

    /// <summary>Whether the labels come from the file, rather than from counting its rows.</summary>
    public bool HasLabels => layout.Time.Length > 0;

    public bool HasDates => timeline is not null && style!.IsDated;

    /// <summary>The steps, once.</summary>
    public IEnumerable<SeriesRow> Rows() => timeline is null ? Parsed() : timeline.Steps(
        Parsed(),
        layout.Body.ConvertAll(row => TimeOf(row, layout.Label(row))),
        [.. options.After.Select(label => new SeriesRow(label, TimeOf(layout.Body[0], label), [], 0))]);

    public string LabelAfter(SeriesRow last, int ahead) =>
        !HasLabels ? (count + ahead).ToString(CultureInfo.InvariantCulture) : TimeAfter(last, ahead) is Instant time ? style!.Format(time, last.Label) : $"+{ahead}";

    public Instant? TimeAfter(SeriesRow last, int ahead) => timeline?.After(last, ahead);

    private Instant TimeOf(TextRow row, string label) => timeline is null ? default : style!.Parse(label) ?? throw TimeStyle.Unreadable(Name, row.Line, label);

    private IEnumerable<SeriesRow> Parsed()
    {
        // Blank lines wait for a row after them, since those that end a file mean nothing.
        (long firstBlank, long blanks) = (0, 0);
        for (int index = 0; index < sample.Count || source.MoveNext(); index += index < sample.Count ? 1 : 0)
        {
            TextRow row = index < sample.Count ? sample[index] : source.Current;
            if (row.Line < layout.FirstLine || (row.Filled == 0 && HasLabels))
            {
                continue;
            }

            if (row.Cells.Length == 0)
            {
                (firstBlank, blanks) = (blanks == 0 ? row.Line : firstBlank, blanks + 1);
                continue;
            }

            bool areMissing = blanks > 0 && (options.BlankLinesAreMissing ?? (layout.IsSingleColumn ? throw new GmrException(
                $"{Name}, line {firstBlank}", "a blank line in a single column could be a missing value or nothing; say --blank-lines missing or --blank-lines skip") : false));
            for (long blank = 0; areMissing && blank < blanks; blank++)
            {
                yield return Parse(new(firstBlank + blank, []));
            }

            blanks = 0;
            yield return Parse(row);
        }
    }

    private SeriesRow Parse(TextRow row)
    {
        layout.CheckWidth(row);
        string label = HasLabels ? layout.Label(row) : (++count).ToString(CultureInfo.InvariantCulture);
        return new(label, TimeOf(row, label), values.Read(row), row.Line);
    }
}

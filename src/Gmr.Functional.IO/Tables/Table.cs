namespace Gmr.Functional.IO;

/// <summary>
/// The rows of a file, and what its columns mean. That is judged from the first rows, and every later row must keep to it.
/// </summary>
internal sealed class Table
{
    public const int SampleRows = 5000;

    private readonly List<TextRow> sample = [];
    private readonly IEnumerator<TextRow> rest;

    /// <param name="stream">It is left open.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="options">What settles an ambiguity.</param>
    /// <param name="notify">Told each notice as it arises.</param>
    /// <param name="isLive">Whether to judge the layout from what a slow pipe has given so far, rather than wait for more.</param>
    public Table(Stream stream, string name, SeriesOptions options, Action<string> notify, bool isLive)
    {
        LineReader lines = new(stream, name, options.Encoding, notify);
        DelimitedText? text = Workbook.Opens(lines.Opening) ? null : new(lines, name, options, isLive && !stream.CanSeek, notify);
        if (text is not null && options.Sheet is not null)
        {
            throw new GmrException(name, "is not a workbook, so --sheet does not apply");
        }

        rest = (text?.Rows() ?? Workbook.Rows(lines.Opening, stream, name, options.Sheet, notify)).GetEnumerator();
        while ((text?.HasArrived ?? sample.Count < SampleRows) && rest.MoveNext())
        {
            sample.Add(rest.Current);
        }

        bool isWhole = text?.IsWhole ?? sample.Count < SampleRows;
        if (Unfolding.Of(sample, Continued(sample, rest), name, options, notify) is IEnumerable<TextRow> unfolded)
        {
            rest = unfolded.GetEnumerator();
            sample = [];
            while (sample.Count < SampleRows && rest.MoveNext())
            {
                sample.Add(rest.Current);
            }

            isWhole = sample.Count < SampleRows;
            options = options with { Time = null };
        }

        Layout layout = new(sample, name, options, notify);
        DecimalMarks marks = new(layout, name, options, text?.Delimiter, notify);
        Source = new(name, options, notify, layout, marks.Find(layout.Body), text?.Delimiter, layout.Body, isWhole);
    }

    public RowSource Source { get; }

    /// <summary>The rows below the header, once.</summary>
    public IEnumerable<TextRow> Rows() =>
        Source.Layout.FilledDown(Continued(sample.FindAll(row => row.Line >= Source.Layout.FirstLine), rest));

    private static IEnumerable<TextRow> Continued(List<TextRow> first, IEnumerator<TextRow> others)
    {
        foreach (TextRow row in first)
        {
            yield return row;
        }

        while (others.MoveNext())
        {
            yield return others.Current;
        }
    }
}

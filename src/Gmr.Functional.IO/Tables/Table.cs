namespace Gmr.Functional.IO;

/// <summary>
/// The rows of a file, and what its columns mean. That is judged from the first rows, and every later row must keep to it.
/// </summary>
internal sealed class Table
{
    public const int SampleRows = 5000;

    private readonly List<TextRow> sample;
    private readonly IEnumerator<TextRow> rest;

    /// <param name="stream">It is left open.</param>
    /// <param name="input">What it is called, and how it is to be read.</param>
    /// <param name="isLive">Whether to judge the layout from what a slow pipe has given so far, rather than wait for more.</param>
    public Table(Stream stream, TableInput input, bool isLive)
    {
        LineReader lines = new(stream, input);
        DelimitedText? text = Workbook.Opens(lines.Opening) ? null : new(lines, input, isLive && !stream.CanSeek);
        if (text is not null && input.Options.Sheet is not null)
        {
            throw input.Fault("is not a workbook", $"{Setting.Sheet} does not apply");
        }

        rest = (text?.Rows() ?? Workbook.Rows(lines.Opening, stream, input)).GetEnumerator();
        sample = Sample(rest, text);
        bool isWhole = text?.IsWhole ?? sample.Count < SampleRows;
        if (Unfolding.Of(sample, Continued(sample, rest), input) is IEnumerable<TextRow> unfolded)
        {
            rest = unfolded.GetEnumerator();
            sample = Sample(rest, text: null);
            input = input with { Options = input.Options with { Time = null } };
            isWhole = sample.Count < SampleRows;
        }

        Source = new(input, new(sample, input), text?.Delimiter) { IsWhole = isWhole };
    }

    public RowSource Source { get; }

    /// <summary>The rows below the header, once.</summary>
    public IEnumerable<TextRow> Rows() =>
        Source.Layout.FilledDown(Continued(sample.FindAll(row => row.Line >= Source.Layout.FirstLine), rest));

    private static List<TextRow> Sample(IEnumerator<TextRow> rows, DelimitedText? text)
    {
        List<TextRow> first = [];
        while ((text?.HasArrived ?? first.Count < SampleRows) && rows.MoveNext())
        {
            first.Add(rows.Current);
        }

        return first;
    }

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

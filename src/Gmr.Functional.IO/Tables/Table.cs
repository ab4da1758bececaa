namespace Gmr.Functional.IO;

/// <summary>
/// The rows of a file, and what its columns mean. That is judged from the first rows, and every later row must keep to it.
/// </summary>
internal sealed class Table
{
    public const int SampleRows = 5000;

    private readonly List<TextRow> sample;
    private readonly IEnumerator<TextRow> rest;

    /// <summary>The stream is left open. A live pipe is judged from what it has given so far, with no wait for more.</summary>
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
        if (Unfolding.Of(sample, sample.Concat(Remaining(rest)), input) is IEnumerable<TextRow> unfolded)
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
        Source.Layout.FilledDown(sample.Where(row => row.Line >= Source.Layout.FirstLine).Concat(Remaining(rest)));

    private static List<TextRow> Sample(IEnumerator<TextRow> rows, DelimitedText? text) =>
        [.. text is null ? Remaining(rows).Take(SampleRows) : Remaining(rows, () => text.HasArrived)];

    private static IEnumerable<TextRow> Remaining(IEnumerator<TextRow> rows, Func<bool>? isReady = null)
    {
        while (isReady?.Invoke() != false && rows.MoveNext())
        {
            yield return rows.Current;
        }
    }
}

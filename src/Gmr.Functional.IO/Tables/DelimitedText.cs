namespace Gmr.Functional.IO;

/// <summary>The rows of a text file, with its delimiter found from the first lines.</summary>
internal sealed class DelimitedText
{
    private const int LongestQuotedCell = 100;
    private const int LinesJudged = 60;

    /// <summary>How long a live pipe's first row waits for more rows to judge the layout by.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    private readonly LineReader reader;
    private readonly string name;
    private readonly List<string> opening = [];
    private Task<string?>? pending;
    private int line;

    public DelimitedText(LineReader reader, string name, SeriesOptions options, bool isLive)
    {
        (this.reader, this.name) = (reader, name);
        Task? deadline = null;
        for (long size = 0; opening.Count < SeriesReader.SampleRows && size < 1 << 24; size += opening[^1].Length)
        {
            pending = deadline is null ? null : Task.Run(reader.Next);
            if ((pending is not null && Task.WaitAny(pending, deadline!) == 1) || ReadLine() is not string text)
            {
                break;
            }

            opening.Add(text);
            deadline ??= isLive && !text.StartsWith('#') && text.Split(',', ';', '\t', '|', ' ').All(part => Numbers.IsValue(part.Trim('"')) || DateStyle.IsDate(part.Trim('"')))
                && text.Any(char.IsAsciiDigit) ? Task.Delay(Patience) : null;
        }

        Delimiter = options.Delimiter ?? Detect(options);
    }

    public char Delimiter { get; }

    /// <summary>Whether rows can be had without waiting on the stream.</summary>
    public bool HasArrived => line < opening.Count;

    public IEnumerable<TextRow> Rows()
    {
        for (long number = 1; NextLine() is string text; number++)
        {
            (long first, string[]? cells) = (number, text.StartsWith("# ", StringComparison.Ordinal) ? null : Cells.Split(text, Delimiter));
            if (cells is null && text.StartsWith('#'))
            {
                continue;
            }

            for (; cells is null; number++, cells = Cells.Split(text, Delimiter))
            {
                text += "\n" + ((number - first < LongestQuotedCell ? NextLine() : null) ?? throw new GmrException($"{name}, line {first}", "a quote is opened and never closed"));
            }

            yield return new(first, cells);
        }
    }

    private static double Readability(List<string[]> rows) =>
        rows.Sum(cells => (double)cells.Count(cell => Numbers.IsValue(cell) || DateStyle.IsDate(cell)) / Math.Max(cells.Length, 1));

    /// <summary>A line of words with as many commas as the rows. Commas followed by spaces are a title's.</summary>
    private static bool HasCommaHeader(List<string> lines, int width) =>
        lines.Exists(text => !text.Any(char.IsAsciiDigit) && Cells.Split(text, ',')?.Length == width && !text.Contains(", "));

    private string? NextLine() => HasArrived ? opening[line++] : ReadLine();

    private string? ReadLine()
    {
        (Task<string?>? started, pending) = (pending, null);
        return started is null ? reader.Next() : started.GetAwaiter().GetResult();
    }

    private char Detect(SeriesOptions options)
    {
        List<string> lines = opening.FindAll(text => !string.IsNullOrWhiteSpace(text) && !text.StartsWith("# ", StringComparison.Ordinal));
        List<string> body = lines.GetRange(lines.Count / 2, Math.Min(lines.Count - (lines.Count / 2), LinesJudged));
        List<string[]> SplitBy(char delimiter) => body.ConvertAll(text => Cells.Split(text, delimiter) ?? text.Split(delimiter));
        bool Splits(char delimiter) => 2 * SplitBy(delimiter).Count(cells => cells.Length > 1) > body.Count;
        foreach (char delimiter in ";\t|")
        {
            if (Splits(delimiter))
            {
                return delimiter;
            }
        }

        double whole = Readability(SplitBy(Cells.None));
        if (Splits(',') && whole < body.Count && HasCommaHeader(lines, SplitBy(',')[0].Length))
        {
            return ',';
        }

        // Commas and spaces also stand inside numbers and dates.
        (char best, double most) = (Cells.None, -1);
        foreach (char delimiter in (ReadOnlySpan<char>)[',', Cells.Gap, ' '])
        {
            if (Splits(delimiter) && Readability(SplitBy(delimiter)) is double score && score > most)
            {
                (best, most) = (delimiter, score);
            }
        }

        return best == Cells.None || (whole > most && whole == body.Count) ? Cells.None : whole < body.Count ? best : Settle(best, lines, SplitBy(best), options);
    }

    /// <summary>Every line reads both as one number, such as 1,5 or 1 120, and as several.</summary>
    private char Settle(char delimiter, List<string> lines, List<string[]> rows, SeriesOptions options)
    {
        string[]? header = lines.TakeWhile(text => !Numbers.IsValue(text.Trim('"', ' '))).Select(text => Cells.Split(text, delimiter)).LastOrDefault();
        return header?.Length == rows[0].Length && delimiter == ',' ? delimiter
            : options.DecimalMark == delimiter || (header is [string word] && !word.Contains(' ')) || rows.Exists(cells => cells.Length != rows[0].Length) ? Cells.None
            : Numbers.Count([.. lines.Where(text => Numbers.IsNumber(text.Trim())).Select(text => text.Trim().Split(delimiter == Cells.Gap ? ' ' : delimiter)[0])]) || header?.Length == rows[0].Length ? delimiter
            : header is not null ? Cells.None
            : throw new GmrException(name, $"{Quoted.Text(lines[0])} could be one number or several; give the file a header, or say --delimiter"
                + (delimiter == ',' ? " , or --decimal ," : " space or --delimiter ';'"));
    }
}

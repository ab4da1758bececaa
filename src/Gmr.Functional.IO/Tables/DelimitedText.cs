namespace Gmr.Functional.IO;

/// <summary>The rows of a text file, with its delimiter found from the first lines.</summary>
internal sealed class DelimitedText
{
    private const int LongestQuotedCell = 100;
    private const int LinesJudged = 60;
    private const char WideComma = '，';

    /// <summary>How long a live pipe's first row waits for more rows to judge the layout by.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    private readonly LineReader reader;
    private readonly string name;
    private readonly List<string> opening = [];
    private readonly Action<string> notify;
    private readonly Comments comments;
    private Task<string?>? pending;
    private int line;

    public DelimitedText(LineReader reader, string name, SeriesOptions options, bool isLive, Action<string> notify)
    {
        this.reader = reader;
        this.name = name;
        this.notify = notify;
        Task? deadline = null;
        for (long size = 0; opening.Count < Table.SampleRows && size < 1 << 24; size += opening[^1].Length)
        {
            pending = deadline is null ? null : Task.Run(reader.Next);
            if (pending is not null && Task.WaitAny(pending, deadline!) == 1)
            {
                break;
            }

            if (ReadLine() is not string text)
            {
                IsWhole = true;
                break;
            }

            opening.Add(text);
            deadline ??= isLive && IsRow(text, hasName: options.By is not null) ? Task.Delay(Patience) : null;
        }

        Delimiter = options.Delimiter ?? Detect(options);
        comments = new(opening, Delimiter);
    }

    public char Delimiter { get; }

    /// <summary>Whether the lines that were read ahead are all that there are.</summary>
    public bool IsWhole { get; }

    /// <summary>Whether rows can be had without waiting on the stream.</summary>
    public bool HasArrived => line < opening.Count;

    public IEnumerable<TextRow> Rows()
    {
        for (long number = 1; NextLine() is string text; number++)
        {
            long first = number;
            string[]? cells = Cells.Split(text, Delimiter);
            if (text.StartsWith('#') && comments.Include(text, cells))
            {
                if (comments.IsFirstRowLeftOut(cells))
                {
                    notify($"{name}, line {number}: {Quoted.Text(text)} and any later line that starts with \"# \" were taken as "
                        + "comments");
                }

                continue;
            }

            for (; cells is null; number++, cells = Cells.Split(text, Delimiter))
            {
                string? next = number - first < LongestQuotedCell ? NextLine() : null;
                text += "\n" + (next ?? throw new GmrException($"{name}, line {first}", "a quote is opened and never closed"));
            }

            yield return new(first, cells);
        }
    }

    /// <summary>Whether a line is surely data: it holds only values, or beside the name of a series at least one number.</summary>
    private static bool IsRow(string text, bool hasName)
    {
        string[] parts = Array.ConvertAll(text.Split(',', ';', '\t', '|', ' '), part => part.Trim('"'));
        return !text.StartsWith('#') && text.Any(char.IsAsciiDigit)
            && (hasName ? parts.Any(Numbers.IsNumber) : parts.All(part => Numbers.IsValue(part) || TimeStyles.IsDate(part)));
    }

    private static double Readability(List<string[]> rows) =>
        rows.Sum(cells => (double)cells.Count(cell => Numbers.IsValue(cell) || TimeStyles.IsDate(cell)) / Math.Max(cells.Length, 1));

    /// <summary>A line of words with as many commas as the rows. Commas followed by spaces are a title's.</summary>
    private static bool HasCommaHeader(List<string> lines, int width) =>
        lines.Exists(text => !text.Any(char.IsDigit) && Cells.Split(text, ',')?.Length == width && !text.Contains(", "));

    private string? NextLine() => HasArrived ? opening[line++] : ReadLine();

    private string? ReadLine()
    {
        (Task<string?>? started, pending) = (pending, null);
        return started is null ? reader.Next() : started.GetAwaiter().GetResult();
    }

    private char Detect(SeriesOptions options)
    {
        List<string> lines = opening.FindAll(text => !string.IsNullOrWhiteSpace(text) && !Comments.IsMarked(text));
        if (!lines.Exists(text => text.Any(char.IsDigit)))
        {
            lines = opening.FindAll(text => !string.IsNullOrWhiteSpace(text));
        }

        List<string> body = lines.GetRange(lines.Count / 2, Math.Min(lines.Count - (lines.Count / 2), LinesJudged));
        List<string[]> SplitBy(char delimiter) => body.ConvertAll(text => Cells.Split(text, delimiter) ?? text.Split(delimiter));
        List<string> bare = Cells.WithoutQuotedText(lines).GetRange(lines.Count / 2, body.Count).FindAll(text => text.Length > 0);
        bool Splits(char delimiter) => 2 * bare.Count(text => Cells.Split(text, delimiter)?.Length > 1) > bare.Count;
        foreach (char delimiter in ";\t|")
        {
            // A remark may hold one without quotes, and then it cuts no number free.
            if (Splits(delimiter) && !(Splits(',') && Readability(SplitBy(delimiter)) == 0 && Readability(SplitBy(',')) > 0))
            {
                return delimiter;
            }
        }

        if (lines.Count > 1 && lines.TrueForAll(text => text.Contains(WideComma)) && !Splits(',') && !Numbers.IsNumber(lines[0]))
        {
            return WideComma;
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

        if (best == Cells.None || (whole > most && whole == body.Count))
        {
            return Cells.None;
        }

        return whole < body.Count ? best : Settle(best, lines, SplitBy(best), options);
    }

    /// <summary>Every line reads both as one number, such as 1,5 or 1 120, and as several.</summary>
    private char Settle(char delimiter, List<string> lines, List<string[]> rows, SeriesOptions options)
    {
        string[]? header = lines.TakeWhile(text => !Numbers.IsValue(text.Trim('"', ' ')))
            .Select(text => Cells.Split(text, delimiter)).LastOrDefault();
        bool fitsHeader = header?.Length == rows[0].Length;
        if (fitsHeader && delimiter == ',')
        {
            return delimiter;
        }

        bool hasOneName = header is [string word] && !word.Contains(' ');
        if (options.DecimalMark == delimiter || hasOneName || rows.Exists(cells => cells.Length != rows[0].Length))
        {
            return Cells.None;
        }

        char separator = delimiter == Cells.Gap ? ' ' : delimiter;
        List<string> firsts = [.. lines.Select(text => text.Trim()).Where(Numbers.IsNumber).Select(text => text.Split(separator)[0])];
        if (fitsHeader || Numbers.Count(firsts))
        {
            return delimiter;
        }

        string remedy = delimiter == ',' ? "--delimiter , or --decimal ," : "--delimiter space or --delimiter ';'";
        return header is not null ? Cells.None : throw new GmrException(
            name, $"{Quoted.Text(lines[0])} could be one number or several; give the file a header, or say {remedy}");
    }
}

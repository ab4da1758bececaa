namespace Gmr.Functional.IO;

/// <summary>The rows of a text file, with its delimiter found from the first lines.</summary>
internal sealed class DelimitedText
{
    private const int LongestQuotedCell = 100;

    /// <summary>How long a live pipe's first row waits for more rows to judge the layout by.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    private readonly LineReader reader;
    private readonly TableInput input;
    private readonly List<string> opening = [];
    private readonly Comments comments;
    private Task<string?>? pending;
    private int line;

    public DelimitedText(LineReader reader, TableInput input, bool isLive)
    {
        this.reader = reader;
        this.input = input;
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
            deadline ??= isLive && IsRow(text, hasName: input.Options.By is not null) ? Task.Delay(Patience) : null;
        }

        Delimiter = input.Options.Delimiter ?? new DelimiterSearch(opening, input).Find();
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
                    input.Tell(number, $"{Quoted.Text(text)} and any later line that starts with \"# \" were taken as comments");
                }

                continue;
            }

            for (; cells is null; number++, cells = Cells.Split(text, Delimiter))
            {
                string? next = number - first < LongestQuotedCell ? NextLine() : null;
                text += "\n" + (next ?? throw input.Fault(first, "a quote is opened and never closed"));
            }

            yield return new(first, cells);
        }
    }

    /// <summary>Whether a line is surely data: it holds only values, or beside the name of a series at least one number.</summary>
    private static bool IsRow(string text, bool hasName)
    {
        string[] parts = Array.ConvertAll(text.Split(',', ';', '\t', '|', ' '), part => part.Trim('"'));
        return !text.StartsWith('#') && text.Any(char.IsAsciiDigit)
            && (hasName ? parts.Any(Numbers.IsNumber) : parts.All(Cells.IsReadable));
    }

    private string? NextLine() => HasArrived ? opening[line++] : ReadLine();

    private string? ReadLine()
    {
        (Task<string?>? started, pending) = (pending, null);
        return started is null ? reader.Next() : started.GetAwaiter().GetResult();
    }
}

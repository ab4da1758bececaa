namespace Gmr.Functional.IO;

/// <summary>Finds what separates the cells of a text, from some lines in the middle of its opening.</summary>
internal sealed class DelimiterSearch
{
    private const int LinesJudged = 60;
    private const char WideComma = '，';

    private readonly TableInput input;
    private readonly List<string> lines;
    private readonly List<string> body;
    private readonly List<string> unquoted;

    public DelimiterSearch(List<string> opening, TableInput input)
    {
        this.input = input;
        List<string> filled = opening.FindAll(text => !string.IsNullOrWhiteSpace(text));
        lines = filled.FindAll(text => !Comments.IsMarked(text));
        lines = lines.Exists(text => text.Any(char.IsDigit)) ? lines : filled;
        Range judged = (lines.Count / 2)..Math.Min(lines.Count, (lines.Count / 2) + LinesJudged);
        body = lines[judged];
        unquoted = Cells.WithoutQuotedText(lines)[judged].FindAll(text => text.Length > 0);
    }

    public char Find()
    {
        foreach (char delimiter in ";\t|")
        {
            // A remark may hold one without quotes, and then it cuts no number free.
            if (Splits(delimiter) && !(Splits(',') && Readability(delimiter) == 0 && Readability(',') > 0))
            {
                return delimiter;
            }
        }

        if (lines.Count > 1 && lines.TrueForAll(text => text.Contains(WideComma)) && !Splits(',') && !Numbers.IsNumber(lines[0]))
        {
            return WideComma;
        }

        // Commas and spaces also stand inside numbers and dates.
        char[] candidates = Array.FindAll([',', Cells.Gap, ' '], Splits);
        if (candidates.Length == 0)
        {
            return Cells.None;
        }

        bool areSingleCells = Readability(Cells.None) == body.Count;
        if (!areSingleCells && candidates[0] == ',' && HasHeader(','))
        {
            return ',';
        }

        char best = candidates.Length == 1 ? candidates[0] : candidates.MaxBy(Readability);
        if (areSingleCells)
        {
            return Readability(best) < body.Count ? Cells.None : Settle(best);
        }

        // The pieces of a time read well enough to make spaces seem the best.
        if (best != ',' && candidates[0] == ',' && 2 * body.Count(text => IsCommaRow(text, best)) > body.Count)
        {
            return ',';
        }

        return best == ' ' && candidates.Contains(Cells.Gap) && HasAlignedTimes() ? Cells.Gap : best;
    }

    /// <summary>Whether spaces leave a comma stranded, while commas leave numbers among spaces in no more than one cell.</summary>
    private static bool IsCommaRow(string text, char spaces) =>
        Split(text, spaces).Any(StrandsComma)
        && Split(text, ',').Count(cell => !Cells.IsReadable(cell) && cell.Split(' ').Any(Numbers.IsNumber)) <= 1;

    /// <summary>Whether a comma in a cell stands beside a number, and is no part of it.</summary>
    private static bool StrandsComma(string cell) =>
        cell.Contains(',') && (cell.EndsWith(',') || !Cells.IsReadable(cell)) && cell.Split(',').Any(Numbers.IsNumber);

    private static string[] Split(string text, char delimiter) => Cells.Split(text, delimiter) ?? text.Split(delimiter);

    private List<string[]> Rows(char delimiter) => body.ConvertAll(text => Split(text, delimiter));

    private bool Splits(char delimiter) => 2 * unquoted.Count(text => Cells.Split(text, delimiter)?.Length > 1) > unquoted.Count;

    private double Readability(char delimiter) =>
        Rows(delimiter).Sum(cells => (double)cells.Count(Cells.IsReadable) / Math.Max(cells.Length, 1));

    private bool HasAlignedTimes() =>
        Split(body[0], Cells.Gap).Any(cell => cell.Contains(':') && cell.Contains(' ')) && HasHeader(Cells.Gap) && !HasHeader(' ');

    /// <summary>A line of names with as many cells as the rows. Commas followed by spaces are a title's.</summary>
    private bool HasHeader(char delimiter)
    {
        string[] row = Split(body[0], delimiter);
        bool HasNoNumber(string text) => !Split(text, delimiter).Any(Numbers.IsNumber);
        IEnumerable<string> aboveNumbers = HasNoNumber(body[0]) ? [] : lines.TakeWhile(HasNoNumber);
        return aboveNumbers.Concat(lines.Where(text => !text.Any(char.IsDigit)))
            .Any(text => Cells.Split(text, delimiter)?.Length == row.Length && !text.Contains(", "));
    }

    /// <summary>Every line reads both as one number, such as 1,5 or 1 120, and as several.</summary>
    private char Settle(char delimiter)
    {
        List<string[]> rows = Rows(delimiter);
        string[]? header = lines.TakeWhile(text => !Numbers.IsValue(text.Trim('"', ' ')))
            .Select(text => Cells.Split(text, delimiter)).LastOrDefault();
        bool fitsHeader = header?.Length == rows[0].Length;
        if (fitsHeader && delimiter == ',')
        {
            return delimiter;
        }

        bool hasOneName = header is [string word] && !word.Contains(' ');
        if (input.Options.DecimalMark == delimiter || hasOneName || rows.Exists(cells => cells.Length != rows[0].Length))
        {
            return Cells.None;
        }

        char separator = delimiter == Cells.Gap ? ' ' : delimiter;
        List<string> firsts = [.. lines.Select(text => text.Trim()).Where(Numbers.IsNumber).Select(text => text.Split(separator)[0])];
        if (fitsHeader || Numbers.Count(firsts))
        {
            return delimiter;
        }

        Setting asOne = delimiter == ',' ? Setting.Decimal(',') : Setting.Delimiter(';');
        FormattableString hint = $"give the file a header, or say {Setting.Delimiter(separator)} or {asOne}";
        return header is not null ? Cells.None : throw input.Fault($"{Quoted.Text(lines[0])} could be one number or several", hint);
    }
}

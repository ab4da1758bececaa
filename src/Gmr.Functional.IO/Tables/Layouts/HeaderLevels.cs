namespace Gmr.Functional.IO;

/// <summary>The names in a header of one row or several. A column has the main row's name, unless that is blank or shared.</summary>
internal sealed class HeaderLevels
{
    private readonly List<TextRow> rows;
    private readonly bool isJoined;

    /// <summary>Of the rows above the data, the main one is that which names the most.</summary>
    public HeaderLevels(TextRow main, List<TextRow> above, int width)
    {
        // R leaves out the cell above its row names.
        string[] cells = width > 2 && main.Cells.Length == width - 1 ? ["", .. main.Cells] : main.Cells;
        bool IsLevel(int at) => at >= 0 && at < above.Count && above[at].Filled > (above[at][0].Length == 0 ? 0 : 1);
        int first = above.IndexOf(main);
        int last = first;
        while (IsLevel(first - 1) && above[first - 1].Line == above[first].Line - 1)
        {
            first--;
        }

        while (IsLevel(last + 1))
        {
            last++;
        }

        rows = above[first..(last + 1)];
        Names = cells;
        if (rows.Count > 1)
        {
            int level = rows.IndexOf(main);
            string[] own = [.. Enumerable.Range(0, Math.Max(width, cells.Length)).Select(column => Cell(level, column))];
            Names = cells.Length > main.Cells.Length ? cells : [.. own.Select((_, column) => Name(own, column))];
            isJoined = !Names.SequenceEqual(cells);
        }
    }

    public string[] Names { get; }

    /// <summary>Whether a row went into the names.</summary>
    public bool Uses(TextRow row) => isJoined && rows.Contains(row);

    public bool Calls(int column, string name) =>
        Parts(column).Append(string.Join(' ', Parts(column))).Append(string.Join('_', Parts(column)))
            .Any(part => NameForms.AreAlike(part, name));

    /// <summary>A merged cell is stored in its first column, and reaches as far as the rows below it go on.</summary>
    private string Cell(int level, int column)
    {
        bool isCovered = rows[level][column].Length == 0 && column > 1 && rows.Skip(level + 1).Any(row => row[column].Length > 0);
        return isCovered ? Cell(level, column - 1) : rows[level][column];
    }

    private IEnumerable<string> Parts(int column) => rows.Select((_, level) => Cell(level, column)).Where(cell => cell.Length > 0);

    private string Name(string[] own, int column)
    {
        if (own[column].Length > 0 && own.AsSpan().Count(own[column]) == 1)
        {
            return own[column];
        }

        if (column == 0)
        {
            return Parts(0).FirstOrDefault(TimeWords.NamesTime) ?? own[0];
        }

        string top = Parts(column).FirstOrDefault() ?? "";
        int under = Enumerable.Range(0, own.Length).Count(other => Parts(other).FirstOrDefault() == top);
        return own[column].Length == 0 && under == 1 ? top : string.Join(' ', Parts(column));
    }
}

namespace Gmr.Functional.IO;

/// <summary>Tells a comment from a row whose first cell happens to start with "# ", such as the name "# 12".</summary>
internal sealed class Comments(List<string> opening, char delimiter)
{
    private const int LinesJudged = 60;

    private bool hasLeftOutRow;

    /// <summary>The last rows of numbers in the opening that are surely not comments, or else those that may be.</summary>
    private List<string[]> Rows => field ??= RowsOf(isMarked: false) is [_, ..] plain ? plain : RowsOf(isMarked: true);

    public static bool IsMarked(string line) => line.StartsWith("# ", StringComparison.Ordinal);

    /// <summary>It is a row if it is shaped as the others are, and they too start with a name.</summary>
    public bool Include(string line, string[]? cells) =>
        cells is null || (IsMarked(line) && !(IsLikeRows(cells) && Rows.TrueForAll(StartsWithName)));

    /// <summary>Whether a comment is the first that could be a row put out of use.</summary>
    public bool IsFirstRowLeftOut(string[]? cells)
    {
        bool isFirst = !hasLeftOutRow && cells is not null && IsLikeRows(cells);
        hasLeftOutRow |= isFirst;
        return isFirst;
    }

    private static bool StartsWithName(string[] row) => !Numbers.IsNumber(row[0]) && !TimeStyles.IsDate(row[0]);

    private bool IsLikeRows(string[] cells) =>
        Rows.Count > 0 && cells.Length > 1 && cells.Length == Rows[^1].Length && cells.Any(Numbers.IsNumber)
        && Enumerable.Range(1, cells.Length - 1).All(column => Numbers.IsValue(cells[column]) || !Numbers.IsNumber(Rows[^1][column]));

    private List<string[]> RowsOf(bool isMarked) =>
    [
        .. opening.Where(line => IsMarked(line) == isMarked).TakeLast(LinesJudged)
            .Select(line => Cells.Split(line, delimiter) ?? []).Where(cells => cells.Any(Numbers.IsNumber)),
    ];
}

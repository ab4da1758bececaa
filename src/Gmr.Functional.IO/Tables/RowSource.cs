namespace Gmr.Functional.IO;

/// <summary>What is known of the rows of one series before they are read.</summary>
internal sealed record RowSource : TableInput
{
    private const int MostCandidates = 8;

    public RowSource(TableInput input, Layout layout, char? delimiter)
        : base(input)
    {
        Layout = layout;
        Delimiter = delimiter;
        Sample = layout.Body;
        Mark = new DecimalMarks(this).Find(Sample);
    }

    public Layout Layout { get; }

    /// <summary>Null for a workbook.</summary>
    public char? Delimiter { get; }

    /// <summary>The decimal mark, if a cell has shown it.</summary>
    public char? Mark { get; }

    /// <summary>The first rows.</summary>
    public List<TextRow> Sample { get; init; }

    /// <summary>Whether they are all the rows.</summary>
    public bool IsWhole { get; init; }

    /// <summary>What to give <c>--by</c>, if times repeat and some column or pair of columns tells the repeats apart.</summary>
    public string? IdColumn()
    {
        int[]? ids = Candidates().FirstOrDefault(columns => Distinct([.. Layout.Time, .. columns]) == Sample.Count);
        return ids is null ? null : string.Join(',', Layout.Ids.Concat(ids).Select(Layout.Reference));
    }

    /// <summary>The decimal mark of one cell, which for a workbook's number is always a point.</summary>
    public char MarkOf(TextRow row, int column) => row.IsTyped(column) ? '.' : Mark ?? '.';

    private int Distinct(int[] columns) =>
        Sample.DistinctBy(row => string.Join('\n', columns.Select(column => row[column]))).Count();

    private bool IsText(int column) => !Numbers.IsNumber(Sample[0][column]);

    private bool MayNameSeries(int column) =>
        Sample[0][column].Length > 0 && 2 * Distinct([column]) <= Sample.Count
        && !Layout.Observed.SequenceEqual([column]) && !TimeSearch.HoldsTime(Layout, column);

    private IEnumerable<int[]> Candidates()
    {
        IEnumerable<int> others = Enumerable.Range(0, Layout.Width).Except(Layout.Time).Except(Layout.Ids);
        int[] few = [.. others.Where(MayNameSeries).OrderByDescending(IsText).Take(MostCandidates)];
        bool timesRepeat = 4 * Distinct(Layout.Time) <= 3 * Sample.Count;
        if (!timesRepeat)
        {
            // The first series may fill the sample by itself.
            return few.Where(column => IsText(column) && (!IsWhole || Distinct([column]) > 1)).Select(one => new[] { one });
        }

        IEnumerable<int[]> pairs = few.SelectMany(one => few.Where(other => other > one).Select(other => new[] { one, other }));
        return few.Select(one => new[] { one }).Concat(pairs);
    }
}

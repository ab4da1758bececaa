namespace Gmr.Functional.Kernels;

/// <summary>A matrix as the nonzero entries of each row, since a model's matrices are mostly zeros.</summary>
internal sealed class SparseMatrix
{
    private readonly int[] starts;
    private readonly Entry[] entries;

    /// <param name="rows">The height.</param>
    /// <param name="columns">The width.</param>
    /// <param name="dense">The entries row by row or, if <paramref name="byColumns"/>, column by column.</param>
    /// <param name="byColumns">Reads a stored matrix as its transpose.</param>
    public SparseMatrix(int rows, int columns, ReadOnlySpan<double> dense, bool byColumns = false)
    {
        (Rows, Columns, starts) = (rows, columns, new int[rows + 1]);
        int nonzero = 0;
        foreach (double value in dense[..(rows * columns)])
        {
            nonzero += value == 0 ? 0 : 1;
        }

        entries = new Entry[nonzero];
        for (int row = 0, count = 0; row < rows; starts[++row] = count)
        {
            for (int column = 0; column < columns; column++)
            {
                double value = dense[byColumns ? (column * rows) + row : (row * columns) + column];
                if (value != 0)
                {
                    entries[count++] = new(column, value);
                }
            }
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public ReadOnlySpan<Entry> this[int row] => entries.AsSpan(starts[row], starts[row + 1] - starts[row]);

    public static SparseMatrix Of(ImmutableMatrix matrix) => new(matrix.RowCount, matrix.ColumnCount, matrix.AsSpan());

    public static SparseMatrix Transposing(ImmutableMatrix matrix) =>
        new(matrix.ColumnCount, matrix.RowCount, matrix.AsSpan(), byColumns: true);

    internal readonly struct Entry(int column, double value)
    {
        public readonly int Column = column;
        public readonly double Value = value;
    }
}

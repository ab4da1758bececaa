using Gmr.Functional.Kernels;

namespace Gmr.Functional;

public sealed partial record ImmutableMatrix
{
    /// <summary>The sum, entry by entry.</summary>
    /// <exception cref="GmrException">The shapes differ.</exception>
    public static ImmutableMatrix operator +(ImmutableMatrix left, ImmutableMatrix right)
    {
        if (left.RowCount != right.RowCount || left.ColumnCount != right.ColumnCount)
        {
            throw new GmrException("matrices", $"are {left.Shape} and {right.Shape}, but need one shape");
        }

        return Of(left.RowCount, left.ColumnCount, (row, column) => left[row, column] + right[row, column]);
    }

    /// <summary>The difference, entry by entry.</summary>
    /// <exception cref="GmrException">The shapes differ.</exception>
    public static ImmutableMatrix operator -(ImmutableMatrix left, ImmutableMatrix right) => left + (-right);

    /// <summary>The opposite.</summary>
    public static ImmutableMatrix operator -(ImmutableMatrix matrix) => -1.0 * matrix;

    /// <summary>Every entry multiplied.</summary>
    public static ImmutableMatrix operator *(double factor, ImmutableMatrix matrix) => matrix.Each(value => factor * value);

    /// <summary>Every entry multiplied.</summary>
    public static ImmutableMatrix operator *(ImmutableMatrix matrix, double factor) => factor * matrix;

    /// <summary>Every entry divided.</summary>
    public static ImmutableMatrix operator /(ImmutableMatrix matrix, double divisor) => matrix.Each(value => value / divisor);

    /// <summary>The matrix applied to a column.</summary>
    /// <exception cref="GmrException">The vector's length is not the matrix's width.</exception>
    public static ImmutableVector operator *(ImmutableMatrix matrix, ImmutableVector vector) =>
        new((matrix * new ImmutableMatrix(vector.Count, 1, vector.ToArray())).values);

    /// <summary>The matrix product.</summary>
    /// <exception cref="GmrException">The left one's width is not the right one's height.</exception>
    public static ImmutableMatrix operator *(ImmutableMatrix left, ImmutableMatrix right)
    {
        if (left.ColumnCount != right.RowCount)
        {
            throw new GmrException("product", $"a {left.Shape} matrix cannot multiply a {right.Shape} one");
        }

        ImmutableMatrix columns = right.Transpose();
        return Of(left.RowCount, right.ColumnCount, (row, column) => Moments.Dot(left.RowSpan(row), columns.RowSpan(column)));
    }

    /// <summary>Rows for columns.</summary>
    public ImmutableMatrix Transpose() => Of(ColumnCount, RowCount, (row, column) => this[column, row]);

    /// <summary>One column, counting from 0.</summary>
    public ImmutableVector Column(int column) => new([.. Enumerable.Range(0, RowCount).Select(row => this[row, column])]);

    /// <summary>The entries on the diagonal: of a covariance, the variances.</summary>
    public ImmutableVector DiagonalEntries() =>
        new([.. Enumerable.Range(0, Math.Min(RowCount, ColumnCount)).Select(index => this[index, index])]);

    /// <summary>The sum of the diagonal.</summary>
    public double Trace() => Enumerable.Sum(DiagonalEntries());

    /// <summary>The determinant.</summary>
    /// <exception cref="GmrException">The matrix is not square.</exception>
    public double Determinant() => Square().ToMathNet().Determinant();

    /// <summary>The inverse.</summary>
    /// <exception cref="GmrException">The matrix is not square, or is singular.</exception>
    public ImmutableMatrix Inverse()
    {
        ImmutableMatrix inverse = Square().ToMathNet().Inverse();
        return Moments.AreFinite(inverse.values) ? inverse : throw new GmrException("matrix", "is singular, so it has no inverse");
    }

    private ImmutableMatrix Each(Converter<double, double> change) => new(RowCount, ColumnCount, Array.ConvertAll(values, change));

    private ImmutableMatrix Square() =>
        RowCount == ColumnCount && RowCount > 0 ? this : throw new GmrException("matrix", $"is {Shape}, but must be square");
}

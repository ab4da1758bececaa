using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional;

/// <summary>A matrix that compares by value. A double, a 2-D array, a list of rows or a MathNet matrix converts to one.</summary>
[CollectionBuilder(typeof(ImmutableMatrix), nameof(Create))]
[TypeFormatterSource(typeof(Notebook))]
public sealed partial record ImmutableMatrix
{
    private readonly double[] values;

    /// <summary>Takes the array, which runs row by row, over without copying it.</summary>
    internal ImmutableMatrix(int rows, int columns, double[] values) =>
        (RowCount, ColumnCount, this.values) = (rows, columns, values);

    /// <summary>The height.</summary>
    public int RowCount { get; }

    /// <summary>The width.</summary>
    public int ColumnCount { get; }

    /// <summary>One entry, counting from 0.</summary>
    public double this[int row, int column] => RowSpan(row)[column];

    /// <summary>Copies rows, which must be of one length.</summary>
    public static ImmutableMatrix FromRows(params IEnumerable<ImmutableVector> rows)
    {
        ImmutableVector[] all = [.. rows];
        int columns = all.Length == 0 ? 0 : all[0].Count;
        int ragged = Array.FindIndex(all, row => row.Count != columns);
        return ragged < 0
            ? Of(all.Length, columns, (row, column) => all[row][column])
            : throw new GmrException($"row {ragged + 1}", $"has {all[ragged].Count} entries, but row 1 has {columns}");
    }

    /// <summary>What a collection expression such as <c>[[1, 0], [0, 1]]</c> calls.</summary>
    public static ImmutableMatrix Create(ReadOnlySpan<ImmutableVector> rows) => FromRows(rows.ToArray());

    /// <summary>The rows.</summary>
    public IEnumerator<ImmutableVector> GetEnumerator() => Enumerable.Range(0, RowCount).Select(Row).GetEnumerator();

    /// <summary>A square matrix with these values on its diagonal and zeros elsewhere.</summary>
    public static ImmutableMatrix Diagonal(params ReadOnlySpan<double> values)
    {
        double[] diagonal = values.ToArray();
        return Of(diagonal.Length, diagonal.Length, (row, column) => row == column ? diagonal[row] : 0);
    }

    /// <summary>The identity matrix.</summary>
    public static ImmutableMatrix Identity(int size) => Of(size, size, (row, column) => row == column ? 1 : 0);

    /// <summary>A 1×1 matrix.</summary>
    public static implicit operator ImmutableMatrix(double value) => new(1, 1, [value]);

    /// <summary>Copies the array.</summary>
    [return: NotNullIfNotNull(nameof(values))]
    public static implicit operator ImmutableMatrix?(double[,]? values) =>
        values is null ? null : Of(values.GetLength(0), values.GetLength(1), (row, column) => values[row, column]);

    /// <summary>Copies the matrix.</summary>
    [return: NotNullIfNotNull(nameof(values))]
    public static implicit operator ImmutableMatrix?(Matrix<double>? values) =>
        values is null ? null : Of(values.RowCount, values.ColumnCount, values.At);

    /// <summary>One row, counting from 0.</summary>
    public ImmutableVector Row(int row) => ImmutableVector.Create(RowSpan(row));

    /// <summary>A copy that the caller may change.</summary>
    public double[,] ToArray()
    {
        double[,] copy = new double[RowCount, ColumnCount];
        Buffer.BlockCopy(values, 0, copy, 0, MemoryMarshal.AsBytes(AsSpan()).Length);
        return copy;
    }

    /// <summary>A copy for MathNet's arithmetic.</summary>
    public Matrix<double> ToMathNet() => CreateMatrix.DenseOfArray(ToArray());

    /// <summary>Equal in shape and entry by entry.</summary>
    public bool Equals(ImmutableMatrix? other) =>
        other is not null && RowCount == other.RowCount && ColumnCount == other.ColumnCount && AsSpan().SequenceEqual(other.values);

    /// <inheritdoc/>
    public override int GetHashCode() => values.Aggregate(RowCount, HashCode.Combine);

    /// <summary>The first rows, to six digits.</summary>
    public override string ToString() => Text.List(RowCount, row => Row(row).ToString());

    internal string Shape => $"{RowCount}×{ColumnCount}";

    internal ReadOnlySpan<double> AsSpan() => values;

    internal ReadOnlySpan<double> RowSpan(int row) => values.AsSpan(row * ColumnCount, ColumnCount);

    internal static ImmutableMatrix Of(int rows, int columns, Func<int, int, double> entry)
    {
        double[] values = new double[checked(rows * columns)];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = entry(index / columns, index % columns);
        }

        return new(rows, columns, values);
    }
}

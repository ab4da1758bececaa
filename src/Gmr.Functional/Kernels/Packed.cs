using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Components stored end to end in one array. Each is a record of its weight, its mean, and the lower triangle
/// of its covariance row by row.
/// </summary>
internal readonly struct Packed(int count, int dimension, double[] data)
{
    public Packed(int count, int dimension)
        : this(count, dimension, new double[count * Width(dimension)])
    {
    }

    public int Count { get; } = count;

    public int Dimension { get; } = dimension;

    /// <summary>The records; a borrowed array may run on past them.</summary>
    public double[] Data { get; } = data;

    public int Stride { get; } = Width(dimension);

    public Span<double> All
    {
        [MethodImpl(Jit.Inline)]
        get => new(Data, 0, Count * Stride);
    }

    public Span<double> this[int index]
    {
        [MethodImpl(Jit.Inline)]
        get => new(Data, index * Stride, Stride);
    }

    [MethodImpl(Jit.Inline)]
    public static int Triangle(int size) => (size * (size + 1)) >> 1;

    [MethodImpl(Jit.Inline)]
    public static int Width(int dimension) => 1 + dimension + Triangle(dimension);

    /// <summary>Where an entry of a symmetric matrix lies in its packed triangle.</summary>
    [MethodImpl(Jit.Inline)]
    public static int At(int row, int column) => row >= column ? Triangle(row) + column : Triangle(column) + row;

    public static ImmutableMatrix Unpack(ReadOnlySpan<double> triangle, int size)
    {
        double[] full = new double[size * size];
        for (int row = 0, at = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++, at++)
            {
                full[(row * size) + column] = full[(column * size) + row] = triangle[at];
            }
        }

        return new(size, size, full);
    }

    [MethodImpl(Jit.Inline)]
    public ref double Weight(int index) => ref Data[index * Stride];

    [MethodImpl(Jit.Inline)]
    public Span<double> Mean(int index) => new(Data, (index * Stride) + 1, Dimension);

    [MethodImpl(Jit.Inline)]
    public Span<double> Covariance(int index) => new(Data, (index * Stride) + 1 + Dimension, Stride - 1 - Dimension);

    public Packed Copy() => new(Count, Dimension, All.ToArray());

    public Packed Take(int count) => new(count, Dimension, Data);

    public double TotalWeight()
    {
        double total = 0;
        for (int index = 0; index < Count; index++)
        {
            total += Weight(index);
        }

        return total;
    }

    /// <summary>The index of the first record of the greatest weight.</summary>
    public int Heaviest()
    {
        int heaviest = 0;
        for (int index = 1; index < Count; index++)
        {
            heaviest = Weight(index) > Weight(heaviest) ? index : heaviest;
        }

        return heaviest;
    }

    /// <summary>A copy of the chosen components.</summary>
    public Packed Pick(ReadOnlySpan<int> indices)
    {
        Packed picked = new(indices.Length, Dimension);
        for (int index = 0; index < indices.Length; index++)
        {
            this[indices[index]].CopyTo(picked[index]);
        }

        return picked;
    }

    /// <summary>A copy with only the chosen coordinates.</summary>
    public Packed Marginal(ReadOnlySpan<int> coordinates)
    {
        Packed result = new(Count, coordinates.Length);
        for (int index = 0; index < Count; index++)
        {
            result.Weight(index) = Weight(index);
            Triangles.Pick(Covariance(index), coordinates, result.Covariance(index));
            for (int row = 0; row < coordinates.Length; row++)
            {
                result.Mean(index)[row] = Mean(index)[coordinates[row]];
            }
        }

        return result;
    }
}

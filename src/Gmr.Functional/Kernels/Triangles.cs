using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Cholesky's factor L of a packed covariance, taken in the order of its coordinates, and the solves with it. A coordinate that
/// the earlier ones determine has a column of zeros. Where the order is free, <see cref="CovarianceRoot"/> finds the rank more surely.
/// </summary>
internal static unsafe class Triangles
{
    /// <summary>The rule of rank: a coordinate with less than this share of its variance left is a function of the others.</summary>
    public const double RankTolerance = 1e-13;

    /// <summary>A difference below this share of its operands has no digit left. A root that decides no rank keeps all above it.</summary>
    public const double Rounding = 1e-15;

    /// <summary>Overwrites a triangle in each lane with L, taking a share of a variance below <paramref name="least"/> as none.</summary>
    [MethodImpl(Hot)]
    public static void Factor<T>(T* triangle, int size, double least)
        where T : unmanaged, ILanes<T>
    {
        T* own = triangle;
        for (int row = 0; row < size; own += ++row)
        {
            T* other = triangle;
            for (int column = 0; column <= row; other += ++column)
            {
                T explained = T.Count == 1 ? T.Of(Dot((double*)own, (double*)other, column)) : Symmetric<T>.Dot(own, other, column);
                T left = own[column] - explained;
                own[column] = column < row
                    ? T.IfEqual(other[column], default, default, left / other[column])
                    : T.Sqrt(T.IfLess(left, T.Of(least) * own[row], default, left));
            }
        }
    }

    [MethodImpl(Inline)]
    public static void Factor(double* triangle, int size, double least = RankTolerance)
    {
        if (size == 1)
        {
            triangle[0] = Math.Sqrt(double.MaxNative(0, triangle[0]));
            return;
        }

        Factor((Lanes64*)triangle, size, least);
    }

    /// <summary>Overwrites the triangle with L, and returns whether it was positive definite.</summary>
    [MethodImpl(Inline)]
    public static bool TryFactor(Span<double> triangle, int size, double least = Rounding)
    {
        fixed (double* factor = triangle[..Packed.Triangle(size)])
        {
            Factor(factor, size, least);
            return Rank(factor, size) == size;
        }
    }

    [MethodImpl(Inline)]
    public static int Rank(double* factor, int size)
    {
        int rank = 0;
        for (int row = 0; row < size; factor += ++row)
        {
            rank += factor[row] > 0 ? 1 : 0;
        }

        return rank;
    }

    /// <summary>Overwrites v with u, where Lu = v and u is zero at each zero column, and returns u'u.</summary>
    [MethodImpl(Inline)]
    public static double Whiten(double* factor, int size, double* vector)
    {
        double square = 0;
        for (int row = 0; row < size; factor += ++row)
        {
            double value = vector[row] = factor[row] == 0 ? 0 : (vector[row] - Dot(factor, vector, row)) / factor[row];
            square += value * value;
        }

        return square;
    }

    [MethodImpl(Hot)]
    public static double Whiten(ReadOnlySpan<double> factor, Span<double> vector)
    {
        fixed (double* lower = factor[..Packed.Triangle(vector.Length)], values = vector)
        {
            return Whiten(lower, vector.Length, values);
        }
    }

    /// <summary>Overwrites v with x, where L'x = v. After <see cref="Whiten(double*, int, double*)"/>, that makes Σ⁻¹v.</summary>
    [MethodImpl(Hot)]
    public static void SolveTransposed(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (int row = vector.Length - 1; row >= 0; row--)
        {
            ReadOnlySpan<double> own = factor.Slice(Packed.Triangle(row), row + 1);
            vector[row] = own[row] == 0 ? 0 : vector[row] / own[row];
            Add(vector[..row], -vector[row], own);
        }
    }

    /// <summary>One entry of Lu.</summary>
    [MethodImpl(Inline)]
    public static double Coloured(ReadOnlySpan<double> factor, int row, ReadOnlySpan<double> whitened) =>
        Moments.Dot(factor.Slice(Packed.Triangle(row), row + 1), whitened);

    /// <summary>The logarithm of the density at the mean, on the subspace that the factor spans.</summary>
    [MethodImpl(Inline)]
    public static double LogPeak(double* factor, int size)
    {
        const double RootTwoPi = 2.5066282746310005024;
        double logarithm = 0;
        double product = 1;
        for (int row = 0; row < size; factor += ++row)
        {
            product *= factor[row] == 0 ? 1 : RootTwoPi * factor[row];
            if (product is < 1e-100 or > 1e100)
            {
                logarithm += Math.Log(product);
                product = 1;
            }
        }

        return -(logarithm + Math.Log(product));
    }

    /// <summary>How far a point lies off the subspace that the factor spans, as a share of the size of its numbers.</summary>
    [MethodImpl(Inline)]
    public static double Misfit(double* factor, int size, double* deviation, double* whitened, double* point)
    {
        double worst = 0;
        for (int row = 0; row < size; factor += ++row)
        {
            double left = factor[row] == 0 ? Math.Abs(deviation[row] - Dot(factor, whitened, row)) : 0;
            if (left > 0)
            {
                double scale = Math.Abs(point[row]) + Math.Abs(deviation[row]) + Math.Sqrt(Dot(factor, factor, row));
                worst = Math.Max(worst, left / scale);
            }
        }

        return worst;
    }

    /// <summary>Writes a start, or zero if that is null, plus vv' for each of some vectors that lie end to end.</summary>
    [MethodImpl(Inline)]
    public static void Squares(double* start, double* triangle, int size, double* vectors, int count)
    {
        for (int row = 0, at = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++, at++)
            {
                double sum = start is null ? 0 : start[at];
                for (int index = 0; index < count; index++)
                {
                    sum += vectors[(index * size) + row] * vectors[(index * size) + column];
                }

                triangle[at] = sum;
            }
        }
    }

    /// <summary>The triangle of some coordinates, in their order.</summary>
    [MethodImpl(Inline)]
    public static void Pick(ReadOnlySpan<double> triangle, ReadOnlySpan<int> coordinates, Span<double> into)
    {
        for (int row = 0, at = 0; row < coordinates.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                into[at++] = triangle[Packed.At(coordinates[row], coordinates[column])];
            }
        }
    }

    /// <summary>Adds factor × vv'.</summary>
    public static void AddSquare(Span<double> triangle, double factor, ReadOnlySpan<double> vector)
    {
        for (int row = 0; row < vector.Length; row++)
        {
            Add(triangle.Slice(Packed.Triangle(row), row + 1), factor * vector[row], vector);
        }
    }
}

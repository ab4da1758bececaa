using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>One small covariance, packed by rows, which may be singular.</summary>
internal static unsafe class Triangles
{
    /// <summary>A coordinate with less than this share of its variance left is a function of the earlier ones.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Overwrites it with Cholesky's factor, which has a zero column where only rounding was left of a variance.</summary>
    [MethodImpl(Inline)]
    public static void Factor(double* triangle, int size)
    {
        if (size == 1)
        {
            triangle[0] = Math.Sqrt(double.MaxNative(0, triangle[0]));
            return;
        }

        double* own = triangle;
        for (int row = 0; row < size; own += ++row)
        {
            double* other = triangle;
            for (int column = 0; column < row; other += ++column)
            {
                own[column] = other[column] > 0 ? (own[column] - Dot(own, other, column)) / other[column] : 0;
            }

            double left = own[row] - Dot(own, own, row);
            own[row] = left <= Rounding * own[row] ? 0 : Math.Sqrt(left);
        }
    }

    /// <summary>Overwrites v with u, where Lu = v and u is zero at each zero column, and returns u'u.</summary>
    [MethodImpl(Inline)]
    public static double Whiten(double* factor, int size, double* vector)
    {
        if (size == 1)
        {
            vector[0] = factor[0] == 0 ? 0 : vector[0] / factor[0];
            return vector[0] * vector[0];
        }

        double square = 0;
        for (int row = 0; row < size; factor += ++row)
        {
            double value = factor[row] == 0 ? 0 : (vector[row] - Dot(factor, vector, row)) / factor[row];
            vector[row] = value;
            square += value * value;
        }

        return square;
    }

    /// <summary>The logarithm of the density at the mean, on the subspace that the factor spans.</summary>
    [MethodImpl(Inline)]
    public static double LogPeak(double* factor, int size, out int rank)
    {
        const double RootTwoPi = 2.5066282746310005024;
        double logarithm = 0;
        double product = 1;
        rank = 0;
        for (int row = 0; row < size; factor += ++row)
        {
            if (factor[row] != 0)
            {
                rank++;
                product *= RootTwoPi * factor[row];
            }

            if (product is < 1e-100 or > 1e100)
            {
                logarithm += Math.Log(product);
                product = 1;
            }
        }

        return -(logarithm + Math.Log(product));
    }

    /// <summary>Whether a factor has no zero column.</summary>
    [MethodImpl(Inline)]
    public static bool IsRegular(double* factor, int size)
    {
        bool isRegular = true;
        for (int row = 0; row < size; factor += ++row)
        {
            isRegular &= factor[row] > 0;
        }

        return isRegular;
    }

    /// <summary>
    /// How far a point lies off the subspace that a singular factor spans, as a share of the size of its numbers.
    /// </summary>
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

    /// <summary>
    /// Writes a start, or zero if that is null, plus vv' for each of <paramref name="count"/> vectors that lie end to end.
    /// </summary>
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

    [MethodImpl(Inline)]
    public static double Dot(double* left, double* right, int count)
    {
        double sum = 0;
        for (int index = 0; index < count; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    /// <summary>into = from + factor × direction.</summary>
    [MethodImpl(Inline)]
    public static void Move(double* from, double factor, double* direction, double* into, int count)
    {
        for (int index = 0; index < count; index++)
        {
            into[index] = from[index] + (factor * direction[index]);
        }
    }

    [MethodImpl(Inline)]
    public static void Scale(double* values, double factor, int count)
    {
        for (int index = 0; index < count; index++)
        {
            values[index] *= factor;
        }
    }

    [MethodImpl(Inline)]
    public static void Copy(double* from, double* into, int count)
    {
        for (int index = 0; index < count; index++)
        {
            into[index] = from[index];
        }
    }

    [MethodImpl(Inline)]
    public static void Fill(double* into, double value, int count)
    {
        for (int index = 0; index < count; index++)
        {
            into[index] = value;
        }
    }
}

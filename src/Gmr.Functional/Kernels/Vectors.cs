using System.Numerics;
using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Arithmetic on vectors that are mostly too short for <see cref="Lines"/>, and have no padding.</summary>
internal static unsafe class Vectors
{
    /// <summary>From this length a sum is quicker in lanes.</summary>
    private const int Long = 16;

    [MethodImpl(Inline)]
    public static double Dot(double* left, double* right, int count)
    {
        int index = count < Long ? 0 : count & -Vector<double>.Count;
        double sum = index > 0 ? DotInLanes(left, right, index) : 0;
        for (; index < count; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    /// <summary>into += factor × from.</summary>
    [MethodImpl(Inline)]
    public static void Add(Span<double> into, double factor, ReadOnlySpan<double> from)
    {
        fixed (double* sum = into, direction = from[..into.Length])
        {
            Move(sum, factor, direction, sum, into.Length);
        }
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

    /// <summary>into = from + factor × Ma, for the columns of M end to end. A null start is zero.</summary>
    [MethodImpl(Inline)]
    public static void Combine(double* from, double factor, double* columns, double* amounts, int count, double* into, int size)
    {
        for (int row = 0; row < size; row++)
        {
            double sum = 0;
            for (int column = 0; column < count; column++)
            {
                sum += amounts[column] * columns[(column * size) + row];
            }

            into[row] = (from is null ? 0 : from[row]) + (factor * sum);
        }
    }

    [MethodImpl(Inline)]
    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }

    /// <summary>Copies every <paramref name="stride"/>th number.</summary>
    [MethodImpl(Inline)]
    public static void Copy(double* from, double* into, int count, int stride = 1)
    {
        for (int index = 0; index < count; index++)
        {
            into[index] = from[index * stride];
        }
    }

    [MethodImpl(Hot)]
    private static double DotInLanes(double* left, double* right, int count) => Lines.Dot(new Span<double>(left, count), new(right, count));
}

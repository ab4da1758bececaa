using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>Moment-keeping arithmetic on packed records.</summary>
internal static unsafe class Moments
{
    public const double LogTwoPi = 1.8378770664093454835606594728112;

    /// <summary>
    /// Merges <paramref name="other"/> into <paramref name="into"/>: ξ = pμ₁ + qμ₂, V = pΣ₁ + qΣ₂ + pqδδ'.
    /// Both are reached from the heavier side, so whatever the two share is kept to the bit.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Merge(Span<double> into, ReadOnlySpan<double> other, int dimension)
    {
        bool otherIsHeavier = other[0] > into[0];
        ReadOnlySpan<double> heavy = otherIsHeavier ? other : into;
        ReadOnlySpan<double> light = otherIsHeavier ? into : other;
        double weight = heavy[0] + light[0];
        double share = weight > 0 ? light[0] / weight : 0;
        double spread = share * (1 - share);
        for (int row = 1, at = 1 + dimension; row <= dimension; row++)
        {
            double scaled = spread * (light[row] - heavy[row]);
            for (int column = 1; column <= row; column++, at++)
            {
                into[at] = heavy[at] + (share * (light[at] - heavy[at])) + (scaled * (light[column] - heavy[column]));
            }
        }

        for (int row = 1; row <= dimension; row++)
        {
            into[row] = heavy[row] + (share * (light[row] - heavy[row]));
        }

        into[0] = weight;
    }

    /// <summary>The one component with the weight, mean and covariance of them all.</summary>
    public static Packed Collapse(Packed components)
    {
        Packed whole = components.Take(1).Copy();
        for (int index = 1; index < components.Count; index++)
        {
            Merge(whole[0], components[index], components.Dimension);
        }

        return whole;
    }

    /// <summary>Every component carried through x ↦ Ax + b. An empty offset is zero.</summary>
    public static Packed Map(Packed components, ImmutableMatrix matrix, ReadOnlySpan<double> offset)
    {
        Packed result = new(components.Count, matrix.RowCount);
        SparseMatrix map = SparseMatrix.Of(matrix);
        Lanes64* work = stackalloc Lanes64[components.Dimension];
        for (int index = 0; index < components.Count; index++)
        {
            fixed (double* from = components[index], into = result[index])
            {
                Records<Lanes64>.Map(map, (Lanes64*)from, (Lanes64*)into, work);
            }
        }

        return offset.IsEmpty ? result : TermLists.Shift(result, offset);
    }

    [MethodImpl(Jit.Inline)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        fixed (double* first = left, second = right[..left.Length])
        {
            return Vectors.Dot(first, second, left.Length);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static bool AreFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }
}

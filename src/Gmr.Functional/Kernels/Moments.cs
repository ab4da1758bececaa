using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>Moment-keeping arithmetic on packed records.</summary>
internal static class Moments
{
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
        double[] product = new double[components.Dimension];
        for (int index = 0; index < components.Count; index++)
        {
            result.Weight(index) = components.Weight(index);
            for (int row = 0; row < matrix.RowCount; row++)
            {
                result.Mean(index)[row] = Dot(matrix.RowSpan(row), components.Mean(index)) + (offset.IsEmpty ? 0 : offset[row]);
                Multiply(components.Covariance(index), matrix.RowSpan(row), product);
                for (int column = 0; column <= row; column++)
                {
                    double entry = Dot(matrix.RowSpan(column), product);
                    result.Covariance(index)[Packed.At(row, column)] = column == row ? Math.Max(entry, 0) : entry;
                }
            }
        }

        return result;
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int index = 0; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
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

    /// <summary>Overwrites the triangle with as much of its Cholesky factor as exists.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool IsPositiveDefinite(Span<double> triangle, int size)
    {
        for (int row = 0; row < size; row++)
        {
            Span<double> current = triangle.Slice(Packed.Triangle(row), row + 1);
            for (int column = 0; column < row; column++)
            {
                current[column] = (current[column] - Dot(current[..column], triangle[Packed.Triangle(column)..])) / triangle[Packed.At(column, column)];
            }

            current[row] = Math.Sqrt(current[row] - Dot(current[..row], current));
            if (!(current[row] > 0))
            {
                return false;
            }
        }

        return true;
    }

    private static void Multiply(ReadOnlySpan<double> triangle, ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        for (int column = 0; column < vector.Length; column++)
        {
            for (int row = 0; row < product.Length && vector[column] != 0; row++)
            {
                product[row] += triangle[Packed.At(row, column)] * vector[column];
            }
        }
    }
}

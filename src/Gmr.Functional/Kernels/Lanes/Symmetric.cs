using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Small symmetric matrices, one to a lane, each a packed lower triangle.</summary>
internal static unsafe class Symmetric<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>So many pivots are multiplied before a logarithm is taken; callers keep that product in range.</summary>
    public const int PivotsPerLog = 8;

    /// <summary>
    /// Factorises A = LDL' in place, leaving LD. A vector x stored as one more row, with a zero after it, becomes
    /// L⁻¹x followed by −x'A⁻¹x.
    /// </summary>
    /// <param name="matrix">A, then x if <paramref name="rows"/> is one more than <paramref name="size"/>.</param>
    /// <param name="size">The order of A.</param>
    /// <param name="rows">How many rows to eliminate.</param>
    /// <param name="work">3 × size of room; its first third receives the pivots' reciprocals.</param>
    [MethodImpl(Hot)]
    public static void Factor(T* matrix, int size, int rows, T* work)
    {
        T* firstScaled = work + size;
        T* secondScaled = firstScaled + size;
        nint column = 0;
        T* corner = matrix;

        // Two columns go at a time, which halves the stores, and each waits on the one before for only a division.
        for (; column + 1 < size; corner += (2 * column) + 5, column += 2)
        {
            T* row = corner + column + 1;
            T firstReciprocal = work[column] = T.Of(1) / *corner;
            T link = row[0] * firstReciprocal;
            T pivot = row[1] = T.SubtractProduct(row[1], link, row[0]);
            T secondReciprocal = work[column + 1] = T.Of(1) / pivot;
            for (nint below = 0; below < rows - column - 2; below++)
            {
                row += column + 2 + below;
                T first = row[0];
                T second = row[1] = T.SubtractProduct(row[1], first, link);
                T ownFirst = firstScaled[below] = first * firstReciprocal;
                T ownSecond = secondScaled[below] = second * secondReciprocal;
                for (nint k = 0; k < below; k++)
                {
                    row[k + 2] = T.SubtractProduct(T.SubtractProduct(row[k + 2], first, firstScaled[k]), second, secondScaled[k]);
                }

                row[below + 2] = T.SubtractProduct(T.SubtractProduct(row[below + 2], first, ownFirst), second, ownSecond);
            }
        }

        if (column < size)
        {
            work[column] = T.Of(1) / *corner;
            if (rows > size)
            {
                T* row = corner + column + 1;
                row[1] = T.SubtractProduct(row[1], row[0], row[0] * work[column]);
            }
        }
    }

    /// <summary>ln(factor × det A) of a factorised matrix, or NaN where it is not positive definite.</summary>
    [MethodImpl(Hot)]
    public static T LogDeterminant(T* factored, int size, T factor)
    {
        (T sum, T least) = (default, factor);
        for (nint row = 0; ; factored += ++row + 1)
        {
            factor *= *factored;
            least = T.Min(least, *factored);
            if (row == size - 1 || (row & (PivotsPerLog - 1)) == PivotsPerLog - 1)
            {
                (sum, factor) = (sum + LaneMath.Log(factor), T.Of(1));
                if (row == size - 1)
                {
                    return T.IfLess(default, least, sum, T.Of(double.NaN));
                }
            }
        }
    }

    /// <summary>ln det A of a factorised matrix whose pivots may be of any size, or NaN where it is not positive definite.</summary>
    [MethodImpl(Hot)]
    public static T WideLogDeterminant(T* factored, int size)
    {
        T sum = default;
        for (nint row = 0; row < size; factored += ++row + 1)
        {
            sum += T.IfLess(default, *factored, LaneMath.Log(*factored), T.Of(double.NaN));
        }

        return sum;
    }

    /// <summary>Replaces a factorised matrix with A⁻¹. <paramref name="work"/> is as <see cref="Factor"/> left it.</summary>
    [MethodImpl(Hot)]
    public static void Invert(T* factored, int size, T* work)
    {
        T* below = work + size;
        T* product = below + size;
        for (int column = size - 1; column >= 0; column--)
        {
            // The finished corner Z and this column l of L give the next column, −Zl, and its diagonal, 1/D + l'Zl.
            int length = size - 1 - column;
            T* first = factored + Packed.Triangle(column + 1) + column;
            T* entry = first;
            for (nint k = 0; k < length; k++, entry += column + k + 1)
            {
                below[k] = *entry * work[column];
            }

            MultiplyCorner(first + 1, column + 1, length, below, product);
            T diagonal = work[column];
            entry = first;
            for (nint k = 0; k < length; k++, entry += column + k + 1)
            {
                *entry = default(T) - product[k];
                diagonal = T.AddProduct(diagonal, below[k], product[k]);
            }

            first[-column - 1] = diagonal;
        }
    }

    /// <summary>product = Ax, and returns x'Ax.</summary>
    [MethodImpl(Hot)]
    public static T Multiply(T* matrix, int size, T* vector, T* product)
    {
        MultiplyCorner(matrix, 0, size, vector, product);
        return Dot(vector, product, size);
    }

    [MethodImpl(Inline)]
    public static T Dot(T* left, T* right, int size)
    {
        T sum = default;
        for (nint k = 0; k < size; k++)
        {
            sum = T.AddProduct(sum, left[k], right[k]);
        }

        return sum;
    }

    [MethodImpl(Inline)]
    public static void Copy(T* from, T* to, int count)
    {
        for (nint k = 0; k < count; k++)
        {
            to[k] = from[k];
        }
    }

    /// <summary>Multiplies by the lower right corner of a triangle, whose rows have <paramref name="skipped"/> entries before it.</summary>
    [MethodImpl(Inline)]
    public static void MultiplyCorner(T* corner, nint skipped, nint size, T* vector, T* product)
    {
        for (nint row = 0; row < size; row++, corner += skipped + row)
        {
            T own = vector[row];
            T sum = corner[row] * own;
            for (nint k = 0; k < row; k++)
            {
                T entry = corner[k];
                sum = T.AddProduct(sum, entry, vector[k]);
                product[k] = T.AddProduct(product[k], entry, own);
            }

            product[row] = sum;
        }
    }
}

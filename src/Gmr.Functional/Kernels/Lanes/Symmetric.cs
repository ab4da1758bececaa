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
    /// <param name="work">2 × size of room; its first half receives the pivots' reciprocals.</param>
    [MethodImpl(Hot)]
    public static void Factor(T* matrix, int size, int rows, T* work)
    {
        T* scaled = work + size;
        T* last = matrix + Packed.Triangle(rows - 1);
        T* top = matrix + 1;
        work[0] = T.Of(1) / matrix[0];
        for (nint column = 1; column < rows; column++, top += column)
        {
            T pivot = top[column];
            for (nint k = 0; k < column; k++)
            {
                scaled[k] = top[k] * work[k];
                pivot = T.SubtractProduct(pivot, top[k], scaled[k]);
            }

            top[column] = pivot;
            if (column == size)
            {
                break;
            }

            work[column] = T.Of(1) / pivot;
            T* a = top + column + 1;
            for (nint length = column + 2; length + 1 < rows; length += 3)
            {
                // Three rows at once share each load of the pivot row and hide the latency of their sums.
                T* b = a + length;
                T* c = b + length + 1;
                (T x, T y, T z) = (a[column], b[column], c[column]);
                for (nint k = 0; k < column; k++)
                {
                    T factor = scaled[k];
                    x = T.SubtractProduct(x, factor, a[k]);
                    y = T.SubtractProduct(y, factor, b[k]);
                    z = T.SubtractProduct(z, factor, c[k]);
                }

                a[column] = x;
                b[column] = y;
                c[column] = z;
                a = c + length + 2;
            }

            if (a <= last)
            {
                (T x, T y) = (a[column], last[column]);
                for (nint k = 0; k < column; k++)
                {
                    x = T.SubtractProduct(x, scaled[k], a[k]);
                    y = T.SubtractProduct(y, scaled[k], last[k]);
                }

                a[column] = x;
                last[column] = y;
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

    /// <summary>Replaces a factorised matrix with A⁻¹. <paramref name="work"/> is as <see cref="Factor"/> left it, with 3 × size of room.</summary>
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

using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Forward Gaussians times backward likelihood terms. The lanes run across the forward terms; means are measured from
/// the backward terms' centre. A product is a record followed by a factor of its weight that has no logarithm taken.
/// </summary>
internal readonly unsafe ref struct ProductKernel<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Packed backward;
    private readonly int size, width;
    private readonly T* forward, products, root, rootColumns, term, matrix, work;

    private ProductKernel(Arena arena, Packed backward)
    {
        (this.backward, size, width) = (backward, backward.Dimension, backward.Stride);
        products = arena.Take<T>((long)backward.Count * (width + 1));
        forward = arena.Take<T>((4 * width) + (size * size) + (4 * size));
        root = forward + width;
        term = root + width;
        matrix = term + width;
        rootColumns = matrix + width;
        work = rootColumns + (size * size);
    }

    /// <summary>
    /// With log-weights: every product, or for each forward term the one Gaussian with the moments of its products.
    /// </summary>
    [MethodImpl(Hot)]
    public static Packed Multiply(Packed forward, Packed backward, ReadOnlySpan<double> centre, bool collapse)
    {
        Packed result = new(forward.Count * (collapse ? 1 : backward.Count), forward.Dimension);
        using Arena arena = Arena.Rent();
        ProductKernel<T> kernel = new(arena, backward);
        for (int first = 0; first < forward.Count; first += T.Count)
        {
            Records<T>.Load(forward, first, kernel.forward);
            for (int row = 0; row < centre.Length; row++)
            {
                kernel.forward[1 + row] -= T.Of(centre[row]);
            }

            T top = centre.Length == 1 ? kernel.MultiplyUnivariate() : kernel.MultiplyMultivariate();
            if (collapse)
            {
                kernel.Collapse(top);
            }

            for (int index = 0; index < (collapse ? 1 : backward.Count); index++)
            {
                T* product = collapse ? kernel.term : kernel.products + ((nint)index * (kernel.width + 1));
                product[0] += kernel.forward[0] + LaneMath.LogCall(product[kernel.width]);
                Records<T>.Store(product, result, (index * forward.Count) + first, forward.Count - first);
            }
        }

        return result;
    }

    /// <summary>Returns the greatest exponent.</summary>
    [MethodImpl(Hot)]
    private T MultiplyUnivariate()
    {
        (T mean, T variance, T top) = (forward[1], forward[2], T.Of(double.MinValue));
        T* product = products;
        ReadOnlySpan<double> terms = backward.All;
        for (int at = 0; at < terms.Length; at += 3, product += 4)
        {
            (T linear, T precision) = (T.Of(terms[at + 1]), T.Of(terms[at + 2]));
            T shrink = T.Of(1) / T.AddProduct(T.Of(1), variance, precision);
            T slope = T.SubtractProduct(linear, precision, mean);
            T move = variance * shrink * slope;
            product[0] = T.AddProduct(T.Of(terms[at]), T.Of(0.5), T.AddProduct(move * slope, mean, linear + slope));
            product[1] = mean + move;
            product[2] = variance * shrink;
            product[3] = T.Sqrt(shrink);
            top = T.Max(top, product[0]);
        }

        return top;
    }

    /// <summary>With P = CC', which may be singular, and A = I + C'LC, a product has covariance CA⁻¹C'. One C serves all terms.</summary>
    [MethodImpl(Hot)]
    private T MultiplyMultivariate()
    {
        Symmetric<T>.Copy(forward + 1 + size, root, Packed.Triangle(size));
        Triangles.Factor(root, size, Triangles.Rounding);
        for (int row = 0, at = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                rootColumns[(column * size) + row] = root[at++];
            }
        }

        T top = T.Of(double.MinValue);
        T* precision = term + 1 + size;
        T* pulled = work + (3 * size);
        for (int index = 0; index < backward.Count; index++)
        {
            ReadOnlySpan<double> record = backward[index];
            for (int row = 0; row < record.Length; row++)
            {
                term[row] = T.Of(record[row]);
            }

            BackwardKernel<T>.Recentre(term, size, forward + 1, work);
            for (int column = 0; column < size; column++)
            {
                T* own = rootColumns + (column * size) + column;
                Symmetric<T>.MultiplyCorner(precision + Packed.Triangle(column) + column, column, size - column, own, work + column);
                for (int row = column; row < size; row++)
                {
                    matrix[Packed.Triangle(row) + column] = Symmetric<T>.Dot(rootColumns + (row * size) + row, work + row, size - row);
                }

                matrix[Packed.Triangle(column) + column] += T.Of(1);
                pulled[column] = Symmetric<T>.Dot(own, term + 1 + column, size - column);
            }

            T* product = products + ((nint)index * (width + 1));
            Symmetric<T>.Factor(matrix, size, size, work);
            T logDeterminant = Symmetric<T>.WideLogDeterminant(matrix, size);
            Symmetric<T>.Invert(matrix, size, work);
            product[0] = T.AddProduct(term[0], T.Of(0.5), Symmetric<T>.Multiply(matrix, size, pulled, work + size) - logDeterminant);
            product[width] = T.Of(1);
            top = T.Max(top, product[0]);
            T* entry = product + 1 + size;
            for (int row = 0; row < size; row++)
            {
                T* own = root + Packed.Triangle(row);
                product[1 + row] = forward[1 + row] + Symmetric<T>.Dot(own, work + size, row + 1);
                Symmetric<T>.MultiplyCorner(matrix, 0, row + 1, own, work);
                for (int column = 0; column <= row; column++)
                {
                    *entry++ = Symmetric<T>.Dot(root + Packed.Triangle(column), work, column + 1);
                }

                entry[-1] = T.Max(default, entry[-1]);
            }
        }

        return top;
    }

    /// <summary>Leaves in <see cref="term"/> the moments of the products, taken about their own mean.</summary>
    [MethodImpl(Hot)]
    private void Collapse(T top)
    {
        nint stride = width + 1;
        T* end = products + (backward.Count * stride);
        T total = default;
        for (T* product = products; product < end; product += stride)
        {
            // Weights too small to count are made zero, as their products would be slow subnormal numbers.
            T exponent = product[0] - top;
            T weight = LaneMath.Exp(T.Max(exponent, T.Of(-400))) * product[stride - 1];
            total += product[0] = T.IfLess(exponent, T.Of(-400), default, weight);
        }

        T reciprocal = T.Of(1) / total;
        for (nint row = 1, at = 1 + size; row <= size; row++)
        {
            T sum = default;
            for (T* product = products; product < end; product += stride)
            {
                sum = T.AddProduct(sum, product[0], product[row]);
            }

            T mean = term[row] = sum * reciprocal;
            for (nint column = 1; column <= row; column++, at++)
            {
                T other = term[column];
                sum = default;
                for (T* product = products; product < end; product += stride)
                {
                    sum = T.AddProduct(sum, product[0], T.AddProduct(product[at], product[row] - mean, product[column] - other));
                }

                term[at] = sum * reciprocal;
            }
        }

        term[0] = top;
        term[width] = total;
    }
}

namespace Gmr.Functional.Kernels;

/// <summary>The algebra of single Gaussians, on packed records.</summary>
internal static class GaussianAlgebra
{
    /// <summary>x + y: the weights multiply, and the means and the covariances add.</summary>
    public static void Add(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> into)
    {
        into[0] = first[0] * second[0];
        for (int entry = 1; entry < into.Length; entry++)
        {
            into[entry] = first[entry] + second[entry];
        }
    }

    /// <summary>(x, y), into a record of zeros.</summary>
    public static void Stack(ReadOnlySpan<double> first, int firstSize, ReadOnlySpan<double> second, int secondSize, Span<double> into)
    {
        into[0] = first[0] * second[0];
        first.Slice(1, firstSize).CopyTo(into[1..]);
        second.Slice(1, secondSize).CopyTo(into[(1 + firstSize)..]);
        Span<double> covariance = into[(1 + firstSize + secondSize)..];
        first[(1 + firstSize)..].CopyTo(covariance);
        for (int row = 0; row < secondSize; row++)
        {
            second.Slice(1 + secondSize + Packed.Triangle(row), row + 1).CopyTo(covariance[Packed.At(firstSize + row, firstSize)..]);
        }
    }

    /// <summary>Some rows and columns of a packed triangle, row by row.</summary>
    public static double[] Block(ReadOnlySpan<double> triangle, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        double[] block = new double[rows.Length * columns.Length];
        for (int entry = 0; entry < block.Length; entry++)
        {
            block[entry] = triangle[Packed.At(rows[entry / columns.Length], columns[entry % columns.Length])];
        }

        return block;
    }

    /// <summary>ln ∫ of the product of two components, or NaN if Σ₁ + Σ₂ is singular.</summary>
    public static double LogOverlap(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int size)
    {
        CovarianceRoot root = RootOfSum(first, second, size);
        Span<double> whitened = stackalloc double[size];
        return Math.Log(first[0]) + Math.Log(second[0]) + LogNormal(root, first.Slice(1, size), second.Slice(1, size), whitened);
    }

    /// <summary>
    /// The product, with the logarithm of its weight. With S = Σ₁ + Σ₂ its mean is μ₁ + Σ₁S⁻¹(μ₂ − μ₁) and its covariance
    /// Σ₁S⁻¹Σ₂, which subtracts nothing, however much the two differ in size. False if it has weight and S is singular.
    /// </summary>
    public static bool Multiply(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int size, Span<double> into)
    {
        first.CopyTo(into);
        into[0] = Math.Log(first[0]) + Math.Log(second[0]);
        CovarianceRoot root = RootOfSum(first, second, size);
        if (root.Rank < size)
        {
            return into[0] == double.NegativeInfinity;
        }

        Span<double> innovation = stackalloc double[size];
        into[0] += LogNormal(root, first.Slice(1, size), second.Slice(1, size), innovation);
        ImmutableMatrix firstGain = WhitenRows(root, Packed.Unpack(first[(1 + size)..], size).AsSpan());
        ImmutableMatrix secondGain = WhitenRows(root, Packed.Unpack(second[(1 + size)..], size).AsSpan());
        Span<double> covariance = into[(1 + size)..];
        for (int row = 0; row < size; row++)
        {
            // Each coordinate is reached from the side that knows it better, so the step is the smaller one.
            int diagonal = 1 + size + Packed.At(row, row);
            into[1 + row] = first[diagonal] <= second[diagonal]
                ? first[1 + row] + Moments.Dot(firstGain.RowSpan(row), innovation)
                : second[1 + row] - Moments.Dot(secondGain.RowSpan(row), innovation);
            for (int column = 0; column <= row; column++)
            {
                double lower = Moments.Dot(firstGain.RowSpan(row), secondGain.RowSpan(column));
                double upper = Moments.Dot(firstGain.RowSpan(column), secondGain.RowSpan(row));
                covariance[Packed.At(row, column)] = column == row ? Math.Max(lower, 0) : (0.5 * lower) + (0.5 * upper);
            }
        }

        return true;
    }

    /// <summary>
    /// Turns the marginal of the free coordinates into their conditional, with the logarithm of its weight: the mean gains
    /// KΣ⁻¹(values − μ) and the covariance loses KΣ⁻¹K'. False if it has weight and Σ is singular.
    /// </summary>
    /// <param name="free">The marginal to change.</param>
    /// <param name="given">The marginal N(μ, Σ) of the given coordinates.</param>
    /// <param name="cross">K, the covariance of the free coordinates with the given ones, row by row.</param>
    /// <param name="values">The values of the given coordinates.</param>
    public static bool Condition(Span<double> free, ReadOnlySpan<double> given, ReadOnlySpan<double> cross, ReadOnlySpan<double> values)
    {
        free[0] = Math.Log(free[0]);
        CovarianceRoot root = CovarianceRoot.Of(given[(1 + values.Length)..], values.Length);
        if (root.Rank < values.Length)
        {
            return free[0] == double.NegativeInfinity;
        }

        Span<double> innovation = stackalloc double[values.Length];
        free[0] += LogNormal(root, given.Slice(1, values.Length), values, innovation);
        ImmutableMatrix gain = WhitenRows(root, cross);
        Span<double> covariance = free[(1 + gain.RowCount)..];
        Span<bool> isKnown = stackalloc bool[gain.RowCount];
        for (int row = 0; row < gain.RowCount; row++)
        {
            free[1 + row] += Moments.Dot(gain.RowSpan(row), innovation);

            // A coordinate that the given ones determine must end with no variance, and not with rounding of either sign.
            double variance = covariance[Packed.At(row, row)];
            isKnown[row] = variance - Moments.Dot(gain.RowSpan(row), gain.RowSpan(row)) <= CovarianceRoot.RankTolerance * variance;
            for (int column = 0; column <= row; column++)
            {
                ref double entry = ref covariance[Packed.At(row, column)];
                entry = isKnown[row] || isKnown[column] ? 0 : entry - Moments.Dot(gain.RowSpan(row), gain.RowSpan(column));
            }
        }

        return true;
    }

    private static CovarianceRoot RootOfSum(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int size)
    {
        double[] sum = new double[first.Length];
        Add(first, second, sum);
        return CovarianceRoot.Of(sum.AsSpan(1 + size), size);
    }

    /// <summary>ln N(point; mean, CC'), or NaN if C is singular. It leaves C⁻¹(point − mean) in <paramref name="whitened"/>.</summary>
    private static double LogNormal(CovarianceRoot root, ReadOnlySpan<double> mean, ReadOnlySpan<double> point, Span<double> whitened)
    {
        Span<double> deviation = stackalloc double[mean.Length];
        for (int axis = 0; axis < mean.Length; axis++)
        {
            deviation[axis] = point[axis] - mean[axis];
        }

        double square = root.Whiten(deviation, whitened);
        return root.Rank < mean.Length ? double.NaN : -0.5 * (square + root.LogDeterminant + (mean.Length * DensityTable.LogTwoPi));
    }

    private static ImmutableMatrix WhitenRows(CovarianceRoot root, ReadOnlySpan<double> rows)
    {
        double[] whitened = new double[rows.Length];
        for (int start = 0; start < rows.Length; start += root.Dimension)
        {
            root.Whiten(rows.Slice(start, root.Dimension), whitened.AsSpan(start, root.Dimension));
        }

        return new(rows.Length / root.Dimension, root.Dimension, whitened);
    }
}

namespace Gmr.Functional.Kernels;

/// <summary>The algebra of single Gaussians, on packed records.</summary>
internal static class GaussianAlgebra
{
    /// <summary>x + y: the weights multiply, and the means and the covariances add.</summary>
    public static void Add(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> into)
    {
        first.CopyTo(into);
        into[0] *= second[0];
        Vectors.Add(into[1..], 1, second[1..]);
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

    /// <summary>ln ∫ of the product of two components, or NaN if Σ₁ + Σ₂ is singular.</summary>
    public static double LogOverlap(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int size)
    {
        CovarianceRoot root = RootOfSum(first, second, size);
        Span<double> whitened = stackalloc double[size];
        double square = root.Whiten(second[1..], first[1..], whitened);
        return root.Rank < size ? double.NaN : Math.Log(first[0]) + Math.Log(second[0]) + root.LogPeak - (0.5 * square);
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
        into[0] += root.LogPeak - (0.5 * root.Whiten(second[1..], first[1..], innovation));
        ImmutableMatrix firstGain = WhitenRows(root, first[(1 + size)..]);
        ImmutableMatrix secondGain = WhitenRows(root, second[(1 + size)..]);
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
    /// The free coordinates given the others, with log-weights that include their density: the filter's update, by readings without noise.
    /// </summary>
    public static Packed Condition(Packed components, int[] free, int[] given, ReadOnlySpan<double> values)
    {
        int size = components.Dimension;
        ImmutableMatrix identity = ImmutableMatrix.Identity(size);
        Packed nothing = TermLists.Reweigh(new(1, size), _ => 1);
        double[] observation = new double[size];
        for (int index = 0; index < given.Length; index++)
        {
            observation[given[index]] = values[index];
        }

        Sensor exact = new(identity, nothing.Mean(0), nothing, 0, given);
        Packed terms = TermLists.Reweigh(components.Copy(), Math.Log);
        terms = Engine.Widest.Advance(terms, new(identity, identity, default, nothing), [exact], observation);
        for (int index = 0; index < terms.Count; index++)
        {
            // A coordinate that the given ones determine together must end with no variance, and not with their rounding.
            Span<double> covariance = terms.Covariance(index);
            foreach (int row in free)
            {
                int diagonal = Packed.At(row, row);
                bool isKnown = covariance[diagonal] <= Triangles.RankTolerance * components.Covariance(index)[diagonal];
                for (int column = 0; column < size && isKnown; column++)
                {
                    covariance[Packed.At(row, column)] = 0;
                }
            }
        }

        return terms.Marginal(free);
    }

    private static CovarianceRoot RootOfSum(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int size)
    {
        double[] sum = new double[first.Length];
        Add(first, second, sum);
        return CovarianceRoot.Of(sum.AsSpan(1 + size), size);
    }

    private static ImmutableMatrix WhitenRows(CovarianceRoot root, ReadOnlySpan<double> triangle)
    {
        int size = root.Dimension;
        ImmutableMatrix rows = Packed.Unpack(triangle, size);
        double[] whitened = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            root.Whiten(rows.RowSpan(row), whitened.AsSpan(row * size));
        }

        return new(size, size, whitened);
    }
}

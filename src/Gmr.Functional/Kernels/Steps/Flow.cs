namespace Gmr.Functional.Kernels;

/// <summary>
/// dx = Ax dt + dv solved over an interval: Φ = exp(At), and for each component of v, whose mean b and covariance Q are rates,
/// ∫Φb ds and ∫ΦQΦ' ds. Taylor's series covers a short part, which is then doubled; nothing is inverted, so stiff decay is safe.
/// </summary>
internal static class Flow
{
    /// <summary>With ‖A‖h at most this, the series' last term is below rounding.</summary>
    private const double ShortPart = 0.25;

    private const int Terms = 16;

    public static (ImmutableMatrix Transition, Packed Shocks) Over(ImmutableMatrix rates, Packed shockRates, double interval)
    {
        double norm = Enumerable.Range(0, rates.RowCount).Max(row => Enumerable.Sum(rates.Row(row), Math.Abs));
        double reach = norm * interval / ShortPart;
        int doublings = reach > 1 ? Math.Min(Math.ILogB(reach), 2100) + 1 : 0;
        double part = Math.ScaleB(interval, -doublings);
        ImmutableMatrix transition = Exponential(rates, part);
        Packed shocks = Accumulated(rates, shockRates, part);
        for (int doubling = 0; doubling < doublings; doubling++)
        {
            Packed earlier = Moments.Map(shocks, transition, default);
            for (int index = 0; index < shocks.Count; index++)
            {
                Vectors.Add(shocks[index][1..], 1, earlier[index][1..]);
            }

            transition = new(rates.RowCount, rates.RowCount, Product(transition, transition.AsSpan(), 1));
        }

        return (transition, shocks);
    }

    private static ImmutableMatrix Exponential(ImmutableMatrix rates, double part)
    {
        double[] term = ImmutableMatrix.Identity(rates.RowCount).AsSpan().ToArray();
        double[] sum = [.. term];
        for (int order = 1; order <= Terms && term.AsSpan().ContainsAnyExcept(0); order++)
        {
            term = Product(rates, term, part / order);
            Vectors.Add(sum, 1, term);
        }

        return new(rates.RowCount, rates.RowCount, sum);
    }

    /// <summary>The series of m' = Am + b and P' = AP + PA' + Q, from zero.</summary>
    private static Packed Accumulated(ImmutableMatrix rates, Packed shockRates, double part)
    {
        int size = rates.RowCount;
        Packed sums = new(shockRates.Count, size);
        for (int index = 0; index < sums.Count; index++)
        {
            double[] term = [.. shockRates[index][1..]];
            Vectors.Scale(term, part);
            for (int order = 2; order <= Terms && term.AsSpan().ContainsAnyExcept(0); order++)
            {
                Vectors.Add(sums[index][1..], 1, term);
                term = Derivative(rates, term);
                Vectors.Scale(term, part / order);
            }

            sums.Weight(index) = shockRates.Weight(index);
        }

        return sums;
    }

    private static double[] Derivative(ImmutableMatrix rates, double[] moments)
    {
        int size = rates.RowCount;
        double[] derivative = new double[moments.Length];
        for (int row = 0; row < size; row++)
        {
            ReadOnlySpan<double> own = rates.RowSpan(row);
            derivative[row] = Moments.Dot(own, moments);
            for (int inner = 0; inner < size; inner++)
            {
                for (int column = 0; column < size && own[inner] != 0; column++)
                {
                    double entry = own[inner] * moments[size + Packed.At(inner, column)];
                    derivative[size + Packed.At(row, column)] += column == row ? 2 * entry : entry;
                }
            }
        }

        return derivative;
    }

    private static double[] Product(ImmutableMatrix left, ReadOnlySpan<double> right, double factor)
    {
        int size = left.RowCount;
        double[] product = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            for (int inner = 0; inner < size; inner++)
            {
                double scaled = factor * left[row, inner];
                if (scaled != 0)
                {
                    Vectors.Add(product.AsSpan(row * size, size), scaled, right[(inner * size)..]);
                }
            }
        }

        return product;
    }
}

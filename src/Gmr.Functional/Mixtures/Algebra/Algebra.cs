using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The operations under which mixtures are closed, in closed form. Where two mixtures meet, the result has a component for
/// each pair, the first's index running slowest, and is not reduced.
/// </summary>
public static class Algebra
{
    /// <summary>
    /// The product of two densities, scaled to weight one, and the logarithm of ∫ab, which it was divided by: Bayes' rule, or
    /// the fusion of two independent estimates. If either is empty, the product is empty and the logarithm is −∞.
    /// </summary>
    /// <exception cref="GmrException">The dimensions differ, or two components are both singular in one direction.</exception>
    public static (Mixture Product, double LogConstant) Product(this Mixture first, Mixture second)
    {
        Mixture.RequireSameDimension(first, second);
        Packed terms = Pairs(first, second, first.Dimension, (one, other, into) =>
        {
            if (!GaussianAlgebra.Multiply(first.Packed[one], second.Packed[other], first.Dimension, into))
            {
                throw new GmrException(
                    $"components {one + 1} and {other + 1}",
                    "are both singular in one direction, so their product has no finite weight");
            }
        });
        return Normalised(terms, "product");
    }

    /// <summary>
    /// The distribution, of weight one, of the other coordinates in their order, given that these have these values.
    /// Its normalising constant is the density of <see cref="Mixture.Marginal"/> there.
    /// </summary>
    /// <exception cref="GmrException">
    /// A coordinate is repeated or out of range, none is left, or the given ones have no density.
    /// </exception>
    public static Mixture Condition(this Mixture mixture, ReadOnlySpan<int> coordinates, ImmutableVector values)
    {
        Packed given = mixture.Marginal(coordinates).Occupied;
        Mixture.RequireLength("values", values, coordinates.Length);
        int[] free = [.. Enumerable.Range(0, mixture.Dimension).Except(coordinates.ToArray())];
        if (free.Length == 0 || free.Length + coordinates.Length != mixture.Dimension)
        {
            throw new GmrException("coordinates", $"must all differ, and leave at least one of the {mixture.Dimension} free");
        }

        for (int index = 0; index < given.Count; index++)
        {
            if (given.Weight(index) > 0 && !CommonRange.HasDensity(given, index))
            {
                throw new GmrException(
                    $"component {index + 1}", "the covariance of the given coordinates is singular, so they have no density");
            }
        }

        Packed terms = GaussianAlgebra.Condition(mixture.Packed, free, coordinates.ToArray(), values.AsSpan());
        Mixture conditional = Normalised(terms, "conditional").Mixture;
        return conditional.IsEmpty ? throw new GmrException("values", $"{values} is too far from every component") : conditional;
    }

    /// <summary>The distribution of x + y, where x and y are independent. The total weights multiply.</summary>
    /// <exception cref="GmrException">The dimensions differ, or a number overflows.</exception>
    public static Mixture Convolve(this Mixture first, Mixture second)
    {
        Mixture.RequireSameDimension(first, second);
        Packed sums = Pairs(first, second, first.Dimension, (one, other, into) =>
            GaussianAlgebra.Add(first.Packed[one], second.Packed[other], into));
        Validation.RequireFinite("the sum", sums.All);
        return Mixture.OrEmpty(sums);
    }

    /// <summary>The distribution of (x, y), where x and y are independent. The total weights multiply.</summary>
    /// <exception cref="GmrException">The result is too large.</exception>
    public static Mixture Joint(this Mixture first, Mixture second) =>
        Mixture.OrEmpty(Pairs(first, second, first.Dimension + second.Dimension, (one, other, into) =>
            GaussianAlgebra.Stack(first.Packed[one], first.Dimension, second.Packed[other], second.Dimension, into)));

    /// <summary>
    /// The peaks of the density, highest first. They are climbed to from the components' means and, for up to 32 components,
    /// from where each two overlap most, so a slight peak far from all of these can be missed.
    /// </summary>
    /// <exception cref="GmrException">A component has no density in the mixture's range.</exception>
    public static IReadOnlyList<ImmutableVector> Modes(this Mixture mixture) =>
        new ValueList<ImmutableVector>(ModeSearch.Find(mixture));

    /// <summary>
    /// The differential entropy −∫f ln f of the normalised mixture, in nats; −∞ if a component is singular. It is that of the
    /// Gaussian with the same moments less the <see cref="Divergence.Kl"/> from it, and is as accurate as that divergence.
    /// </summary>
    /// <exception cref="GmrException">The mixture is empty, or too large to integrate over.</exception>
    public static double Entropy(this Mixture mixture)
    {
        Mixture shape = mixture.Normalize();
        Packed weighted = CommonRange.Weighted(shape.Packed);
        if (CommonRange.Regular(weighted).Count < weighted.Count)
        {
            return double.NegativeInfinity;
        }

        Mixture gaussian = Mixture.Normal(shape.Mean, shape.Covariance);
        if (!CommonRange.HasDensity(gaussian.Packed, 0))
        {
            throw new GmrException(
                "mixture", "its means are so far apart that its covariance is singular to the precision of a double");
        }

        double gaussianEntropy = 0.5 * (gaussian.Spread.LogDeterminant + (shape.Dimension * (1 + Moments.LogTwoPi)));
        return gaussianEntropy - Divergence.Kl(shape, gaussian);
    }

    private static Packed Pairs(Mixture first, Mixture second, int dimension, Action<int, int, Span<double>> fill)
    {
        Limits.RequireRoom("the pairs of components", (long)first.Count * second.Count, dimension);
        Packed pairs = new(first.Count * second.Count, dimension);
        for (int index = 0; index < pairs.Count; index++)
        {
            fill(index / second.Count, index % second.Count, pairs[index]);
        }

        return pairs;
    }

    /// <summary>Takes over records that hold the logarithms of their weights.</summary>
    private static (Mixture Mixture, double LogTotal) Normalised(Packed terms, string what)
    {
        double[] logs = [.. Enumerable.Range(0, terms.Count).Select(index => terms.Weight(index))];
        double logTotal = LogSum.Of(logs);
        if (logTotal == double.NegativeInfinity)
        {
            return (Mixture.Empty(terms.Dimension), logTotal);
        }

        double top = logs.Max();
        TermLists.Reweigh(terms, log => Math.Exp(log - top));
        Validation.RequireFinite($"the {what}", terms.All);
        return (new Mixture(terms).Normalize(), logTotal);
    }
}

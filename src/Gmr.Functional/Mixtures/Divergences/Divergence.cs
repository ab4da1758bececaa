using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// How far one mixture is from another. Weights count as they are, so normalise first to compare shapes alone.
/// Mixtures that share a null space are compared in their common range.
/// </summary>
public static class Divergence
{
    /// <summary>The most pairs times components in a transport problem: about a minute.</summary>
    private const double MostTransport = 2e10;

    /// <summary>
    /// The Kullback–Leibler divergence ∫ g ln(g/f) − g + f, whose last two terms cancel where the total weights agree.
    /// It is found by quadrature up to three dimensions, and from a sample with a fixed seed above that or where
    /// quadrature would take too long. It is infinite if g has a singular component and f has none.
    /// </summary>
    /// <param name="from">g, the mixture taken as true.</param>
    /// <param name="to">f, its approximation.</param>
    /// <exception cref="GmrException">
    /// The dimensions differ, both have components without a density in the range, or they are too large.
    /// </exception>
    public static double Kl(Mixture from, Mixture to)
    {
        if (AreSame(from, to))
        {
            return 0;
        }

        if (from.IsEmpty || to.IsEmpty)
        {
            return from.IsEmpty ? to.TotalWeight : double.PositiveInfinity;
        }

        (CommonRange range, Packed g, Packed f) = InRange(from.Packed, to.Packed);
        (Packed regularG, Packed regularF) = (CommonRange.Regular(g), CommonRange.Regular(f));
        if (regularF.Count < f.Count)
        {
            range.RequireDensities(from.Packed, "first mixture, ", "the KL divergence to another singular mixture");
        }

        if (regularG.Count < g.Count || regularF.Count == 0)
        {
            return double.PositiveInfinity;
        }

        double unit = Math.Max(g.TotalWeight(), f.TotalWeight());
        double singularWeight = f.TotalWeight() - regularF.TotalWeight();
        double value = KlIntegral.Of(Factors.Of(g, unit)!.Value, Factors.Of(regularF, unit)!.Value).Value;

        // Beyond this the squared distances have overflowed.
        return value < 1e300 ? (unit * value) + singularWeight : double.PositiveInfinity;
    }

    /// <summary>The integrated squared difference ∫(a − b)², in closed form. It has the units of a density.</summary>
    /// <exception cref="GmrException">The dimensions differ, a component has no density in the range, or they are too large.</exception>
    public static double Isd(Mixture a, Mixture b)
    {
        if (AreSame(a, b))
        {
            return 0;
        }

        (CommonRange range, Packed first, Packed second) = WithDensities(a.Packed, b.Packed, "the integrated squared difference");
        return Math.Exp(SquaredDifference.Logarithm(first, second) - range.LogArea);
    }

    /// <summary>
    /// The Cauchy–Schwarz divergence −ln(∫ab / √(∫a² ∫b²)), in closed form. It is symmetric, and ignores units and total weights.
    /// </summary>
    /// <exception cref="GmrException">
    /// The dimensions differ, one is empty, a component has no density in the range, or they are too large.
    /// </exception>
    public static double CauchySchwarz(Mixture a, Mixture b)
    {
        Mixture.RequireSameDimension(a, b);
        (_, Packed first, Packed second) = WithDensities(a.Occupied, b.Occupied, "the Cauchy–Schwarz divergence");
        RequireFewPairs(a, b, Math.Pow(a.Count + b.Count, 2) <= Bump.MostCosines(a.Dimension) / 4);
        double value = (0.5 * (LogOverlap(first, first) + LogOverlap(second, second))) - LogOverlap(first, second);
        return double.IsNaN(value) ? throw SquaredDifference.NearlySingular() : Math.Max(value, 0);
    }

    /// <summary>
    /// The mixture-Wasserstein distance (Delon and Desolneux 2020) between the normalised mixtures: the root of the least cost of
    /// moving one's weights to the other's, at the squared 2-Wasserstein distance between components. It is a metric, has the
    /// units of the coordinates, and is finite for singular components.
    /// </summary>
    /// <exception cref="GmrException">The dimensions differ, one is empty, or they are too large.</exception>
    public static double Wasserstein(Mixture a, Mixture b)
    {
        Mixture.RequireSameDimension(a, b);
        RequireFewPairs(a, b, (double)a.Count * b.Count * (a.Count + b.Count + Math.Pow(a.Dimension, 3)) <= MostTransport);
        static Pile[] Piles(Mixture mixture) => [.. Enumerable.Range(0, mixture.Count).Select(index => new Pile(mixture.Packed, index))];

        Pile[] sources = Piles(a);
        Pile[] sinks = Piles(b);
        ImmutableMatrix costs = ImmutableMatrix.Of(a.Count, b.Count, (source, sink) => sources[source].SquaredDistance(sinks[sink]));
        Validation.RequireFinite("the squared distance between components", costs.AsSpan());
        return Math.Sqrt(Transport.Least(a.Normalize().Weights.ToArray(), b.Normalize().Weights.ToArray(), costs));
    }

    /// <summary><see cref="Kl"/>, with failure as a value.</summary>
    public static Fin<double> TryKl(Mixture from, Mixture to) => Attempt.Run(() => Kl(from, to));

    /// <summary><see cref="Isd"/>, with failure as a value.</summary>
    public static Fin<double> TryIsd(Mixture a, Mixture b) => Attempt.Run(() => Isd(a, b));

    private static bool AreSame(Mixture first, Mixture second)
    {
        Mixture.RequireSameDimension(first, second);
        return first == second;
    }

    private static void RequireFewPairs(Mixture a, Mixture b, bool areFew)
    {
        if (!areFew)
        {
            throw new GmrException(
                "divergence", $"{a.Count} and {b.Count} components in dimension {a.Dimension} are too many to compare; reduce them first");
        }
    }

    /// <summary>ln ∫ab.</summary>
    private static double LogOverlap(Packed a, Packed b) => LogSum.Of(
        from one in Enumerable.Range(0, a.Count)
        from other in Enumerable.Range(0, b.Count)
        select GaussianAlgebra.LogOverlap(a[one], b[other], a.Dimension));

    private static (CommonRange Range, Packed First, Packed Second) InRange(Packed first, Packed second)
    {
        (first, second) = (CommonRange.Weighted(first), CommonRange.Weighted(second));
        CommonRange range = CommonRange.Of(first, second);
        return range.Rank > 0 ? (range, range.Project(first), range.Project(second)) : (range, AsDensity(first), AsDensity(second));
    }

    private static (CommonRange Range, Packed First, Packed Second) WithDensities(Packed first, Packed second, string need)
    {
        (CommonRange Range, Packed, Packed) both = InRange(first, second);
        both.Range.RequireDensities(first, "first mixture, ", need);
        both.Range.RequireDensities(second, "second mixture, ", need);
        return both;
    }

    /// <summary>Masses at one point differ only in weight. This shape has ∫f² = 1, so it leaves both divergences as they are.</summary>
    private static Packed AsDensity(Packed pointMasses) => new(1, 1, [pointMasses.TotalWeight(), 0, 1 / (4 * Math.PI)]);
}

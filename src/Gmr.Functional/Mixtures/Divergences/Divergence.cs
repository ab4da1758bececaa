using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// How far one mixture is from another. Weights count as they are, so normalise first to compare shapes alone.
/// Mixtures that share a null space are compared in their common range.
/// </summary>
public static class Divergence
{
    /// <summary>
    /// The Kullback–Leibler divergence ∫ g ln(g/f) − g + f, whose last two terms cancel where the total weights agree.
    /// It is found by quadrature up to three dimensions, and from a sample with a fixed seed above that or where
    /// quadrature would take too long. It is infinite if <paramref name="from"/> has a singular component and <paramref name="to"/> has none.
    /// </summary>
    /// <param name="from">g, the mixture taken as true.</param>
    /// <param name="to">f, its approximation.</param>
    /// <exception cref="GmrException">The dimensions differ, both have components without a density in the range, or they are too large.</exception>
    public static double Kl(Mixture from, Mixture to)
    {
        if (AreSame(from, to))
        {
            return 0;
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

        (CommonRange range, Packed first, Packed second) = InRange(a.Packed, b.Packed);
        range.RequireDensities(a.Packed, "first mixture, ", "the integrated squared difference");
        range.RequireDensities(b.Packed, "second mixture, ", "the integrated squared difference");
        return Math.Exp(SquaredDifference.Logarithm(first, second) - range.LogArea);
    }

    /// <summary><see cref="Kl"/>, with failure as a value.</summary>
    public static Fin<double> TryKl(Mixture from, Mixture to) => Attempt.Run(() => Kl(from, to));

    /// <summary><see cref="Isd"/>, with failure as a value.</summary>
    public static Fin<double> TryIsd(Mixture a, Mixture b) => Attempt.Run(() => Isd(a, b));

    private static bool AreSame(Mixture first, Mixture second) =>
        first.Dimension == second.Dimension
            ? first == second
            : throw new GmrException("second mixture", $"has {second.Dimension} coordinates, but the first has {first.Dimension}");

    private static (CommonRange Range, Packed First, Packed Second) InRange(Packed first, Packed second)
    {
        (first, second) = (CommonRange.Weighted(first), CommonRange.Weighted(second));
        CommonRange range = CommonRange.Of(first, second);
        return range.Rank > 0 ? (range, range.Project(first), range.Project(second)) : (range, AsDensity(first), AsDensity(second));
    }

    /// <summary>Masses at one point differ only in weight. This shape has ∫f² = 1, so it leaves both divergences as they are.</summary>
    private static Packed AsDensity(Packed pointMasses) => new(1, 1, [pointMasses.TotalWeight(), 0, 1 / (4 * Math.PI)]);
}

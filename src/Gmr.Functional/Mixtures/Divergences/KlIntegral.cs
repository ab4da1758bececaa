using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>KL(g ‖ f) between mixtures that have densities, by whichever rule the dimension and the size allow.</summary>
/// <param name="Value">The divergence.</param>
/// <param name="Error">A sample's standard error, were its points independent; zero for quadrature.</param>
internal readonly record struct KlIntegral(double Value, double Error)
{
    private const int Seed = 0;
    private const int SamplePoints = 1 << 16;
    private const int TrialPoints = 1 << 9;

    /// <summary>The most panels times components in one attempt at quadrature: about a second.</summary>
    private const long PanelWork = 40_000_000;

    /// <summary>The most multiplications in a sample: some minutes.</summary>
    private const double MostWork = 4e12;

    /// <summary>The rounding of ln f − ln g, in the worst of units.</summary>
    private const double LogRounding = 1e-12;

    /// <summary>By dimension, relative to the divergence.</summary>
    private static readonly double[] Tolerances = [1e-11, 1e-7, 1e-4];

    /// <summary>The larger total weight should be near 1.</summary>
    public static KlIntegral Of(Factors g, Factors f) =>
        g.Dimension <= GridRule.MostDimensions && Quadrature(g, f) is double value ? new(value, 0) : Sample(g, f, SamplePoints);

    private static double? Quadrature(Factors g, Factors f)
    {
        // A sample grows with the square of the components, so many of them earn quadrature a larger budget.
        int count = g.Count + f.Count;
        long panels = Math.Clamp((long)count * count, PanelWork, 100 * PanelWork) / (count + 8);
        double? estimate = g.Dimension == GridRule.MostDimensions && count <= TrialPoints
            ? Sample(g, f, TrialPoints).Value
            : AdaptiveKl.Integrate(g, f, double.PositiveInfinity, panels);
        if (estimate is not double rough)
        {
            return null;
        }

        double tolerance = Math.Max(Tolerances[g.Dimension - 1] * rough, LogRounding * (Math.Sqrt(rough) + LogRounding));
        return AdaptiveKl.Integrate(g, f, tolerance, panels) ?? AdaptiveKl.Integrate(g, f, 100 * tolerance, panels);
    }

    /// <summary>Draws come from both mixtures, so that mass which only f has is seen too.</summary>
    private static KlIntegral Sample(Factors g, Factors f, int points)
    {
        (int count, int size) = (g.Count + f.Count, g.Dimension);
        double most = SampleRule.MostPoints(count, points);
        if (most * count * (Packed.Width(size) + 30) > MostWork || most * size > Limits.Numbers / 2)
        {
            string cause = $"{count} components in dimension {size} are too many to integrate over; reduce them first";
            throw new GmrException("divergence", cause);
        }

        Nodes nodes = SampleRule.Over(g.Concat(f), points, Seed);
        double[] terms = new double[nodes.Count];
        NodeKernel.Widest.KlTerms(nodes, NodeKernel.Widest.LogDensity(nodes, g), NodeKernel.Widest.LogDensity(nodes, f), terms);
        double sum = terms.Sum();
        return new(sum, sum > 0 ? sum * Math.Sqrt(terms.Sum(term => Math.Pow((term / sum) - (1.0 / terms.Length), 2))) : 0);
    }
}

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
    public static KlIntegral Of(Factors g, Factors f)
    {
        (int count, int size) = (g.Count + f.Count, g.Dimension);
        double points = SampleRule.MostPoints(count, SamplePoints);
        if (points * count * (Packed.Width(size) + 30) > MostWork || points * size > Limits.Numbers / 2)
        {
            throw new GmrException("divergence", $"{count} components in dimension {size} are too many to integrate over; reduce them first");
        }

        if (size <= GridRule.MostDimensions)
        {
            double rough = Sample(g, f, TrialPoints).Value;
            double tolerance = Math.Max(Tolerances[size - 1] * rough, LogRounding * (Math.Sqrt(rough) + LogRounding));
            long panels = Math.Max(PanelWork / (count + 8), (long)points / 4);
            if ((AdaptiveKl.Integrate(g, f, tolerance, panels) ?? AdaptiveKl.Integrate(g, f, 100 * tolerance, panels)) is double value)
            {
                return new(value, 0);
            }
        }

        return Sample(g, f, SamplePoints);
    }

    /// <summary>Draws come from both mixtures, so that mass which only f has is seen too.</summary>
    private static KlIntegral Sample(Factors g, Factors f, int points)
    {
        Nodes nodes = SampleRule.Over(g.Concat(f), points, Seed);
        double[] terms = new double[nodes.Count];
        NodeKernel.Widest.KlTerms(nodes, NodeKernel.Widest.LogDensity(nodes, g), NodeKernel.Widest.LogDensity(nodes, f), terms);
        double sum = terms.Sum();
        return new(sum, sum > 0 ? sum * Math.Sqrt(terms.Sum(term => Math.Pow((term / sum) - (1.0 / terms.Length), 2))) : 0);
    }
}

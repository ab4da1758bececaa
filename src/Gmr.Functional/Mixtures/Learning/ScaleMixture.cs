using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>Fits centred components to a symmetric density of unit scale, by EM on points that thin out along its tail.</summary>
internal static class ScaleMixture
{
    /// <summary>The fit covers at least this many scales. A Cauchy tail must be cut somewhere, or it would take every component.</summary>
    public const double LeastReach = 1e4;

    /// <summary>Points lie at Core × sinh(u), for u at this spacing.</summary>
    private const double Spacing = 0.02;
    private const double Core = 0.1;

    /// <returns>The mixture, and its total variation distance from the density.</returns>
    public static (Mixture Mixture, double Error) Fit(Func<double, double> density, double reach, int order)
    {
        (double Place, double Width)[] nodes =
        [
            .. Enumerable.Range(0, (int)(Math.Asinh(reach / Core) / Spacing))
                .Select(index => (index + 0.5) * Spacing)
                .Select(u => (Place: Core * Math.Sinh(u), Width: 2 * Core * Math.Cosh(u) * Spacing))
                .Where(node => node.Width * density(node.Place) > 1e-30),
        ];
        double[] masses = Array.ConvertAll(nodes, node => node.Width * density(node.Place));
        Mixture half = Mixture.PointMasses(nodes.Select(node => node.Place), masses);

        // Deviations start evenly spread in logarithm, from the core to the tail.
        double narrowest = half.Quantile(0.5);
        double ratio = Math.Pow(half.Quantile(1 - 1e-4) / narrowest, 1.0 / order);
        double[] variances = [.. Enumerable.Range(0, order).Select(index => Math.Pow(narrowest * Math.Pow(ratio, index), 2))];
        Packed start = Mixture.Univariate(Enumerable.Repeat(1.0 / order, order), new double[order], variances).Packed;

        Em em = new(new((Em.Plenty * half).Packed), CancellationToken.None) { HoldsMeans = true };
        Mixture fitted = new Mixture(em.Climb(start, mostSteps: 3000, tolerance: 1e-13).Components).Normalize();
        double shortfall = Enumerable.Sum(nodes, node => node.Width * Math.Max(0, density(node.Place) - fitted.Density(node.Place)));
        return (fitted, shortfall + Math.Max(0, 1 - Enumerable.Sum(masses)));
    }
}

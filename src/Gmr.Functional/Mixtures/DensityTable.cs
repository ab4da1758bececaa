using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A mixture's factorised covariances, kept so that each density costs only triangular solves.</summary>
internal sealed class DensityTable
{
    private readonly Packed components;
    private readonly CovarianceRoot[] roots;
    private readonly double[] logPeaks;

    public DensityTable(Packed components)
    {
        this.components = components;
        roots = new CovarianceRoot[components.Count];
        logPeaks = new double[components.Count];
        for (int index = 0; index < roots.Length; index++)
        {
            roots[index] = CovarianceRoot.Of(components.Covariance(index), components.Dimension);
            if (roots[index].Rank < components.Dimension && components.Weight(index) > 0)
            {
                throw new GmrException($"component {index + 1}", "the covariance is singular, so there is no density; take a marginal first");
            }

            logPeaks[index] = Math.Log(components.Weight(index)) + roots[index].LogPeak;
        }
    }

    public double LogDensity(ReadOnlySpan<double> point)
    {
        Span<double> whitened = stackalloc double[point.Length];
        (double top, double sum) = (double.NegativeInfinity, 0);
        for (int index = 0; index < roots.Length; index++)
        {
            double term = logPeaks[index] - (0.5 * roots[index].Whiten(point, components.Mean(index), whitened));
            if (term > top)
            {
                (top, sum) = (term, (sum * Math.Exp(top - term)) + 1);
            }
            else if (term > double.NegativeInfinity)
            {
                sum += Math.Exp(term - top);
            }
        }

        return top + Math.Log(sum);
    }
}

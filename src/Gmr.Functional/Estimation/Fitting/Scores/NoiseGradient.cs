using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The gradient of a log-likelihood in one noise's log-weights, means and variances.</summary>
internal sealed class NoiseGradient(int components, int dimension)
{
    /// <summary>By component. Each is also the number of steps that are expected to have had it.</summary>
    public double[] LogWeights { get; } = new double[components];

    /// <summary>By component, for the first coordinate; zero where it is not known.</summary>
    public double[] Means { get; } = new double[components];

    /// <summary>A row for each component, and a column for each coordinate.</summary>
    public Sheet Variances { get; } = new(components, dimension);

    /// <summary>The change in the log-likelihood, to first order, if the noise changes from one to the other.</summary>
    public double Along(Packed from, Packed to)
    {
        double change = 0;
        for (int component = 0; component < from.Count; component++)
        {
            change += from.Weight(component) > 0 ? LogWeights[component] * ((to.Weight(component) / from.Weight(component)) - 1) : 0;
            change += Means[component] * (to.Mean(component)[0] - from.Mean(component)[0]);
            for (int axis = 0; axis < from.Dimension; axis++)
            {
                int at = Packed.At(axis, axis);
                change += Variances[component, axis] * (to.Covariance(component)[at] - from.Covariance(component)[at]);
            }
        }

        return change;
    }
}

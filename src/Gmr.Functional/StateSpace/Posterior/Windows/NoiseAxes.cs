using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A mixture noise as one Gaussian that is always there, plus a further independent term on each coordinate where its
/// components differ. A shift or an outlier is such a term.
/// </summary>
/// <param name="Floor">The Gaussian, as one record.</param>
/// <param name="Axes">The coordinates on which the components differ.</param>
/// <param name="Choices">What each component adds on them.</param>
internal sealed record NoiseAxes(Packed Floor, int[] Axes, NoiseChoices Choices)
{
    /// <summary>Null if the components differ in their correlations, or no Gaussian lies under them all.</summary>
    public static NoiseAxes? Of(Mixture noise)
    {
        Packed components = noise.Packed;
        int[] all = [.. Enumerable.Range(0, noise.Count)];
        double Variance(int component, int axis) => components.Covariance(component)[Packed.At(axis, axis)];
        double Mean(int component, int axis) => components.Mean(component)[axis];

        Packed floor = components.Pick([all.MaxBy(component => components.Weight(component))]);
        floor.Weight(0) = 1;
        List<int> axes = [];
        for (int axis = 0; axis < noise.Dimension; axis++)
        {
            double least = all.Min(component => Variance(component, axis));
            bool isLowered = least < floor.Covariance(0)[Packed.At(axis, axis)];
            for (int other = 0; other < noise.Dimension; other++)
            {
                int entry = Packed.At(axis, other);
                double shared = floor.Covariance(0)[entry];
                if (other != axis
                    && ((isLowered && shared != 0) || Array.Exists(all, component => components.Covariance(component)[entry] != shared)))
                {
                    return null;
                }
            }

            floor.Covariance(0)[Packed.At(axis, axis)] = least;
            if (Array.Exists(all, component => Variance(component, axis) != least || Mean(component, axis) != floor.Mean(0)[axis]))
            {
                axes.Add(axis);
            }
        }

        double[][] Table(Func<int, int, double> entry) =>
            [.. all.Select(component => axes.Select(axis => entry(component, axis)).ToArray())];
        return new(floor, [.. axes], new(
            noise.Weights.ToArray(),
            Table((component, axis) => Mean(component, axis) - floor.Mean(0)[axis]),
            Table((component, axis) => Variance(component, axis) - floor.Covariance(0)[Packed.At(axis, axis)])));
    }
}

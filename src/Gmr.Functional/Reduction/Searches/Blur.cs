using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// One covariance added to every component, so that point masses can be priced as densities. Adding it commutes with
/// merging, so it chooses the pairs and leaves no trace in the result.
/// </summary>
internal static class Blur
{
    /// <summary>A share of the whole mixture's covariance, so that units play no part.</summary>
    public static double[] For(Packed components, double share) =>
        Array.ConvertAll(Moments.Collapse(components).Covariance(0).ToArray(), entry => share * entry);

    public static Packed Apply(double[] blur, Packed components)
    {
        Packed blurred = components.Copy();
        for (int index = 0; index < blurred.Count; index++)
        {
            Vectors.Add(blurred.Covariance(index), 1, blur);
        }

        return blurred;
    }
}

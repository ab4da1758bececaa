using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

public sealed partial record Mixture
{
    /// <summary>One Gaussian with weight 1. In one dimension, pass the mean and the variance as doubles.</summary>
    /// <exception cref="GmrException">The Gaussian is not valid.</exception>
    public static Mixture Normal(ImmutableVector mean, ImmutableMatrix covariance) => Gaussian.Create(mean, covariance).ToMixture();

    /// <summary>A one-dimensional mixture.</summary>
    /// <exception cref="GmrException">The lists differ in length, or a component is not valid.</exception>
    public static Mixture Univariate(IEnumerable<double> weights, IEnumerable<double> means, IEnumerable<double> variances) =>
        Multivariate(weights, means.Select(mean => (ImmutableVector)mean), variances.Select(variance => (ImmutableMatrix)variance));

    /// <summary>A mixture in any dimension.</summary>
    /// <exception cref="GmrException">The lists differ in length, or a component is not valid.</exception>
    public static Mixture Multivariate(IEnumerable<double> weights, IEnumerable<ImmutableVector> means, IEnumerable<ImmutableMatrix> covariances) =>
        WithWeight(Pack(weights, means, covariances, checkDefiniteness: true));

    /// <summary>A mixture of these components, in this order.</summary>
    /// <exception cref="GmrException">There are none, their dimensions differ, or all are weightless.</exception>
    public static Mixture Create(params IEnumerable<Component> components)
    {
        Component[] all = [.. components];
        RequireSome(all.Length);
        return WithWeight(Component.Pack(all));
    }

    /// <summary><see cref="Univariate"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryUnivariate(IEnumerable<double> weights, IEnumerable<double> means, IEnumerable<double> variances) =>
        Attempt.Run(() => Univariate(weights, means, variances));

    /// <summary><see cref="Multivariate"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryMultivariate(IEnumerable<double> weights, IEnumerable<ImmutableVector> means, IEnumerable<ImmutableMatrix> covariances) =>
        Attempt.Run(() => Multivariate(weights, means, covariances));

    /// <summary><see cref="Create"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryCreate(params IEnumerable<Component> components) => Attempt.Run(() => Create(components));

    internal static Packed Pack(IEnumerable<double> weights, IEnumerable<ImmutableVector> means, IEnumerable<ImmutableMatrix> covariances, bool checkDefiniteness)
    {
        List<double> allWeights = [.. weights];
        List<ImmutableVector> allMeans = [.. means];
        List<ImmutableMatrix> allCovariances = [.. covariances];
        if (allMeans.Count != allWeights.Count || allCovariances.Count != allWeights.Count)
        {
            throw new GmrException(
                "mixture",
                $"has {allWeights.Count} weights, {allMeans.Count} means and {allCovariances.Count} covariances, but needs as many of each");
        }

        RequireSome(allWeights.Count);
        Limits.RequireRoom("mixture", allWeights.Count, allMeans[0].Count);
        Packed packed = new(allWeights.Count, allMeans[0].Count);
        for (int index = 0; index < packed.Count; index++)
        {
            packed.Weight(index) = allWeights[index];
            string? fault = Validation.WeightFault(allWeights[index])
                ?? Validation.Pack(allMeans[index], allCovariances[index], packed, index)
                ?? (checkDefiniteness ? Validation.DefinitenessFault(packed.Covariance(index), packed.Dimension) : null);
            if (fault is not null)
            {
                throw new GmrException($"component {index + 1}", fault);
            }
        }

        return packed;
    }

    private static void RequireSome(int count)
    {
        if (count == 0)
        {
            throw new GmrException("mixture", "has no components");
        }
    }

    private static Mixture WithWeight(Packed packed) =>
        packed.TotalWeight() is > 0 and < double.PositiveInfinity
            ? new(packed)
            : throw new GmrException("weights", $"sum to {Text.Exact(packed.TotalWeight())}, and must sum to a finite number above zero");
}

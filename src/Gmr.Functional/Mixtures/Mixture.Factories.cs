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
        new(Pack(weights, means, covariances, checkDefiniteness: true));

    /// <summary>A mixture of these components, in this order.</summary>
    /// <exception cref="GmrException">There are none, their dimensions differ, or all are weightless.</exception>
    public static Mixture Create(params IEnumerable<Component> components)
    {
        Component[] all = [.. components];
        return all.Length == 0 ? throw MixtureDraft.NoComponents() : WithWeight(Component.Pack(all));
    }

    /// <summary>The intensity of nothing, and the zero of <c>+</c>.</summary>
    /// <exception cref="GmrException">The dimension is out of range.</exception>
    public static Mixture Empty(int dimension)
    {
        Limits.RequireRoom("mixture", 0, dimension);
        return new(new Packed(0, dimension));
    }

    /// <summary>As <see cref="Create"/>, but <see cref="Empty"/> if there are no components or all are weightless.</summary>
    /// <exception cref="GmrException">A component is of another dimension.</exception>
    public static Mixture Intensity(int dimension, params IEnumerable<Component> components)
    {
        Component[] all = [.. components];
        if (all.Length > 0 && all[0].Gaussian.Dimension != dimension)
        {
            throw new GmrException("component 1", $"has {all[0].Gaussian.Dimension} coordinates, but needs {dimension}");
        }

        return all.Length == 0 ? Empty(dimension) : OrEmpty(Component.Pack(all));
    }

    /// <summary><see cref="Univariate"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryUnivariate(IEnumerable<double> weights, IEnumerable<double> means, IEnumerable<double> variances) =>
        Attempt.Run(() => Univariate(weights, means, variances));

    /// <summary><see cref="Multivariate"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryMultivariate(IEnumerable<double> weights, IEnumerable<ImmutableVector> means, IEnumerable<ImmutableMatrix> covariances) =>
        Attempt.Run(() => Multivariate(weights, means, covariances));

    /// <summary><see cref="Create"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryCreate(params IEnumerable<Component> components) => Attempt.Run(() => Create(components));

    /// <summary><see cref="Univariate"/>, with every fault gathered.</summary>
    public static Validation<GmrError, Mixture> ValidateUnivariate(
        IEnumerable<double> weights, IEnumerable<double> means, IEnumerable<double> variances) =>
        ValidateMultivariate(weights, means.Select(mean => (ImmutableVector)mean), variances.Select(variance => (ImmutableMatrix)variance));

    /// <summary><see cref="Multivariate"/>, with every fault gathered.</summary>
    public static Validation<GmrError, Mixture> ValidateMultivariate(
        IEnumerable<double> weights, IEnumerable<ImmutableVector> means, IEnumerable<ImmutableMatrix> covariances)
    {
        MixtureDraft draft = new(weights, means, covariances);
        return Attempt.Gather(draft.Faults(checkDefiniteness: true), () => new Mixture(draft.Records));
    }

    internal static Packed Pack(
        IEnumerable<double> weights, IEnumerable<ImmutableVector> means, IEnumerable<ImmutableMatrix> covariances, bool checkDefiniteness)
    {
        MixtureDraft draft = new(weights, means, covariances);
        return draft.Faults(checkDefiniteness).FirstOrDefault() is GmrException fault ? throw fault : draft.Records;
    }

    private static Mixture WithWeight(Packed packed) =>
        MixtureDraft.TotalFault(packed.TotalWeight()) is GmrException fault ? throw fault : new(packed);
}

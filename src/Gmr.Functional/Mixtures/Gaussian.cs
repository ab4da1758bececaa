using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// A normal distribution in any dimension. A singular covariance means that some directions are known exactly;
/// such a Gaussian has moments, samples and quantiles, but no density.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Gaussian
{
    private readonly Mixture alone;

    /// <summary>Copies one record, whatever its weight.</summary>
    internal Gaussian(Packed components, int index)
    {
        Packed record = components.Pick([index]);
        record.Weight(0) = 1;
        alone = new(record);
    }

    /// <summary>The number of coordinates.</summary>
    public int Dimension => alone.Dimension;

    /// <summary>μ.</summary>
    public ImmutableVector Mean => alone.Mean;

    /// <summary>Σ.</summary>
    public ImmutableMatrix Covariance => alone.Covariance;

    /// <summary>N(mean, covariance). In one dimension, pass the mean and the variance as doubles.</summary>
    /// <exception cref="GmrException">A number is not finite, or the covariance is misshapen, asymmetric or indefinite.</exception>
    public static Gaussian Create(ImmutableVector mean, ImmutableMatrix covariance)
    {
        Limits.RequireRoom("Gaussian", 1, mean.Count);
        Packed record = new(1, mean.Count);
        string? fault = Validation.Pack(mean, covariance, record, 0) ?? Validation.DefinitenessFault(record.Covariance(0), mean.Count);
        return fault is null ? new(record, 0) : throw new GmrException("Gaussian", fault);
    }

    /// <summary><see cref="Create"/>, with failure as a value.</summary>
    public static Fin<Gaussian> TryCreate(ImmutableVector mean, ImmutableMatrix covariance) => Attempt.Run(() => Create(mean, covariance));

    /// <summary>The mixture of this one component, with weight 1.</summary>
    public Mixture ToMixture() => alone;

    /// <inheritdoc cref="Mixture.Density"/>
    public double Density(ImmutableVector point) => alone.Density(point);

    /// <inheritdoc cref="Mixture.LogDensity"/>
    public double LogDensity(ImmutableVector point) => alone.LogDensity(point);

    /// <inheritdoc cref="Mixture.Marginal"/>
    public Gaussian Marginal(params ReadOnlySpan<int> coordinates) => new(alone.Marginal(coordinates).Packed, 0);

    /// <inheritdoc cref="Mixture.Affine"/>
    public Gaussian Affine(ImmutableMatrix matrix, ImmutableVector? offset = null) => new(alone.Affine(matrix, offset).Packed, 0);

    /// <inheritdoc cref="Mixture.Sample"/>
    public IEnumerable<ImmutableVector> Sample(int count, int seed) => alone.Sample(count, seed);

    /// <inheritdoc cref="Mixture.Cdf"/>
    public double Cdf(double value, int coordinate = 0) => alone.Cdf(value, coordinate);

    /// <inheritdoc cref="Mixture.Quantile"/>
    public double Quantile(double probability, int coordinate = 0) => alone.Quantile(probability, coordinate);

    /// <summary>N(mean, covariance), to six digits.</summary>
    public override string ToString() =>
        Dimension == 1 ? $"N({Text.Number(Mean[0])}, {Text.Number(Covariance[0, 0])})" : $"N({Mean}, {Covariance})";
}

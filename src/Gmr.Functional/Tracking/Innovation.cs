namespace Gmr.Functional;

/// <summary>
/// How an observation differs from what one component, with one component of the noise, expects. Missing values are left out.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Innovation
{
    internal Innovation(
        int component, int noiseComponent, Component expected, ImmutableVector residual, double squaredDistance, double logDensity)
    {
        Component = component;
        NoiseComponent = noiseComponent;
        Weight = expected.Weight;
        Covariance = expected.Covariance;
        Residual = residual;
        SquaredDistance = squaredDistance;
        LogDensity = logDensity;
    }

    /// <summary>The index of the component of the predicted mixture.</summary>
    public int Component { get; }

    /// <summary>The index of the component of the observation noise.</summary>
    public int NoiseComponent { get; }

    /// <summary>The product of their weights.</summary>
    public double Weight { get; }

    /// <summary>ν, the observation less its expectation, with angles from −π to π.</summary>
    public ImmutableVector Residual { get; }

    /// <summary>S, the covariance of ν.</summary>
    public ImmutableMatrix Covariance { get; }

    /// <summary>ν'S⁻¹ν, which is χ² if the observation came from this pair.</summary>
    public double SquaredDistance { get; }

    /// <summary>ln N(ν; 0, S).</summary>
    public double LogDensity { get; }

    /// <summary>Whether it lies in the ellipse that holds this share of the pair's observations.</summary>
    /// <exception cref="GmrException">The probability is not above 0 and at most 1.</exception>
    public bool IsInGate(double probability) => SquaredDistance <= Gate.Size(probability, Residual.Count);
}

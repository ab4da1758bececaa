namespace Gmr.Functional;

/// <summary>The state at one step, given the whole series. Its mixtures are not kept: each read computes them again.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SmoothedStep : IStateEstimate
{
    private readonly ISmoothedLaw law;
    private readonly NoiseShares shares;

    internal SmoothedStep(
        long index, ImmutableVector observation, StateSpaceModel model, ImmutableVector mean, NoiseShares noise, ISmoothedLaw law)
    {
        Index = index;
        Observation = observation;
        Model = model;
        Mean = mean;
        shares = noise;
        this.law = law;
    }

    internal SmoothedStep(ProductLaw product)
        : this(product.Forward.Index, product.Forward.Observation, product.Forward.Model, product.Mean, product.Noise, product)
    {
    }

    /// <inheritdoc/>
    public long Index { get; }

    /// <inheritdoc/>
    public double Time => law is ProductLaw ? Forward.Time : Index + 1;

    /// <inheritdoc/>
    public ImmutableVector Observation { get; }

    /// <inheritdoc/>
    public StateSpaceModel Model { get; }

    /// <summary>The filter's step at the same time. Windows do without it, and it is then run when this is first read.</summary>
    public FilterStep Forward => law.Forward;

    /// <inheritdoc/>
    public ImmutableVector Mean { get; }

    /// <inheritdoc/>
    public ImmutableMatrix Covariance => field ??= law.Covariance;

    /// <inheritdoc/>
    public ImmutableVector SystemNoiseProbabilities => shares.System;

    /// <inheritdoc/>
    public ImmutableVector ObservationNoiseProbabilities => shares.Observation;

    /// <inheritdoc/>
    public ImmutableVector RegimeProbabilities => shares.Regimes;

    /// <inheritdoc/>
    public IReadOnlyList<ImmutableVector> Detections => law is ProductLaw ? Forward.Detections : [];

    /// <inheritdoc/>
    public ImmutableVector DetectionProbabilities => shares.Detections;

    /// <summary>
    /// From two filters, their whole product: up to M² components for each pair of noise components, and at the last step
    /// the filtered mixture. From windows, up to M components.
    /// </summary>
    public Mixture Mixture => law.Project(null);

    /// <summary>The distribution of the observation without its noise; under a family, that of the mean count.</summary>
    public Mixture Signal
    {
        get
        {
            ImmutableVector offset = ImmutableVector.Create(Model.ObservationOffset.At(Index, "observationOffset").AsSpan());
            return law is ProductLaw product
                ? product.Signal()
                : law.Project(Model.Observation.At(Index, "H")).Affine(ImmutableMatrix.Identity(offset.Count), offset);
        }
    }

    /// <inheritdoc/>
    public ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0) =>
        law is ProductLaw || (uint)coordinate >= Mean.Count
            ? Mixture.Quantiles(probabilities, coordinate)
            : law.Project(ImmutableMatrix.Of(1, Mean.Count, (_, column) => column == coordinate ? 1 : 0)).Quantiles(probabilities);

    /// <summary>The distribution of the state if this component of the system noise led into it, as at a shift.</summary>
    /// <exception cref="GmrException">There is no such component, or it is impossible here.</exception>
    public Mixture GivenSystemNoise(int component) => Given(isSystem: true, component, SystemNoiseProbabilities.Count);

    /// <summary>The distribution of the state if the observation had this component of its noise, as at an outlier.</summary>
    /// <exception cref="GmrException">There is no such component, or it is impossible here.</exception>
    public Mixture GivenObservationNoise(int component) => Given(isSystem: false, component, ObservationNoiseProbabilities.Count);

    /// <summary>Equal in the model, the observation, the moments and the probabilities.</summary>
    public bool Equals(SmoothedStep? other) =>
        other is not null && Index == other.Index && Observation == other.Observation && Mean == other.Mean
        && SystemNoiseProbabilities == other.SystemNoiseProbabilities
        && ObservationNoiseProbabilities == other.ObservationNoiseProbabilities
        && Model == other.Model && Covariance == other.Covariance;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Index, Mean);

    /// <summary>The index, the observation and the moments.</summary>
    public override string ToString() => $"smoothed {Index}: observation {Observation}, mean {Mean}, covariance {Covariance}";

    internal ISmoothedLaw Law => law;

    /// <summary>The distribution of some combinations of the coordinates, which from windows is far cheaper than the whole.</summary>
    internal Mixture Project(ImmutableMatrix rows) => law.Project(rows);

    private Mixture Given(bool isSystem, int component, int components)
    {
        Mixture? given = (uint)component < components ? law.Given(isSystem, component) : null;
        string noise = isSystem ? "systemNoise" : "observationNoise";
        return given ?? throw new GmrException($"step {Index + 1}", $"{noise} has no component at index {component} that is possible here");
    }
}

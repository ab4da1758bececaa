using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The state at one step, given the whole series. Its moments and probabilities come from the whole product of the
/// forward and backward terms. That product is not kept: each read of a mixture or of quantiles computes it again.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SmoothedStep : IStateEstimate
{
    private readonly BackwardStep backward;

    internal SmoothedStep(FilterStep forward, BackwardStep backward)
    {
        (Forward, this.backward) = (forward, backward);
        WeighedTerms terms = Multiply(ForwardTerms(), collapse: true);
        NoiseShares noise = NoiseShares.Of(forward.Model, terms.Shares);
        (SystemNoiseProbabilities, ObservationNoiseProbabilities) = (noise.System, noise.Observation);
        Packed whole = Uncentred(Moments.Collapse(terms.Weighted()));
        (Mean, Covariance) = backward.IsLast
            ? (forward.Mean, forward.Covariance)
            : (ImmutableVector.Create(whole.Mean(0)), Packed.Unpack(whole.Covariance(0), whole.Dimension));
    }

    /// <inheritdoc/>
    public long Index => Forward.Index;

    /// <inheritdoc/>
    public ImmutableVector Observation => Forward.Observation;

    /// <inheritdoc/>
    public StateSpaceModel Model => Forward.Model;

    /// <summary>The filter's step at the same time.</summary>
    public FilterStep Forward { get; }

    /// <inheritdoc/>
    public ImmutableVector Mean { get; }

    /// <inheritdoc/>
    public ImmutableMatrix Covariance { get; }

    /// <inheritdoc/>
    public ImmutableVector SystemNoiseProbabilities { get; }

    /// <inheritdoc/>
    public ImmutableVector ObservationNoiseProbabilities { get; }

    /// <summary>The whole product, unreduced: up to M² components for each pair of noise components. At the last step, the filtered mixture.</summary>
    public Mixture Mixture => backward.IsLast ? Forward.Filtered : Product(ForwardTerms());

    /// <inheritdoc/>
    public ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0) => Mixture.Quantiles(probabilities, coordinate);

    /// <summary>The distribution of the state if this component of the system noise led into it, as at a shift.</summary>
    /// <exception cref="GmrException">There is no such component, or it is impossible here.</exception>
    public Mixture GivenSystemNoise(int component) => Given("systemNoise", component, SystemNoiseProbabilities.Count, ObservationNoiseProbabilities.Count);

    /// <summary>The distribution of the state if the observation had this component of its noise, as at an outlier.</summary>
    /// <exception cref="GmrException">There is no such component, or it is impossible here.</exception>
    public Mixture GivenObservationNoise(int component) => Given("observationNoise", component, ObservationNoiseProbabilities.Count, 1);

    /// <summary>The index, the observation and the moments.</summary>
    public override string ToString() => $"smoothed {Index}: observation {Observation}, mean {Mean}, covariance {Covariance}";

    /// <summary>The filter's terms before it reduced them, which still tell their noise components apart.</summary>
    private Packed ForwardTerms() => Filtering.PredictAndUpdate(Forward.Model, Forward.Before, Observation, Forward.Options);

    private Mixture Given(string noise, int component, int components, int runsEach)
    {
        Packed terms = ForwardTerms();
        int run = Forward.Before.Terms.Count * runsEach;
        int[] chosen = [.. Enumerable.Range(0, terms.Count).Where(index => index / run % components == component && double.IsFinite(terms.Weight(index)))];
        return chosen.Length > 0
            ? Product(terms.Pick(chosen))
            : throw new GmrException($"step {Index + 1}", $"{noise} has no component at index {component} that is possible here");
    }

    private Mixture Product(Packed forwardTerms)
    {
        Limits.RequireRoom($"the smoothed mixture at step {Index + 1}", (long)forwardTerms.Count * backward.Count, forwardTerms.Dimension);
        return new(Uncentred(Multiply(forwardTerms, collapse: false).Weighted()));
    }

    private WeighedTerms Multiply(Packed forwardTerms, bool collapse)
    {
        Engine engine = Forward.Options.Run.Engine;
        WeighedTerms terms = new(engine.Multiply(forwardTerms, backward.Terms, backward.Centre.AsSpan(), collapse), engine);
        return double.IsFinite(terms.LogTotal) ? terms : throw WeighedTerms.Overflow(Index);
    }

    private Packed Uncentred(Packed records)
    {
        for (int index = 0; index < records.Count; index++)
        {
            Span<double> mean = records.Mean(index);
            for (int row = 0; row < mean.Length; row++)
            {
                mean[row] += backward.Centre[row];
            }
        }

        return WeighedTerms.Finite(records, Index);
    }
}

namespace Gmr.Functional;

/// <summary>
/// What a filtered and a smoothed step have in common. It is for reading them, and may gain members: do not implement it.
/// </summary>
public interface IStateEstimate
{
    /// <summary>The step's place in the series, from 0.</summary>
    long Index { get; }

    /// <summary>The step's time. In discrete time the steps count from 1.</summary>
    double Time { get; }

    /// <summary>The model that the step was made with.</summary>
    StateSpaceModel Model { get; }

    /// <summary>
    /// What was observed, with NaN where it is missing. In clutter, the detection that the filter held likeliest, if any was
    /// likelier than a miss.
    /// </summary>
    ImmutableVector Observation { get; }

    /// <summary>The distribution of the state.</summary>
    Mixture Mixture { get; }

    /// <summary>The mean of the state.</summary>
    ImmutableVector Mean { get; }

    /// <summary>The covariance of the state.</summary>
    ImmutableMatrix Covariance { get; }

    /// <summary>For each component of the system noise, the probability that it led into this step.</summary>
    ImmutableVector SystemNoiseProbabilities { get; }

    /// <summary>For each component of the observation noise, the probability that this observation had it.</summary>
    ImmutableVector ObservationNoiseProbabilities { get; }

    /// <summary>For each regime, the probability that this step is in it. A model without regimes has one.</summary>
    ImmutableVector RegimeProbabilities { get; }

    /// <summary>The distribution of the observation without its noise; under a family, that of the mean count.</summary>
    Mixture Signal { get; }

    /// <summary>In clutter, all that was detected at this step; otherwise none.</summary>
    IReadOnlyList<ImmutableVector> Detections { get; }

    /// <summary>
    /// For each detection, the probability that it is the target's. What they lack of one is the probability of a miss.
    /// </summary>
    ImmutableVector DetectionProbabilities { get; }

    /// <summary>Quantiles of one coordinate of the state, from the whole mixture.</summary>
    ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0);
}

namespace Gmr.Functional;

/// <summary>What a filtered and a smoothed step have in common. It is for reading them, and may gain members: do not implement it.</summary>
public interface IStateEstimate
{
    /// <summary>The step's place in the series, from 0.</summary>
    long Index { get; }

    /// <summary>The model that the step was made with.</summary>
    StateSpaceModel Model { get; }

    /// <summary>What was observed, with NaN where it is missing.</summary>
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

    /// <summary>Quantiles of one coordinate of the state, from the whole mixture.</summary>
    ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0);
}

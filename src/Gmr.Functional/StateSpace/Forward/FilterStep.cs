using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The state at one step, given the observations up to it. Its mixtures are computed when they are read.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record FilterStep : IStateEstimate
{
    internal FilterStep(StateSpaceModel model, FilterOptions options, FilterState before, ImmutableVector observation, double logLikelihoodTerm, NoiseShares noise, Packed after)
    {
        (Model, Options, Before, Observation, LogLikelihoodTerm) = (model, options, before, observation, logLikelihoodTerm);
        (SystemNoiseProbabilities, ObservationNoiseProbabilities) = (noise.System, noise.Observation);
        State = new(before.StepCount + 1, before.LogLikelihood + logLikelihoodTerm, after);
    }

    /// <inheritdoc/>
    public long Index => Before.StepCount;

    /// <inheritdoc/>
    public ImmutableVector Observation { get; }

    /// <summary>The state to go on from. Its log-likelihood is that of the series so far.</summary>
    public FilterState State { get; }

    /// <summary>The distribution before this observation: every earlier component with every component of the system noise.</summary>
    public Mixture Predicted => new(Dynamics.Predict(Before.Mixture.Packed));

    /// <summary>The distribution after this observation, reduced.</summary>
    public Mixture Filtered => State.Mixture;

    /// <inheritdoc/>
    public ImmutableVector Mean => Filtered.Mean;

    /// <inheritdoc/>
    public ImmutableMatrix Covariance => Filtered.Covariance;

    /// <summary>The log-density of this observation given the earlier ones; zero if it is missing.</summary>
    public double LogLikelihoodTerm { get; }

    /// <inheritdoc/>
    public ImmutableVector SystemNoiseProbabilities { get; }

    /// <inheritdoc/>
    public ImmutableVector ObservationNoiseProbabilities { get; }

    /// <inheritdoc/>
    public StateSpaceModel Model { get; }

    Mixture IStateEstimate.Mixture => Filtered;

    internal FilterOptions Options { get; }

    internal FilterState Before { get; }

    internal Dynamics Dynamics => Model.Steps.DynamicsAt(Index);

    /// <inheritdoc/>
    public ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0) => Filtered.Quantiles(probabilities, coordinate);

    /// <summary>Equal in the model, the observation and the states before and after.</summary>
    public bool Equals(FilterStep? other) =>
        other is not null && State == other.State && Before == other.Before && Observation == other.Observation && Model == other.Model;

    /// <inheritdoc/>
    public override int GetHashCode() => State.GetHashCode();

    /// <summary>The index, the observation and the moments.</summary>
    public override string ToString() => $"filtered {Index}: observation {Observation}, mean {Mean}, covariance {Covariance}";
}

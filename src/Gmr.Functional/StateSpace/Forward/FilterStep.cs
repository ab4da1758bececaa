using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The state at one step, given the observations up to it. Its mixtures are computed when they are read.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record FilterStep : IStateEstimate
{
    private readonly NoiseShares shares;

    internal FilterStep(
        StateSpaceModel model, FilterOptions options, FilterState before, ImmutableVector observation,
        double logLikelihoodTerm, NoiseShares shares, FilterState after)
    {
        Model = model;
        Options = options;
        Before = before;
        Observation = observation;
        LogLikelihoodTerm = logLikelihoodTerm;
        this.shares = shares;
        State = after;
    }

    /// <inheritdoc/>
    public long Index => Before.StepCount;

    /// <inheritdoc/>
    public double Time => At.Time;

    /// <inheritdoc/>
    public ImmutableVector Observation { get; }

    /// <summary>The state to go on from. Its log-likelihood is that of the series so far.</summary>
    public FilterState State { get; }

    /// <summary>
    /// The distribution before this observation: every earlier component with every component of the system noise.
    /// </summary>
    public Mixture Predicted => new(Predict().Components());

    /// <summary>The distribution after this observation, reduced.</summary>
    public Mixture Filtered => State.Mixture;

    /// <inheritdoc/>
    public ImmutableVector Mean => Filtered.Mean;

    /// <inheritdoc/>
    public ImmutableMatrix Covariance => Filtered.Covariance;

    /// <inheritdoc/>
    public Mixture Signal => Signals.Of(Model, Filtered, State.Labels, At);

    /// <summary>The log-density of this observation given the earlier ones; zero if it is missing.</summary>
    public double LogLikelihoodTerm { get; }

    /// <inheritdoc/>
    public ImmutableVector SystemNoiseProbabilities => shares.System;

    /// <inheritdoc/>
    public ImmutableVector ObservationNoiseProbabilities => shares.Observation;

    /// <inheritdoc/>
    public ImmutableVector RegimeProbabilities => shares.Regimes;

    /// <inheritdoc/>
    public IReadOnlyList<ImmutableVector> Detections => Sweep?.Detections ?? [];

    /// <inheritdoc/>
    public ImmutableVector DetectionProbabilities => shares.Detections;

    /// <inheritdoc/>
    public StateSpaceModel Model { get; }

    Mixture IStateEstimate.Mixture => Filtered;

    internal FilterOptions Options { get; }

    internal FilterState Before { get; }

    /// <summary>What was seen, if it was seen in clutter.</summary>
    internal Sweep? Sweep { get; init; }

    internal StepTime At => State.Time is double time ? new(Index, time, time - (Before.Time ?? time)) : StepTime.Discrete(Index);

    internal Dynamics Dynamics => Model.Steps.DynamicsAt(At);

    /// <inheritdoc/>
    public ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0) =>
        Filtered.Quantiles(probabilities, coordinate);

    /// <summary>Equal in the model, the observation and the states before and after.</summary>
    public bool Equals(FilterStep? other) =>
        other is not null && State == other.State && Before == other.Before && Observation == other.Observation
            && Model == other.Model;

    /// <inheritdoc/>
    public override int GetHashCode() => State.GetHashCode();

    /// <summary>The index, the observation and the moments.</summary>
    public override string ToString() => $"filtered {Index}: observation {Observation}, mean {Mean}, covariance {Covariance}";

    internal Prediction Predict() => new(Model, Before, At, Options);

    /// <summary>The terms as they were before they were reduced, which still tell their origins apart.</summary>
    internal StepTerms Unreduced() => Updated(Predict());

    /// <summary>The same step from another state or with other options.</summary>
    internal FilterStep Repeated(FilterState before, FilterOptions options) =>
        Filtering.Reduce(Model, before, At, Updated(new(Model, before, At, options)), Observation, Sweep, options);

    private StepTerms Updated(Prediction predicted) =>
        Sweep is null ? predicted.Update(Observation) : predicted.Update(Sweep.Accounts);
}

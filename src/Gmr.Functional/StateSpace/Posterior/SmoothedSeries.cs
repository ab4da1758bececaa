namespace Gmr.Functional;

/// <summary>The state at every step, given the whole series.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SmoothedSeries
{
    private readonly Lazy<double> error;

    internal SmoothedSeries(Posterior posterior)
    {
        Posterior = posterior;
        Steps = new ValueList<SmoothedStep>(posterior.Steps);
        LogLikelihood = posterior.LogLikelihood;
        error = new(() => posterior.Error);
    }

    /// <summary>The log-density of the series under the model.</summary>
    public double LogLikelihood { get; }

    /// <summary>One for each observation, in order.</summary>
    public IReadOnlyList<SmoothedStep> Steps { get; }

    /// <summary>The method that gave them, which is never <see cref="SmoothingMethod.Auto"/>.</summary>
    public SmoothingMethod Method => Posterior.Method;

    /// <summary>
    /// About how far the means lie from the exact ones, as a root mean square in their own standard deviations. For two filters it
    /// takes a second smoothing, when it is first read. Above 0.15, keep more components.
    /// </summary>
    public double EstimatedError => error.Value;

    /// <summary>The state after the last step, to forecast or filter on from.</summary>
    /// <exception cref="GmrException">It was smoothed from a filter's steps, and there were none.</exception>
    public FilterState Ending => Posterior.Ending;

    internal Posterior Posterior { get; }

    /// <summary>Equal in every step.</summary>
    public bool Equals(SmoothedSeries? other) => other is not null && LogLikelihood == other.LogLikelihood && Steps.Equals(other.Steps);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(LogLikelihood, Steps.Count);

    /// <summary>The length and the log-likelihood.</summary>
    public override string ToString() => $"{Steps.Count} smoothed steps, log-likelihood {Text.Number(LogLikelihood)}";
}

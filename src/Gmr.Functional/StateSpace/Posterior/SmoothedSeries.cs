namespace Gmr.Functional;

/// <summary>The state at every step, given the whole series.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SmoothedSeries
{
    private readonly Lazy<double> error;

    internal SmoothedSeries(SmoothedStep[] steps, double logLikelihood, Func<double> error)
    {
        Steps = new ValueList<SmoothedStep>(steps);
        LogLikelihood = logLikelihood;
        this.error = new(error);
    }

    /// <summary>The log-density of the series under the model. For a wide model it is the smoother's own, which is closer than a filter's.</summary>
    public double LogLikelihood { get; }

    /// <summary>One for each observation, in order.</summary>
    public IReadOnlyList<SmoothedStep> Steps { get; }

    /// <summary>
    /// About how far the means lie from the exact ones, as a root mean square in their own standard deviations. It comes
    /// from smoothing with fewer components, which may be done when this is first read. Above 0.15, keep more.
    /// </summary>
    public double EstimatedError => error.Value;

    /// <summary>The state to go on from after the last step.</summary>
    internal FilterState Ending => Steps[^1].Ending ?? FilterState.From(Steps[^1].Mixture, Steps.Count, LogLikelihood);

    /// <summary>Equal in every step.</summary>
    public bool Equals(SmoothedSeries? other) => other is not null && LogLikelihood == other.LogLikelihood && Steps.Equals(other.Steps);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(LogLikelihood, Steps.Count);

    /// <summary>The length and the log-likelihood.</summary>
    public override string ToString() => $"{Steps.Count} smoothed steps, log-likelihood {Text.Number(LogLikelihood)}";
}

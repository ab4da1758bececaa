namespace Gmr.Functional;

/// <summary>The state at every step, given the whole series.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SmoothedSeries
{
    internal SmoothedSeries(SmoothedStep[] steps) => Steps = new ValueList<SmoothedStep>(steps);

    /// <summary>The log-density of the series under the model.</summary>
    public double LogLikelihood => Steps.Count == 0 ? 0 : Steps[^1].Forward.State.LogLikelihood;

    /// <summary>One for each observation, in order.</summary>
    public IReadOnlyList<SmoothedStep> Steps { get; }

    /// <summary>The length and the log-likelihood.</summary>
    public override string ToString() => $"{Steps.Count} smoothed steps, log-likelihood {Text.Number(LogLikelihood)}";
}

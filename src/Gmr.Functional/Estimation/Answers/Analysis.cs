namespace Gmr.Functional;

/// <summary>A series explained by a structure that was fitted to it.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Analysis
{
    internal Analysis(ModelFit fit, SmoothedSeries smoothed) => (Fit, Smoothed, Events) = (fit, smoothed, Functional.Events.Find(smoothed));

    /// <summary>The model and its parameters.</summary>
    public ModelFit Fit { get; }

    /// <summary>The state at every step.</summary>
    public SmoothedSeries Smoothed { get; }

    /// <summary>The shifts and outliers, in order of time.</summary>
    public IReadOnlyList<SeriesEvent> Events { get; }

    /// <summary>Every step by part, computed as it is enumerated.</summary>
    public IEnumerable<StepParts> Parts => Enumerable.Range(0, Smoothed.Steps.Count).Select(PartsAt);

    /// <summary>One step by part, counting from 0.</summary>
    /// <exception cref="GmrException">There is no such step.</exception>
    public StepParts PartsAt(int index) => (uint)index < Smoothed.Steps.Count
        ? new(Fit.Structure!, Smoothed.Steps[index])
        : throw new GmrException("index", $"must be from 0 to {Smoothed.Steps.Count - 1}, not {index}");

    /// <summary>The steps after the last.</summary>
    /// <exception cref="GmrException">The horizon is negative.</exception>
    public IEnumerable<ForecastStep> Forecast(int horizon) => Fit.Model.Forecast(Smoothed.Steps[^1].Forward.State, horizon, Smoothed.Steps[^1].Forward.Options);

    /// <summary>The events and the fit.</summary>
    public override string ToString() => $"events {Events}; {Fit}";
}

namespace Gmr.Functional;

/// <summary>A series explained by a structure that was fitted to it.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Analysis
{
    private readonly ValueList<double> held;

    internal Analysis(ModelFit fit, SmoothedSeries smoothed, ImmutableVector[] observations, SeriesEvent[] found, double[] held)
    {
        this.held = new ValueList<double>(held);
        Fit = fit;
        Smoothed = smoothed;
        Observations = new ValueList<ImmutableVector>(observations);
        Structure structure = fit.Structure!;
        Events = Functional.Events.InOrder(found);
        Turns = new ValueList<Turn>(structure.FindsTurns ? new Turns(structure, smoothed.Steps, Events, held).Find() : []);
    }

    /// <summary>The model and its parameters.</summary>
    public ModelFit Fit { get; }

    /// <summary>The state at every step. On a logarithmic scale, it and its observations are those of the logarithm.</summary>
    public SmoothedSeries Smoothed { get; }

    /// <summary>The series as it was given.</summary>
    public IReadOnlyList<ImmutableVector> Observations { get; }

    /// <summary>The events, in order of time.</summary>
    public IReadOnlyList<SeriesEvent> Events { get; }

    /// <summary>Always empty: no event is set apart for being small.</summary>
    public IReadOnlyList<SeriesEvent> MinorEvents { get; } = new ValueList<SeriesEvent>([]);

    /// <summary>
    /// Under <see cref="Structure.WithTurns"/>, the few places at which a reader would cut the series, whether or not they are
    /// events, in order of time. They are a description, not findings.
    /// </summary>
    public IReadOnlyList<Turn> Turns { get; }

    /// <summary>The kinds of event that were looked for.</summary>
    public IReadOnlyList<EventKind> Sought =>
        new ValueList<EventKind>([.. Outline.KindsOf(Fit.Structure!).Union(Events.Select(found => found.Kind)).Order()]);

    /// <summary>Every step by part, computed as it is enumerated.</summary>
    public IEnumerable<StepParts> Parts => Enumerable.Range(0, Smoothed.Steps.Count).Select(PartsAt);

    /// <summary>One step by part, counting from 0.</summary>
    /// <exception cref="GmrException">There is no such step.</exception>
    public StepParts PartsAt(int index) => (uint)index < Smoothed.Steps.Count
        ? new(Fit.Structure!, Smoothed.Steps[index], held[index])
        : throw new GmrException("index", $"must be from 0 to {Smoothed.Steps.Count - 1}, not {index}");

    /// <inheritdoc cref="ModelFit.Forecast"/>
    public IEnumerable<ForecastStep> Forecast(int horizon) => Fit.Forecast(horizon);

    /// <summary>Whole paths through the series. Their signals are in its own units, and their states are the model's.</summary>
    /// <exception cref="GmrException">The count is negative or too large.</exception>
    public IReadOnlyList<PosteriorPath> DrawPaths(int count, int seed) => new ValueList<PosteriorPath>(
        [.. Smoothed.DrawPaths(count, seed)
            .Select(path => Fit.Structure!.ModelLink.IsIdentity ? path : path.Through(Fit.Structure.InOwnUnits))]);

    /// <summary>The events and the fit.</summary>
    public override string ToString() => $"events {Events}; {Fit}";
}

namespace Gmr.Functional.Cli;

/// <summary>Reads a step's observation and signal in the series' own units, whatever scale its model is on.</summary>
/// <param name="Subject">The whole series; null for a stream.</param>
/// <param name="Structure">Null for a bare model.</param>
internal sealed record Readout(Subject? Subject, Structure? Structure)
{
    public static Readout Plain { get; } = new(null, null);

    /// <summary>Whether the structure was fitted in this run, so that its events stand for its noises and its state.</summary>
    public bool IsFitted => Structure is not null && Subject!.Given is null;

    /// <summary>The kinds of event beyond shifts and outliers that get a column. Chosen structures all give the same.</summary>
    public EventKind[] FurtherKinds { get; } = Array.FindAll(
        [EventKind.Slope, EventKind.Episode], kind =>
            Subject?.Request.Has(Flag.Auto) == true || Structure?.Outline?.Events.Contains(kind) == true);

    /// <summary>Whether the state is on another scale than the series, or is not kept within its bounds.</summary>
    public bool IsRescaled { get; } =
        Structure?.Outline is not (null or { IsLogarithmic: false, IsCounted: false, LowerBound: null, UpperBound: null });

    /// <summary>The analysis that the steps are of, if any. It knows in which slots a series lies on its bounds.</summary>
    public Analysis? Analysis { get; init; }

    public ImmutableVector Observation(IStateEstimate step) =>
        IsRescaled ? Subject!.History[(int)(step.Index - Subject.StepsBefore)] : step.Observation;

    public Band[] Signal(IStateEstimate step) => IsRescaled
        ? Band.OfEach(Analysis?.PartsAt((int)step.Index).Signal ?? Structure!.InOwnUnits(step.Signal))
        : Band.OfSignal(step);

    public IEnumerable<double> FurtherChances(IStateEstimate step) => FurtherKinds.Select(kind => Chance(step, kind));

    /// <summary>For a bare model, that of leaving a component which the noise takes nearly always.</summary>
    public double Chance(IStateEstimate step, EventKind kind)
    {
        if (Structure is not null)
        {
            return Structure.ProbabilityOf(kind, step);
        }

        (Mixture noise, ImmutableVector shares) = kind == EventKind.Shift
            ? (step.Model.SystemNoise, step.SystemNoiseProbabilities)
            : (step.Model.ObservationNoise, step.ObservationNoiseProbabilities);
        return kind <= EventKind.Outlier && Events.UsualComponent(noise) is int usual ? 1 - shares[usual] : 0;
    }
}

namespace Gmr.Functional.Cli;

/// <summary>Reads a step's observation and signal in the series' own units, whatever scale its model is on.</summary>
/// <param name="Subject">The whole series; null for a stream.</param>
/// <param name="Structure">Null for a bare model.</param>
internal sealed record Readout(Subject? Subject, Structure? Structure)
{
    public static Readout Plain { get; } = new(null, null);

    /// <summary>Whether the structure was fitted in this run, so that its events stand for its noises and its state.</summary>
    public bool IsFitted => Structure is not null && Subject!.Given is null;

    public bool HasSlopeChanges { get; } =
        Subject?.Request.Has(Flag.Auto) == true || Structure?.Outline?.Events.Contains(EventKind.Slope) == true;

    public ImmutableVector Observation(IStateEstimate step) =>
        Structure is { IsLogarithmic: true } ? Subject!.History[(int)(step.Index - Subject.StepsBefore)] : step.Observation;

    public Band[] Signal(IStateEstimate step) =>
        Structure is { IsLogarithmic: true } ? Band.OfEach(Structure.InOwnUnits(step.Signal)) : Band.OfSignal(step);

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
        return kind != EventKind.Slope && Events.UsualComponent(noise) is int usual ? 1 - shares[usual] : 0;
    }
}

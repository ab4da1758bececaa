namespace Gmr.Functional.Cli;

/// <summary>Reads a step's observation and signal in the series' own units, whatever scale its model is on.</summary>
/// <param name="Subject">The whole series; null for a stream.</param>
/// <param name="Structure">Null for a bare model.</param>
internal sealed record Readout(Subject? Subject, Structure? Structure)
{
    private const double Rarely = 0.05;

    public static Readout Plain { get; } = new(null, null);

    /// <summary>Whether the structure was fitted in this run, so that its events stand for its noises and its state.</summary>
    public bool IsFitted => Structure is not null && Subject!.Given is null;

    /// <summary>The kinds of event beyond shifts and outliers that get a column. Chosen structures all give the same.</summary>
    public EventKind[] FurtherKinds { get; } = Array.FindAll(
        [EventKind.Slope, EventKind.Episode], kind =>
            Subject?.Request.Has(Flag.Auto) == true || Structure?.Outline?.Events.Contains(kind) == true
            || (kind == EventKind.Episode && Structure?.Outline is { IsCounted: false } and not { LowerBound: null, UpperBound: null }));

    /// <summary>Whether the state is on another scale than the series, or is not kept within its bounds.</summary>
    public bool IsRescaled { get; } =
        Structure?.Outline is not (null or { IsLogarithmic: false, IsCounted: false, LowerBound: null, UpperBound: null });

    /// <summary>The analysis that the steps are of, if any. It knows in which slots a series lies on its bounds.</summary>
    public Analysis? Analysis { get; init; }

    public ImmutableVector Observation(IStateEstimate step) =>
        IsRescaled ? Subject!.History[(int)(step.Index - Subject.StepsBefore)] : step.Observation;

    public Band[] Signal(IStateEstimate step) => IsRescaled
        ? Band.OfEach(Analysis?.PartsAt((int)step.Index).Signal ?? Structure!.InOwnUnits(step.Signal, step.Index))
        : Band.OfSignal(step);

    public IEnumerable<double> FurtherChances(IStateEstimate step) => FurtherKinds.Select(kind => Chance(step, kind));

    /// <summary>For a bare model, that of leaving a component which the noise takes nearly always.</summary>
    public double Chance(IStateEstimate step, EventKind kind)
    {
        if (Structure is not null)
        {
            return Math.Max(Structure.ProbabilityOf(kind, step), IsRescaled ? AtBound(step, kind) : 0);
        }

        (Mixture noise, ImmutableVector shares) = kind == EventKind.Shift
            ? (step.Model.SystemNoise, step.SystemNoiseProbabilities)
            : (step.Model.ObservationNoise, step.ObservationNoiseProbabilities);
        return kind <= EventKind.Outlier && Events.UsualComponent(noise) is int usual ? 1 - shares[usual] : 0;
    }

    /// <summary>The model sees no value on a bound. Without hindsight, one in a slot where that is not ordinary is an outlier.</summary>
    private double AtBound(IStateEstimate step, EventKind kind)
    {
        double seen = Observation(step)[0];
        bool IsOnBound(long index) => index >= 0 && double.IsNaN(Analysis!.Smoothed.Steps[(int)index].Observation[0])
            && !double.IsNaN(Analysis.Observations[(int)index][0]);
        if (Analysis is not null)
        {
            bool isBeside = IsOnBound(step.Index) || (kind == EventKind.Shift && IsOnBound(step.Index - 1));
            return isBeside ? Analysis.Events.FirstOrDefault(found => found.Index == step.Index && found.Kind == kind)?.Probability ?? 0 : 0;
        }

        if (kind != EventKind.Outlier || double.IsNaN(seen) || !double.IsNaN(step.Observation[0]))
        {
            return 0;
        }

        Outline outline = Structure!.Outline!;
        IReadOnlyList<double> chances = seen == outline.LowerBound ? outline.LowerBoundChances : outline.UpperBoundChances;
        if (chances.Count > 0 && chances[(int)(step.Index % chances.Count)] > 0)
        {
            return 0;
        }

        // A signal that may have reached the bound by itself is no surprise there.
        double[] range = [.. Structure.InOwnUnits(step.Signal).Quantiles([Rarely, 1 - Rarely])];
        return range.Min(end => Math.Abs(end - seen)) > range[1] - range[0] ? 1 : 0;
    }
}

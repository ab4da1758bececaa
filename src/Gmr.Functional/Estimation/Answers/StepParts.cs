namespace Gmr.Functional;

/// <summary>
/// One smoothed step, taken apart: observation = trend + season + remainder. Each is a whole distribution, with a
/// <see cref="Mixture.Mean"/> and <see cref="Mixture.Quantiles"/> for its band. A part that the structure lacks is zero.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record StepParts
{
    private readonly Structure structure;
    private readonly Mixture state;
    private readonly ImmutableVector observation;

    internal StepParts(Structure structure, SmoothedStep step) => (this.structure, state, observation) = (structure, step.Mixture, step.Observation);

    /// <summary>All the parts together: the observation without its noise.</summary>
    public Mixture Signal => Sum(_ => true);

    /// <summary>The level, or the position.</summary>
    public Mixture Trend => Sum(part => part.IsTrend);

    /// <summary>The seasonal parts together.</summary>
    public Mixture Season => Sum(part => part.Kind == PartKind.Seasonal);

    /// <summary>The observation less the trend and the season, so with any autoregression in it; null if it is missing.</summary>
    public Mixture? Remainder => Less(part => part.Kind != PartKind.Autoregressive);

    /// <summary>The observation less the season; null if it is missing.</summary>
    public Mixture? SeasonallyAdjusted => Less(part => part.Kind == PartKind.Seasonal);

    /// <summary>The means of the parts.</summary>
    public override string ToString() => $"trend {Trend.Mean}, season {Season.Mean}, remainder {Remainder?.Mean.ToString() ?? "missing"}";

    private Mixture Sum(Func<Part, bool> chosen) => state.Affine(StructureMatrices.Reading(structure, chosen));

    private Mixture? Less(Func<Part, bool> chosen) =>
        observation.Any(double.IsNaN) ? null : Sum(chosen).Affine(ImmutableMatrix.Diagonal([.. observation.Select(_ => -1.0)]), observation);
}

namespace Gmr.Functional;

/// <summary>A structure whose unknowns have been searched for.</summary>
/// <param name="Search">What found it.</param>
/// <param name="Summit">Where.</param>
/// <param name="Evidence">
/// The height of the objective for the observations after the first, given the first, in the series' own units, less the
/// price of any changes of noise. Only the level starts vague, so this can be compared between structures and between scales.
/// </param>
internal sealed record Solution(StructureSearch Search, Summit Summit, double Evidence)
{
    public Structure Filled => field ??= Search.Space.At(Summit.Point).Filled;

    public IReadOnlyList<NoiseChange> Changes => Search.Space.Open.Scale?.Changes ?? [];

    public Mixture Initial => field ??= Search.Space.Initial(Filled);

    /// <summary>The other, lower tops that the search came to, such as a drift where this has jumps.</summary>
    public Solution[] Others { get; init; } = [];

    /// <summary>What its filter makes of the evidence; null if the structure has no scored objective.</summary>
    public Hindsight? Hindsight => field ??= Search.Pass(Summit.Point, isWhole: false)?.Hindsight(Filled);
}

/// <summary>One pass's forecasts, and for each kind of event its probability at each step, given the whole series.</summary>
internal sealed record Hindsight(Surprises Surprises, IReadOnlyDictionary<EventKind, double[]> Chances)
{
    /// <summary>Roughly the events that are more likely than not, without their sizes.</summary>
    public IEnumerable<SeriesEvent> Likely() =>
        from pair in Chances
        from span in EventSpan.Among(pair.Value, rate: 0.005, EventAverage.Slack(pair.Key), _ => true)
        where span.Probability >= 0.5
        select new SeriesEvent(pair.Key, span, 0);
}

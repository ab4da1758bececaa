namespace Gmr.Functional;

/// <summary>From a structure and a series to the fit: search, run the model once under the caller's options, and report.</summary>
internal sealed class StructureFit
{
    private const double SearchShare = 0.8;

    /// <summary>An account with less than this share of the chosen one's weight is left out.</summary>
    private const double LeastWeight = 0.02;

    /// <summary>
    /// No structure is the true one, so a forecast's weights are flatter than the evidence, whose logarithm is divided by this.
    /// </summary>
    private const double Flattening = 3;

    private const int FewComponents = 8;

    private readonly FilterOptions options;
    private readonly (Solution Solution, double Merit)[] ranked;
    private readonly (Solution Solution, double Weight)[] candidates;
    private readonly StateSpaceModel model;

    public StructureFit(Structure structure, ImmutableVector[] series, FilterOptions? asked)
    {
        options = asked ?? (structure.Latitude is null ? FilterOptions.Default : FilterOptions.Auto);
        RunOptions progress = options.Run.Part(0, SearchShare);
        ranked = structure.Latitude is null
            ? [(new StructureSearch(structure, new(structure, series), options).Solve(progress), 0)]
            : new Chooser(structure, series, options).Choose(progress);
        candidates = structure.Latitude is null ? [] : Weighed(ranked, Flattening);
        Solution = ranked[0].Solution;
        model = Solution.Filled.ToModel(Solution.Initial, series.Length);
    }

    public Solution Solution { get; }

    public Observed Observed => Solution.Search.Observed;

    /// <summary>Regimes and counts multiply a step's terms, so where their number is left to need, few are kept.</summary>
    private FilterOptions Finishing => options.NegligibleCost > 0 && model is not { Regimes: null, Family: null }
        ? Few(options.Run.Part(SearchShare, 0.99))
        : options with { Run = options.Run.Part(SearchShare, 0.99) };

    public SmoothedSeries Smooth() => model.Smooth(Observed.Rows, Finishing);

    public FilterState Ending() => model.StateAfter(Observed.Rows, Finishing);

    /// <summary>The events, given the chosen structure's smoothed series.</summary>
    public SeriesEvent[] Events(SmoothedSeries smoothed)
    {
        IEnumerable<(Solution, double)> Tops((Solution Solution, double Merit) each) =>
            each.Solution.Others.Prepend(each.Solution).Select(top => (top, each.Merit + top.Evidence - each.Solution.Evidence));
        SmoothedSeries Smoothed(Solution account) => ReferenceEquals(account, Solution)
            ? smoothed
            : account.Filled.ToModel(account.Initial, smoothed.Steps.Count).Smooth(account.Search.Observed.Rows, Few(options.Run.Silent()));
        EventAverage average = new(
            Weighed([.. ranked.SelectMany(Tops)], flattening: 1), account => new StructureEvents(account, Smoothed(account).Steps).Find());
        return [.. average.Events(), .. new StructureEvents(Solution, smoothed.Steps).AtBounds()];
    }

    public ModelFit Report(FilterState ending)
    {
        Structure filled = Solution.Filled;
        Prospect chosen = new(filled, Solution.Initial, ending, candidates.Length > 0 ? candidates[0].Weight : 1, Observed);
        Lazy<Prospect[]> all =
            new(() => [chosen, .. candidates.Skip(1).Select(each => ProspectOf(each.Solution, each.Weight)).OfType<Prospect>()]);
        int unknowns = Solution.Summit.Point.Length + (2 * (filled.Scale?.Changes?.Count ?? 0));
        Surprises? surprises = Solution.Hindsight?.Surprises;
        ModelFit fit = new(
            model, ending.LogLikelihood + Observed.LogJacobian, unknowns, Solution.Summit.Settled, Parameters(),
            new AveragedOutlook(all, options.Deferred(), isChosen: candidates.Length > 0).Forecast)
        {
            Structure = Observed.WithChances(filled),
            Coefficients =
                new ValueList<FittedParameter>([.. filled.Parts.OfType<RegressorPart>().Select(part => Coefficient(part, ending.Mixture))]),
            Diagnostics = surprises is null ? null : new(surprises, filled, Observed.Columns[0]),
            Candidates = new ValueList<(Structure, double)>([.. candidates.Select(each => (each.Solution.Filled, each.Weight))]),
        };
        options.Run.Reached(1);
        return fit;
    }

    private FilterOptions Few(RunOptions run) => options with { MaxComponents = Math.Min(options.MaxComponents, FewComponents), Run = run };

    private static (Solution Solution, double Weight)[] Weighed((Solution Solution, double Merit)[] all, double flattening)
    {
        double top = all.Max(each => each.Merit);
        (Solution Solution, double Weight)[] kept =
        [
            .. all.Select(each => (each.Solution, Weight: Math.Exp((each.Merit - top) / flattening)))
                .Where((each, index) => index == 0 || each.Weight > LeastWeight),
        ];
        double total = kept.Sum(each => each.Weight);
        return Array.ConvertAll(kept, each => (each.Solution, each.Weight / total));
    }

    private static Prospect? ProspectOf(Solution solution, double weight) =>
        solution.Search.Pass(solution.Summit.Point, isWhole: true) is ScoredObjective pass
        ? new(solution.Filled, solution.Initial, pass.Ending, weight, solution.Search.Observed)
        : null;

    private FittedParameter Coefficient(RegressorPart part, Mixture last)
    {
        int coordinate = Solution.Filled.OffsetOf(part);
        return new(part.Column, last.Mean[coordinate]) { StandardError = Math.Sqrt(last.Covariance[coordinate, coordinate]) };
    }

    private IEnumerable<FittedParameter> Parameters()
    {
        StructureSpace space = Solution.Search.Space;
        double[] Values(double[] point) => [.. space.At(point).Filled.Parameters().Select(parameter => parameter.Value!.Value)];
        double?[] errors =
            StandardErrors.Of(Solution.Search.NewObjective(), Solution.Summit.Point, index => space.Unknowns[index].IsFolded, Values);
        return Solution.Filled.Parameters()
            .Select((parameter, index) => new FittedParameter(parameter.Name, parameter.Value!.Value) { StandardError = errors[index] });
    }
}

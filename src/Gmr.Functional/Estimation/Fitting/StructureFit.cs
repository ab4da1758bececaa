namespace Gmr.Functional;

/// <summary>From a structure and a series to the fit: search, run the model once under the caller's options, and report.</summary>
internal sealed class StructureFit
{
    private const double SearchShare = 0.8;

    private readonly FilterOptions options;
    private readonly (Solution Solution, double Weight)[] candidates;
    private readonly StateSpaceModel model;

    public StructureFit(Structure structure, ImmutableVector[] series, FilterOptions? asked)
    {
        options = asked ?? (structure.Latitude is null ? FilterOptions.Default : FilterOptions.Auto);
        RunOptions progress = options.Run.Part(0, SearchShare);
        candidates = structure.Latitude is null ? [] : new Chooser(structure, series, options).Choose(progress);
        Solution = candidates.Length > 0 ? candidates[0].Solution : new StructureSearch(structure, new(structure, series), options).Solve(progress);
        model = Solution.Filled.ToModel(Solution.Initial, series.Length);
    }

    public Solution Solution { get; }

    private Observed Observed => Solution.Search.Observed;

    private FilterOptions Finishing => options with { Run = options.Run.Part(SearchShare, 0.99) };

    public SmoothedSeries Smooth() => model.Smooth(Observed.Rows, Finishing);

    public FilterState Ending() => model.StateAfter(Observed.Rows, Finishing);

    public ModelFit Report(FilterState ending)
    {
        Structure filled = Solution.Filled;
        Prospect chosen = new(filled, Solution.Initial, ending, candidates.Length > 0 ? candidates[0].Weight : 1);
        Lazy<Prospect[]> all = new(() => [chosen, .. candidates.Skip(1).Select(each => ProspectOf(each.Solution, each.Weight)).OfType<Prospect>()]);
        int unknowns = Solution.Summit.Point.Length + (2 * (filled.Scale?.Changes?.Count ?? 0));
        Surprises? surprises = Solution.Search.Pass(Solution.Summit.Point, isWhole: false)?.Surprises;
        ModelFit fit = new(
            model, ending.LogLikelihood + Observed.LogJacobian, unknowns, Solution.Summit.Settled, Parameters(),
            new AveragedOutlook(all, options.Deferred(), isChosen: candidates.Length > 0).Forecast)
        {
            Structure = filled,
            Coefficients = new ValueList<FittedParameter>([.. filled.Parts.OfType<RegressorPart>().Select(part => Coefficient(part, ending.Mixture))]),
            Diagnostics = surprises is null ? null : new(surprises, filled, Observed.Columns[0]),
            Candidates = new ValueList<(Structure, double)>([.. candidates.Select(each => (each.Solution.Filled, each.Weight))]),
        };
        options.Run.Reached(1);
        return fit;
    }

    private static Prospect? ProspectOf(Solution solution, double weight) => solution.Search.Pass(solution.Summit.Point, isWhole: true) is ScoredObjective pass
        ? new(solution.Filled, solution.Initial, pass.Ending, weight)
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
        double?[] errors = StandardErrors.Of(Solution.Search.NewObjective(), Solution.Summit.Point, index => space.Unknowns[index].IsFolded, Values);
        return Solution.Filled.Parameters()
            .Select((parameter, index) => new FittedParameter(parameter.Name, parameter.Value!.Value) { StandardError = errors[index] });
    }
}

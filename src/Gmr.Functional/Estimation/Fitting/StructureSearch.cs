namespace Gmr.Functional;

/// <summary>Maximises a structure's log-likelihood plus its <see cref="Priors"/>.</summary>
internal sealed class StructureSearch
{
    /// <summary>Two tops are apart if a usual deviation differs by about this logarithm.</summary>
    private const double Apart = 1;

    /// <summary>A climb that is within this log-likelihood below a top, and not apart from it, would only reach it again.</summary>
    private const double Near = 1;

    private readonly FilterOptions options;

    /// <exception cref="GmrException">The series does not suit the structure.</exception>
    public StructureSearch(Structure structure, Observed observed, FilterOptions options)
    {
        structure.RequireNoise();
        this.options = options with { Run = options.Run.Silent() with { Threads = 1 } };
        Observed = observed;
        Scale = new(structure, observed.Rough);
        Space = new(structure, Scale, observed.Rows.Length);
        IsMixture = Array.Exists(structure.Noises, noise => noise is not { Rare: null, Shape: null, Second: null });
    }

    public Observed Observed { get; }

    public SeriesScale Scale { get; }

    public StructureSpace Space { get; }

    public bool IsMixture { get; }

    public double Work => WorkOf(Space.Open, Observed.Rows.Length);

    /// <summary>
    /// The terms that the search keeps. The shape of the likelihood needs few, but an episode must stay apart from a shift.
    /// </summary>
    private int Terms => Math.Max(Math.Min(IsMixture ? options.MaxComponents : 1, Budget.Terms(Work)), Space.Open.Episodes is null ? 1 : 3);

    /// <summary>That of one term's pass. A count takes a quadrature, which costs about what thirty coordinates do.</summary>
    public static double WorkOf(Structure structure, int steps) =>
        Budget.Pass(steps, structure.StateDimension) + (structure.IsCounted ? Budget.Pass(steps, 30) : 0);

    /// <summary>
    /// The best of a search from each temper and from a related solution, with changes of noise if they are allowed and earn their price.
    /// </summary>
    public Solution Solve(RunOptions progress, Solution? related = null, Temper[]? tempers = null)
    {
        Effort effort = new(IsMixture ? Math.Clamp(5e-5 * Scale.Count, 0.01, 0.1) : 1e-7, 200);
        Solution found = From(related, tempers ?? [Temper.Resting, Temper.Wandering], related?.Changes, effort, progress.Part(0, 0.8));
        return Space.Open.Scale is { Changes: null } ? WithChanges(WithChanges(found, effort), effort) : found;
    }

    /// <summary>
    /// A quicker and rougher search, which will do for comparing structures. It looks for changes of noise unless it is given them.
    /// </summary>
    public Solution Sketch(Solution? related, Temper[] tempers, IReadOnlyList<NoiseChange>? changes)
    {
        Effort effort = new(0.1, 25);
        Solution found = From(related, tempers, changes, effort, options.Run);
        return Space.Open.Scale is { Changes: null } && changes is null ? WithChanges(found, effort) : found;
    }

    /// <summary>A sketch of the same parts under Gaussian noise.</summary>
    public Solution WithoutEvents()
    {
        Structure calm = Space.Open.Map(noise => noise with { Rare = null, Wild = null, Second = null }) with { Scale = null };
        return new StructureSearch(calm, Observed, options).Sketch(null, [Temper.Resting], null);
    }

    public Objective NewObjective() => Observed.Evidence.Length == 1 && Space.TrialAt(Space.Start(Temper.Resting)).IsScorable
        ? new ScoredObjective(Space.TrialAt, Observed.Evidence[0], Terms, options.Run)
        : new FilteredObjective(
            ModelAt, Observed.Rows, options with { MaxComponents = Math.Min(Terms, 4), NegligibleCost = 0, Criterion = Criteria.Runnalls });

    /// <summary>One pass at a point, over the evidence or over the whole series; null if the structure has no scored objective.</summary>
    public ScoredObjective? Pass(double[] point, bool isWhole)
    {
        ScoredObjective? pass = NewObjective() is ScoredObjective
            ? new(Space.TrialAt, (isWhole ? Observed.Columns : Observed.Evidence)[0], IsMixture && Work < Budget.Work
                ? Terms + 1
                : Terms, options.Run)
            : null;
        return double.IsFinite(pass?.Height(point, regroups: true) ?? double.NaN) ? pass : null;
    }

    private (StateSpaceModel, double) ModelAt(double[] point)
    {
        Trial trial = Space.TrialAt(point);
        return (trial.ToModel(), trial.LogPrior);
    }

    private StructureSearch With(IReadOnlyList<NoiseChange> changes) =>
        new(Space.Open with { Scale = new(new ValueList<NoiseChange>([.. changes])) }, Observed, options);

    private Solution From(Solution? related, Temper[] tempers, IReadOnlyList<NoiseChange>? changes, Effort effort, RunOptions progress)
    {
        StructureSearch search = Space.Open.Scale is { Changes: null } ? With(changes ?? []) : this;
        Noise noise = Space.Open.Observation;
        if (noise.Second is { Guess: null } second && noise.Parameters().Take(4).Any(parameter => parameter.Value is null))
        {
            // The shape of the noise is guessed from the errors of a fit that has none.
            StructureSearch Shaped(SecondMode? shape) =>
                new(search.Space.Open with { Observation = noise with { Second = shape } }, Observed, options);
            related ??= Shaped(null).Sketch(null, tempers, changes);
            search = Shaped(second with { Guess = related.Search.Space.Open.Observation.Second?.Guess ?? NoiseShape.Of(related).Guess });
        }

        double[][] near = related is null ? [] : [search.Space.StartFrom(related.Search.Space, related.Summit.Point)];
        return search.Best([.. near, .. tempers.Select(search.Space.Start)], effort, progress);
    }

    private Solution Best(List<double[]> starts, Effort effort, RunOptions progress)
    {
        Objective objective = NewObjective();
        if (Work > Budget.Work || Space.Unknowns.Length == 0)
        {
            starts = [starts.Count == 1 || Space.Unknowns.Length == 0
                ? starts[0]
                : starts.MaxBy(start => objective.Height(start, regroups: true))!];
        }

        double[] curvatures = Array.ConvertAll(Space.Unknowns, unknown => unknown.Curvature);
        List<Solution> reached = [];
        bool IsKnown(double[] point, double height) =>
            reached.Exists(top => top.Summit.Height - height is > 0 and < Near && !AreApart(top.Summit.Point, point));
        foreach ((int index, double[] start) in starts.Index())
        {
            RunOptions part = progress.Part((double)index / starts.Count, (index + 1.0) / starts.Count);
            Summit summit = new Ascent(objective, curvatures, part) { IsKnown = IsKnown }.From(start, effort.Tolerance, effort.Steps);
            reached.Add(new(this, summit, EvidenceAt(summit, objective)));
        }

        List<Solution> tops = [];
        foreach (Solution top in reached.OrderByDescending(each => each.Summit.Height))
        {
            bool isNew = tops.TrueForAll(higher => AreApart(higher.Summit.Point, top.Summit.Point));
            if (tops.Count == 0 || (double.IsFinite(top.Evidence) && isNew))
            {
                tops.Add(top);
            }
        }

        return tops[0] with { Others = [.. tops.Skip(1)] };
    }

    private bool AreApart(double[] one, double[] other) => Space.Unknowns.Index()
        .Any(each => each.Item.IsFolded && Math.Abs(Math.Abs(one[each.Index]) - Math.Abs(other[each.Index])) > Apart);

    private double EvidenceAt(Summit summit, Objective objective)
    {
        double price = NoiseChanges.Price(Scale.Count) * (Space.Open.Scale?.Changes?.Count ?? 0);
        return objective is ScoredObjective scored && double.IsFinite(scored.Height(summit.Point))
            ? Observed.LogLikelihoodOf(scored.Terms) + Space.At(summit.Point).LogPrior - price
            : summit.Height + Observed.LogJacobian - price;
    }

    /// <summary>The better of a solution and one with the changes of noise that its errors show.</summary>
    private Solution WithChanges(Solution solution, Effort effort)
    {
        NoiseScale before = solution.Filled.Scale!;
        double[] errors = solution.Hindsight?.Surprises.Errors ?? [];
        NoiseChange[] stretches = NoiseChanges.Stretches([.. errors.Select((error, step) => error * before.At(step))]);
        NoiseChange[] changes = [.. stretches.Skip(1).Select(stretch => stretch with { Factor = stretch.Factor / stretches[0].Factor })];
        bool isSame = changes.Length == solution.Changes.Count
            && Enumerable.Zip(changes, solution.Changes, NoiseChanges.AreAlike).All(alike => alike);
        if (errors.Length == 0 || isSame)
        {
            return solution;
        }

        // Events that stood in for the louder noise would hold a search that started only from here.
        StructureSearch search = solution.Search.With(changes);
        double[] near = search.Space.StartFrom(solution.Search.Space, solution.Summit.Point, stretches[0].Factor);
        double[] calm = [.. near.Select((coordinate, index) => search.Space.Unknowns[index].IsOfEvents ? -1 : coordinate)];
        Solution changed = search.Best([calm], effort, options.Run);
        return changed.Evidence > solution.Evidence ? changed : solution;
    }

    /// <param name="Tolerance">The gain in log-likelihood that is not worth another step.</param>
    /// <param name="Steps">The most from any start.</param>
    private readonly record struct Effort(double Tolerance, int Steps);
}

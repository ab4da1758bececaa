namespace Gmr.Functional;

/// <summary>Maximises a structure's log-likelihood plus its <see cref="Priors"/>.</summary>
internal sealed class StructureSearch
{
    private readonly FilterOptions options;
    private readonly SeriesScale scale;

    /// <exception cref="GmrException">The series does not suit the structure.</exception>
    public StructureSearch(Structure structure, Observed observed, FilterOptions options)
    {
        structure.RequireNoise();
        this.options = options with { Run = options.Run.Silent() with { Threads = 1 } };
        Observed = observed;
        scale = new(structure, observed.Evidence);
        Space = new(structure, scale, observed.Rows.Length);
        IsMixture = Array.Exists(structure.Noises, noise => noise.Rare is not null || noise.Shape is not null);
    }

    public Observed Observed { get; }

    public StructureSpace Space { get; }

    public bool IsMixture { get; }

    /// <summary>About the numbers that one term's pass over the series goes through.</summary>
    public double Work => Budget.Pass(Observed.Rows.Length, Space.Open.StateDimension);

    /// <summary>The terms that the search keeps. The shape of the likelihood needs few, and a large job gets fewer.</summary>
    private int Terms => Math.Min(IsMixture ? options.MaxComponents : 1, Budget.Terms(Work));

    /// <summary>The best of a search from each temper and from a related solution, with changes of noise if they are allowed and earn their price.</summary>
    public Solution Solve(RunOptions progress, Solution? related = null, Temper[]? tempers = null)
    {
        Effort effort = new(IsMixture ? Math.Clamp(5e-5 * scale.Count, 0.01, 0.1) : 1e-7, 200);
        bool seeksChanges = Space.Open.Scale is { Changes: null };
        StructureSearch search = seeksChanges ? With(related?.Changes ?? []) : this;
        tempers ??= [Temper.Resting, Temper.Wandering];
        Solution found = search.Best([.. search.Near(related), .. tempers.Select(search.Space.Start)], effort, progress.Part(0, 0.8));
        return seeksChanges ? WithChanges(WithChanges(found, effort), effort) : found;
    }

    /// <summary>A quicker and rougher search, which will do for comparing structures. It looks for changes of noise unless it is given them.</summary>
    public Solution Sketch(Solution? related, Temper[] tempers, IReadOnlyList<NoiseChange>? changes)
    {
        Effort effort = new(0.1, 25);
        bool seeksChanges = Space.Open.Scale is { Changes: null };
        StructureSearch search = seeksChanges ? With(changes ?? []) : this;
        Solution found = search.Best([.. search.Near(related), .. tempers.Select(search.Space.Start)], effort, options.Run);
        return seeksChanges && changes is null ? WithChanges(found, effort) : found;
    }

    public Objective NewObjective() => Observed.Evidence.Length == 1 && Space.TrialAt(Space.Start(Temper.Resting)).IsScorable
        ? new ScoredObjective(Space.TrialAt, Observed.Evidence[0], Terms, options.Run)
        : new FilteredObjective(ModelAt, Observed.Rows, options with { MaxComponents = Math.Min(Terms, 4), NegligibleCost = 0, Criterion = Criteria.Runnalls });

    /// <summary>One pass at a point, over the evidence or over the whole series; null if the structure has no scored objective.</summary>
    public ScoredObjective? Pass(double[] point, bool isWhole)
    {
        ScoredObjective? pass = NewObjective() is ScoredObjective
            ? new(Space.TrialAt, (isWhole ? Observed.Columns : Observed.Evidence)[0], IsMixture && Work < Budget.Work ? Terms + 1 : 1, options.Run)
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

    private double[][] Near(Solution? related) => related is null ? [] : [Space.StartFrom(related.Search.Space, related.Summit.Point)];

    private Solution Best(List<double[]> starts, Effort effort, RunOptions progress)
    {
        Objective objective = NewObjective();
        if (Work > Budget.Work || Space.Unknowns.Length == 0)
        {
            starts = [starts.Count == 1 || Space.Unknowns.Length == 0 ? starts[0] : starts.MaxBy(start => objective.Height(start, regroups: true))!];
        }

        double[] curvatures = Array.ConvertAll(Space.Unknowns, unknown => unknown.Curvature);
        Summit? best = null;
        double firstTerm = 0;
        for (int index = 0; index < starts.Count; index++)
        {
            Summit summit = new Ascent(objective, curvatures, progress.Part((double)index / starts.Count, (index + 1.0) / starts.Count))
                .From(starts[index], effort.Tolerance, effort.Steps);
            if (best is null || summit.Height > best.Height)
            {
                best = summit;
                firstTerm = objective is ScoredObjective scored && double.IsFinite(summit.Height) ? scored.FirstTerm : 0;
            }
        }

        double price = NoiseChanges.Price(scale.Count) * (Space.Open.Scale?.Changes?.Count ?? 0);
        return new(this, best!, best!.Height - price - firstTerm + Observed.LaterLogJacobian);
    }

    /// <summary>The better of a solution and one with the changes of noise that its errors show.</summary>
    private Solution WithChanges(Solution solution, Effort effort)
    {
        NoiseScale before = solution.Filled.Scale!;
        double[] errors = solution.Search.Pass(solution.Summit.Point, isWhole: false)?.Surprises.Errors ?? [];
        NoiseChange[] stretches = NoiseChanges.Stretches([.. errors.Select((error, step) => error * before.At(step))]);
        NoiseChange[] changes = [.. stretches.Skip(1).Select(stretch => stretch with { Factor = stretch.Factor / stretches[0].Factor })];
        bool isSame = changes.Length == solution.Changes.Count && Enumerable.Zip(changes, solution.Changes, NoiseChanges.AreAlike).All(alike => alike);
        if (errors.Length == 0 || isSame)
        {
            return solution;
        }

        // Events that stood in for the louder noise would hold a search that started only from here.
        StructureSearch search = With(changes);
        double[] near = search.Space.StartFrom(solution.Search.Space, solution.Summit.Point, stretches[0].Factor);
        double[] calm = [.. near.Select((coordinate, index) => search.Space.Unknowns[index].IsOfEvents ? -1 : coordinate)];
        Solution changed = search.Best([calm], effort, options.Run);
        return changed.Evidence > solution.Evidence ? changed : solution;
    }

    /// <param name="Tolerance">The gain in log-likelihood that is not worth another step.</param>
    /// <param name="Steps">The most from any start.</param>
    private readonly record struct Effort(double Tolerance, int Steps);
}

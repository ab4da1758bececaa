namespace Gmr.Functional;

/// <summary>
/// Chooses what an automatic structure leaves open. From a first guess it changes one thing at a time, and keeps the
/// change if the evidence, less a price for each number, rises.
/// </summary>
internal sealed class Chooser
{
    /// <summary>About how many structures a choice tries.</summary>
    private const int Candidates = 10;

    /// <summary>A candidate with less of the weight is left out of the forecasts.</summary>
    private const double LeastWeight = 0.02;

    /// <summary>The differences in merit are divided by this to give the weights.</summary>
    private const double Flattening = 3;

    private const int HighestOrder = 2;

    private readonly Structure given;
    private readonly FilterOptions options;
    private readonly Observed plain;
    private readonly Observed? logarithms;
    private readonly SeasonOption[] seasons;
    private readonly Dictionary<Choice, Solution?> tried = [];
    private GmrException? refusal;

    /// <summary>The same for every candidate, so that their evidence errs alike.</summary>
    private int sketchTerms;

    public Chooser(Structure given, ImmutableVector[] series, FilterOptions options)
    {
        if (given.Axes > 1)
        {
            throw new GmrException("structure", "can be chosen only for a series of one value");
        }

        this.given = given;
        this.options = options;
        plain = new(given with { IsLogarithmic = false }, series);
        bool isPositive = !plain.Columns[0].Any(value => value <= 0);
        logarithms = given.IsLogarithmic || isPositive ? new(given.OnLogScale(), series) : null;
        seasons = series.Length == 0 ? [] : SeasonOptions.For(given, (given.IsLogarithmic ? logarithms! : plain).Columns[0]);
    }

    /// <summary>The choices that differ from one in a single respect.</summary>
    private delegate IEnumerable<Choice> Change(Choice choice);

    /// <summary>The best structure, fitted in full, and then the other plausible ones, with weights that sum to one.</summary>
    /// <exception cref="GmrException">Not even the simplest structure can be fitted.</exception>
    public (Solution Solution, double Weight)[] Choose(RunOptions progress)
    {
        Choice simplest = new(given.IsLogarithmic, TrendChoice.Level, new ValueList<Season>([]), 0);
        Choice guess = seasons.Where(option => option.StandsOut)
            .Aggregate(simplest with { Trend = TrendChoice.Slope }, (choice, option) => choice.WithSeason(option.Season.Period, option.Season));
        sketchTerms = Budget.Terms(Candidates * Budget.Pass(plain.Rows.Length, guess.Complete(given).StateDimension));
        Choice best = Try(guess, null) is null ? simplest : guess;
        if (Try(best, null) is null)
        {
            throw refusal!;
        }

        Change[] changes = [Scales, .. seasons.Select(Toggling), Orders, Trends, Richer];
        int rounds = Math.Min(sketchTerms, 2);
        for (int turn = 0; turn < rounds * changes.Length; turn++)
        {
            Solution related = tried[best]!;
            best = changes[turn % changes.Length](best).Prepend(best).MaxBy(choice => Merit(Try(choice, related)))!;
            progress.Reached(0.7 * (turn + 1) / (rounds * changes.Length));
        }

        // The other trends on the other scale make the average of the forecasts broader.
        foreach (Choice other in rounds > 1 ? Scales(best).SelectMany(Trends) : [])
        {
            Try(other, tried[best]);
        }

        return Weighed(best, Search(best, options).Solve(progress.Part(0.7, 1), tried[best], rounds > 1 ? null : []));
    }

    private static double Merit(Solution? solution)
    {
        if (solution is null)
        {
            return double.NegativeInfinity;
        }

        // An event's two numbers have priors of their own, and so are paid for already. A lag can mimic a trend, and pays twice.
        Structure open = solution.Search.Space.Open;
        int numbers = solution.Summit.Point.Length - (2 * open.Noises.Count(noise => noise.Rare is { Probability: null }));
        int lags = open.Parts.OfType<AutoregressivePart>().Sum(part => part.Size);
        return solution.Evidence - numbers - lags;
    }

    private static Change Toggling(SeasonOption option) => choice =>
        [choice.WithSeason(option.Season.Period, choice.Seasons.Any(season => season.Period == option.Season.Period) ? null : option.Season)];

    private IEnumerable<Choice> Scales(Choice choice) =>
        given.IsLogarithmic || logarithms is null ? [] : [choice with { IsLogarithmic = !choice.IsLogarithmic }];

    private IEnumerable<Choice> Trends(Choice choice) =>
        given.Parts.Any(part => part.IsTrend) ? [] : Enum.GetValues<TrendChoice>().Select(trend => choice with { Trend = trend });

    /// <summary>A higher order is tried only while each has gained.</summary>
    private IEnumerable<Choice> Orders(Choice choice)
    {
        int highest = given.Parts.Any(part => part is AutoregressivePart) ? -1 : given.Clock is null ? HighestOrder : 1;
        for (int order = 0; order <= highest; order++)
        {
            yield return choice with { Order = order };
            if (order > 0 && Merit(tried[choice with { Order = order }]) <= Merit(tried[choice with { Order = order - 1 }]))
            {
                yield break;
            }
        }
    }

    private IEnumerable<Choice> Richer(Choice choice) =>
        from season in choice.Seasons
        let most = seasons.First(option => option.Season.Period == season.Period).MostHarmonics
        where season.Harmonics < most
        select choice.WithSeason(season.Period, season with { Harmonics = Math.Min(most, 2 * season.Harmonics!.Value) });

    private StructureSearch Search(Choice choice, FilterOptions kept) => new(choice.Complete(given), choice.IsLogarithmic ? logarithms! : plain, kept);

    /// <summary>Null if the series is too short for the choice.</summary>
    private Solution? Try(Choice choice, Solution? related)
    {
        if (tried.TryGetValue(choice, out Solution? known))
        {
            return known;
        }

        try
        {
            StructureSearch search = Search(choice, options with { MaxComponents = Math.Min(options.MaxComponents, sketchTerms) });

            // A search from a related top stays at rest if that was, even where wandering would now do better.
            bool isResting = related?.Filled.Noises[0].Variance < related?.Filled.Observation.Variance / plain.Rows.Length;
            Temper[] tempers = related is null ? [Temper.Resting, Temper.Wandering] : [isResting ? Temper.Wandering : Temper.Resting];
            Solution? sameScale = tried.Where(pair => pair.Key.IsLogarithmic == choice.IsLogarithmic).Select(pair => pair.Value).DefaultIfEmpty().MaxBy(Merit);
            Solution solution = search.Sketch(related, related is null || isResting || sketchTerms > 2 ? tempers : [], sameScale?.Changes);
            refusal = WeighedTerms.Overflow(0);
            return tried[choice] = double.IsFinite(solution.Evidence) ? solution : null;
        }
        catch (GmrException fault)
        {
            refusal = fault;
            return tried[choice] = null;
        }
    }

    /// <summary>No structure is the true one, so the weights are flatter than the evidence alone would make them.</summary>
    private (Solution, double)[] Weighed(Choice best, Solution refined)
    {
        double top = tried.Values.Max(Merit);
        double Weight(Solution? solution) => Math.Exp((Merit(solution) - top) / Flattening);
        bool isAlone = refined.Changes.Count != tried[best]!.Changes.Count;
        (Solution Solution, double Weight)[] kept =
        [
            (refined, Weight(tried[best])),
            .. tried.Where(pair => pair.Key != best && !isAlone && Weight(pair.Value) > LeastWeight)
                .Select(pair => (pair.Value!, Weight(pair.Value))).OrderByDescending(pair => pair.Item2),
        ];
        double total = kept.Sum(each => each.Weight);
        return [.. kept.Select(each => (each.Solution, each.Weight / total))];
    }
}

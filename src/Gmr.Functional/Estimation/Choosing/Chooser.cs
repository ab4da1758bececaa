namespace Gmr.Functional;

/// <summary>
/// Chooses what an automatic structure leaves open. From a first guess it changes one thing at a time, and keeps the
/// change if the evidence, less a price for each number, rises.
/// </summary>
internal sealed class Chooser
{
    /// <summary>About how many structures a choice tries.</summary>
    private const int Candidates = 10;

    private const int HighestOrder = 2;

    /// <summary>No change of trend would make up for so much less merit.</summary>
    private const double Implausible = 15;

    /// <summary>The numbers that a learnt shape adds.</summary>
    private const int ShapeNumbers = 3;

    /// <summary>Episodes need the two filters, and are tried only if the budget holds so many passes.</summary>
    private const int EpisodePasses = 60;

    private readonly Structure given;
    private readonly FilterOptions options;
    private readonly Dictionary<ScaleChoice, Observed> scales;
    private readonly TrendChoice[] trends;
    private readonly int steps;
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

        double[] values = Robust.Present(series.Select(row => row.Count > 0 ? row[0] : double.NaN));
        this.given = given = ScaleOptions.Floored(given, values);
        this.options = options;
        steps = series.Length;
        scales = ScaleOptions.For(given, values).ToDictionary(scale => scale, scale => new Observed(Choice.OnScale(given, scale), series));

        // A slope in sparse counts is nearly always a launch or a withdrawal, which does not go on.
        trends = scales.Keys.Min() == ScaleChoice.Counts && ScaleOptions.AreSparse(values)
            ? [TrendChoice.Level]
            : Enum.GetValues<TrendChoice>();
        Observed first = scales[scales.Keys.Min()];
        seasons = steps == 0 ? [] : SeasonOptions.For(given, given.IsLogarithmic ? first.Columns[0] : first.Own);
    }

    /// <summary>The choices that differ from one in a single respect.</summary>
    private delegate IEnumerable<Choice> Change(Choice choice);

    /// <summary>The best structure, fitted in full, and then the others, each with its merit less the best one's.</summary>
    /// <exception cref="GmrException">Not even the simplest structure can be fitted.</exception>
    public (Solution Solution, double Merit)[] Choose(RunOptions progress)
    {
        Choice simplest = new(scales.Keys.Min(), TrendChoice.Level, new ValueList<Season>([]), 0);
        Choice guess = seasons.Where(option => option.StandsOut)
            .Aggregate(simplest with { Trend = trends.Contains(TrendChoice.Slope) ? TrendChoice.Slope : TrendChoice.Level },
            (choice, option) => choice.WithSeason(option.Season.Period, option.Season));
        sketchTerms = Budget.Terms(Candidates * StructureSearch.WorkOf(guess.Complete(given), steps));
        Choice best = Try(guess, null) is null ? simplest : guess;
        if (Try(best, null) is null)
        {
            throw refusal!;
        }

        Change[] round = [Scales, .. seasons.Select(Toggling), Shapes, Orders, Trends, Richer];
        int rounds = Math.Min(sketchTerms, 2);
        Change[] changes = [.. Enumerable.Repeat(round, rounds).SelectMany(each => each), Episodes, Simpler];
        for (int turn = 0; turn < changes.Length; turn++)
        {
            Solution related = tried[best]!;
            best = changes[turn](best).Prepend(best).MaxBy(choice => Merit(Try(choice, related)))!;
            progress.Reached(0.7 * (turn + 1) / changes.Length);
        }

        // The other trends on the other scale make the average of the forecasts broader.
        bool IsPlausible(Choice other) => Merit(Try(other, tried[best])) > Merit(tried[best]) - Implausible;
        foreach (Choice other in rounds > 1 && !best.HasEpisodes ? Scales(best).Where(IsPlausible).SelectMany(Trends) : [])
        {
            Try(other, tried[best]);
        }

        return Ranked(best, Search(best, options).Solve(progress.Part(0.7, 1), tried[best], rounds > 1 && !best.HasEpisodes ? null : []));
    }

    private static double Merit(Solution? solution)
    {
        if (solution is null)
        {
            return double.NegativeInfinity;
        }

        // An event's rate and size have priors, and so are paid for already. A lag can mimic a trend, and pays twice.
        Structure open = solution.Search.Space.Open;
        int numbers = solution.Summit.Point.Length - (2 * open.Noises.Count(noise => noise.Rare is { Probability: null }));
        int lags = open.Parts.OfType<AutoregressivePart>().Sum(part => part.Size);
        return solution.Evidence - numbers - lags;
    }

    private static bool AreAlikeInNoise(Choice one, Choice other) =>
        (one.Scale, one.HasEpisodes, one.LearnsNoise) == (other.Scale, other.HasEpisodes, other.LearnsNoise);

    private static Change Toggling(SeasonOption option) => choice =>
        [choice.WithSeason(
            option.Season.Period, choice.Seasons.Any(season => season.Period == option.Season.Period) ? null : option.Season)];

    private IEnumerable<Choice> Scales(Choice choice) =>
        scales.Keys.Where(scale => scale != choice.Scale)
            .Select(scale => choice with { Scale = scale, LearnsNoise = choice.LearnsNoise && scale != ScaleChoice.Counts });

    private IEnumerable<Choice> Trends(Choice choice) =>
        given.Parts.Any(part => part.IsTrend) ? [] : trends.Select(trend => choice with { Trend = trend });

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

    /// <summary>A shape is learnt only where the errors already show one.</summary>
    private IEnumerable<Choice> Shapes(Choice choice)
    {
        bool isOpen = choice.Scale != ScaleChoice.Counts && given.Observation is { Variance: null, Shape: null, Second: null };
        bool IsWorthTrying() => choice.LearnsNoise || NoiseShape.Of(tried[choice]!).Gain > ShapeNumbers;
        return isOpen && IsWorthTrying() ? [choice with { LearnsNoise = !choice.LearnsNoise }] : [];
    }

    /// <summary>An episode takes two events or more to explain otherwise.</summary>
    private IEnumerable<Choice> Episodes(Choice choice)
    {
        Solution solution = tried[choice]!;
        bool isOpen = given.Episodes is null && given.Latitude!.HasShifts && solution.Search.Work * EpisodePasses <= Budget.Work;
        bool IsWorthTrying() => solution.Hindsight?.Likely().Count() + solution.Changes.Count >= 2;
        Choice plain = choice with { HasEpisodes = true, Order = 0, LearnsNoise = false };
        return isOpen && IsWorthTrying() ? [plain, choice with { HasEpisodes = true }] : [];
    }

    /// <summary>A slope or a season may have stood in for the episodes.</summary>
    private static IEnumerable<Choice> Simpler(Choice choice) => choice.HasEpisodes
        ? choice.Seasons.Select(season => choice.WithSeason(season.Period, null)).Append(choice with { Trend = TrendChoice.Level })
        : [];

    private StructureSearch Search(Choice choice, FilterOptions kept) => new(choice.Complete(given), scales[choice.Scale], kept);

    /// <summary>A new kind of noise is searched from every start. Otherwise a search from a top at rest would stay at rest.</summary>
    private Temper[] Tempers(Choice choice, Solution? related)
    {
        if (related is null || !tried.Keys.Any(other => AreAlikeInNoise(other, choice)))
        {
            return [Temper.Resting, Temper.Wandering];
        }

        bool isResting = related.Filled.Noises[0].Variance < related.Search.Scale.Variance / steps;
        return choice.HasEpisodes ? [] : isResting ? [Temper.Wandering] : sketchTerms > 3 ? [Temper.Resting] : [];
    }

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

            // An episode replaces events that would hold a search which started from them.
            related = choice.HasEpisodes && related?.Filled.Episodes is null ? null : related;
            IEnumerable<Solution?> alike = tried.Where(pair => AreAlikeInNoise(pair.Key, choice)).Select(pair => pair.Value);
            Solution solution = search.Sketch(related, Tempers(choice, related), alike.DefaultIfEmpty().MaxBy(Merit)?.Changes);
            refusal = WeighedTerms.Overflow(0);
            return tried[choice] = double.IsFinite(solution.Evidence) ? solution : null;
        }
        catch (GmrException fault)
        {
            refusal = fault;
            return tried[choice] = null;
        }
    }

    /// <summary>The rivals were fitted with the sketch's changes of noise, and say nothing if the full fit has others.</summary>
    private (Solution, double)[] Ranked(Choice best, Solution refined)
    {
        bool isAlone = refined.Changes.Count != tried[best]!.Changes.Count;
        IEnumerable<Solution> rivals = tried.Where(pair => pair.Key != best && !isAlone).Select(pair => pair.Value).OfType<Solution>();
        return [(refined, 0), .. rivals.OrderByDescending(Merit).Select(rival => (rival, Merit(rival) - Merit(tried[best])))];
    }
}

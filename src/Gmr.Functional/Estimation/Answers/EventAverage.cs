namespace Gmr.Functional;

/// <summary>
/// Lets doubt about the fit reach the events. An event's probability is averaged over the plausible structures and tops by their
/// evidence. In each, the rate of its kind is taken as the other events would have it, so that no event vouches for itself, and the size
/// of the noise as doubtful.
/// </summary>
/// <param name="accounts">With weights that sum to one, and the chosen one first.</param>
/// <param name="find">From an account to the events that its own posterior makes likely.</param>
internal sealed class EventAverage((Solution Solution, double Weight)[] accounts, Func<Solution, SeriesEvent[]> find)
{
    /// <summary>A chance this small is in proportion to the rate, and so says nothing of it.</summary>
    private const double Faint = 0.02;

    /// <summary>About the deviation of a faint event over that of the noise.</summary>
    private const double Wider = 7;

    public SeriesEvent[] Events()
    {
        List<SeriesEvent> events = [];
        Solution chosen = accounts[0].Solution;
        Admit(events, chosen);

        // Smoothing a rival is dear, so it is done only for an event that the chosen account lacks.
        foreach ((Solution rival, _) in accounts.Skip(1))
        {
            if (rival.Hindsight?.Likely().Any(found => IsNew(events, found) && Averaged(found, rival) >= 0.5) == true)
            {
                Admit(events, rival);
            }
        }

        return [.. events];
    }

    /// <summary>By how many steps two accounts may differ in the date of one event.</summary>
    public static int Slack(EventKind kind) => kind switch
    {
        EventKind.Outlier => 0,
        EventKind.Shift or EventKind.Episode => 3,
        _ => 10,
    };

    /// <summary>A shift and the start of an episode are the same move.</summary>
    private static bool AreAlike(EventKind one, EventKind other) =>
        one == other || (one is EventKind.Shift or EventKind.Episode && other is EventKind.Shift or EventKind.Episode);

    private static bool IsNew(List<SeriesEvent> events, SeriesEvent found) => !events.Exists(known =>
    {
        int slack = Math.Max(Slack(known.Kind), Slack(found.Kind));
        return found.FirstIndex <= (known.EndIndex ?? known.LastIndex) + slack && found.LastIndex >= known.FirstIndex - slack;
    });

    /// <summary>The probability of an event under an account that did not find it.</summary>
    private static double Support(SeriesEvent found, Solution account)
    {
        int slack = Slack(found.Kind);
        (int first, int last) = (Math.Max(found.FirstIndex - slack, 0), found.LastIndex + slack);
        if (found.Kind == EventKind.Noise)
        {
            return account.Changes.Any(change => change.Step >= first && change.Step <= last) ? found.Probability : 0;
        }

        IEnumerable<double[]> chances =
            account.Hindsight?.Chances.Where(pair => AreAlike(pair.Key, found.Kind)).Select(pair => pair.Value) ?? [];
        return Math.Min(1, chances.Sum(each => each.Take(first..(last + 1)).Sum()));
    }

    /// <summary>A fitted rate is (a + k) / (n + b) for k events. Without this one it would be less by its own share of a + k.</summary>
    private static double WithoutItself(double probability, EventKind kind, Solution account)
    {
        bool isFitted = account.Search.Space.Open.Noises.Any(noise => noise.Rare is { Probability: null } && noise.Rare.Kind == kind);
        if (!isFitted || account.Hindsight is null)
        {
            return probability;
        }

        double others = Priors.Events + Math.Max(0, account.Hindsight.Chances[kind].Where(chance => chance > Faint).Sum() - probability);
        double kept = probability * others / (others + probability);
        return kept / (kept + 1 - probability);
    }

    /// <summary>
    /// The variance is fitted too, so a surprise of z deviations is judged by Student's law: z² / 2 becomes n / 2 × ln(1 + z² / n).
    /// </summary>
    private static double UnderDoubtedNoise(double probability, EventKind kind, Solution account)
    {
        double? rate = account.Filled.Noises.FirstOrDefault(noise => noise.Rare?.Kind == kind)?.Rare!.Probability;
        if (rate is null || probability is 0 or 1 || account.Search.Space.Open.Observation.Variance is not null)
        {
            return probability;
        }

        double logOdds = Math.Log(probability / (1 - probability));
        double surprise = Math.Max(0, logOdds - Math.Log(rate.Value / Wider));
        double half = account.Search.Scale.Count / 2.0;
        return 1 / (1 + Math.Exp(surprise - (half * Math.Log(1 + (surprise / half))) - logOdds));
    }

    private void Admit(List<SeriesEvent> events, Solution finder)
    {
        SeriesEvent[] fresh = [.. find(finder).Where(found => IsNew(events, found))];
        events.AddRange(
            fresh.Select(found => found with { Probability = Averaged(found, finder) }).Where(found => found.Probability >= 0.5));
    }

    private double Averaged(SeriesEvent found, Solution finder) => Math.Min(1, accounts.Sum(each =>
    {
        double probability = ReferenceEquals(each.Solution, finder) ? found.Probability : Support(found, each.Solution);
        return each.Weight * WithoutItself(UnderDoubtedNoise(probability, found.Kind, each.Solution), found.Kind, each.Solution);
    }));
}

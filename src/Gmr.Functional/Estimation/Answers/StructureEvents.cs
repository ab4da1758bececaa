namespace Gmr.Functional;

/// <summary>The events of a structure, which knows what each component of its noises stands for, in the series' own units.</summary>
internal sealed class StructureEvents(Solution solution, IReadOnlyList<SmoothedStep> steps)
{
    private readonly Structure structure = solution.Filled;
    private readonly Link link = solution.Filled.Link;
    private readonly Part? trend = solution.Filled.Parts.FirstOrDefault(part => part.IsTrend);

    /// <summary>Half the least gap between two of the series' values.</summary>
    private double HalfUnit => field = field > 0
        ? field
        : Robust.Differences([.. Robust.Present(solution.Search.Observed.Own).Distinct().Order()], 1).Min() / 2;

    /// <summary>Those that its posterior makes likely.</summary>
    public SeriesEvent[] Find()
    {
        NoiseMixture system = NoiseMixture.OfSystem(structure);
        bool isTrendAlone = structure.Parts.All(part => part.IsTrend || part.IsEpisode || part.Noises.All(noise => noise.Rare is null));
        ImmutableMatrix Moved(long step) => Frame.Reading(structure, (int)step, part => part.IsTrend || part.IsEpisode || !isTrendAlone);
        ImmutableMatrix Slope(long _) =>
            ImmutableMatrix.Of(1, structure.StateDimension, (_, column) => column == structure.OffsetOf(trend!) + 1 ? 1 : 0);

        // Soon after a move, a shift and an episode share its probability.
        int[] episodes = system.ComponentsOf(EventKind.Episode);
        int[] moves = [.. system.ComponentsOf(EventKind.Shift), .. episodes];
        SeriesEvent[] found =
        [
            .. Events.Jumps(steps, EventKind.Shift, moves, Moved).Select(move => AsEpisode(move, episodes, moves) ?? move),
            .. Events.Jumps(steps, EventKind.Slope, system.ComponentsOf(EventKind.Slope), Slope),
            .. Events.Outliers(steps, NoiseMixture.OfObservation(structure).ComponentsOf(EventKind.Outlier)),
            .. solution.Changes.Where(change => change.Step > 0 && change.Step < steps.Count).Select(NoiseChanged),
        ];
        return link.IsLogarithmic ? Array.ConvertAll(found, InOwnUnits) : found;
    }

    /// <summary>
    /// The runs at a bound that neither its slots nor the background explain. One of a single step is an outlier, and a series that
    /// begins with a longer one shifts when it leaves.
    /// </summary>
    public IEnumerable<SeriesEvent> AtBounds() =>
        from rests in solution.Search.Observed.Rests
        from run in rests.Runs()
        let reach = Enumerable.Range(run.First, run.Last - run.First + 1).Min(step => Reach(step, rests.Bound))
        let probability = run.Probability / (1 + (reach * steps.Count))
        where probability >= 0.5
        let firstOff = Array.FindIndex(solution.Search.Observed.Own, value => !double.IsNaN(value) && value != rests.Bound)
        let isLaunch = run.First < run.Last && run.Last < firstOff && !double.IsNaN(steps[firstOff].Observation[0])
        let first = isLaunch ? firstOff : run.First
        let expected = link.ToOwn(Sum(first, part => !isLaunch || part.IsTrend))
        let kind = isLaunch ? EventKind.Shift : run.First == run.Last ? EventKind.Outlier : EventKind.Episode
        select Ranked(new(kind, new(first, first, first, probability), isLaunch ? expected - rests.Bound : rests.Bound - expected)
        {
            EndIndex = kind == EventKind.Episode && run.HasEnded ? run.Last : null,
            Factor = link.IsLogarithmic && expected > 0 && rests.Bound >= 0 && !isLaunch ? rests.Bound / expected : null,
        });

    /// <summary>The chance that the background alone takes a value to within rounding of a bound.</summary>
    private double Reach(int step, double bound)
    {
        double edge = link.ToScale(bound + (bound == structure.Low ? HalfUnit : -HalfUnit));
        double variance = steps[step].Signal.Covariance[0, 0] + structure.Observation.WholeVariance;
        double beyond = bound == structure.Low ? edge - Sum(step, _ => true) : Sum(step, _ => true) - edge;
        return MathNet.Numerics.Distributions.Normal.CDF(0, Math.Sqrt(variance), beyond);
    }

    private double Sum(int step, Func<Part, bool> chosen) => (Frame.Reading(structure, step, chosen) * steps[step].Mean)[0];

    private SeriesEvent Ranked(SeriesEvent found) =>
        found with
        {
            Prominence =
            Math.Abs(found.Size[0]) * Events.Persistence(found.Kind, ((found.EndIndex + 1) ?? steps.Count) - found.Index)
        };

    /// <summary>
    /// Null if a shift is the likelier. It lasts until it has more likely than not been cleared, or has faded into the noise.
    /// </summary>
    private SeriesEvent? AsEpisode(SeriesEvent move, int[] episodes, int[] moves)
    {
        double Chance(int[] components) => steps.Take(move.FirstIndex..(move.LastIndex + 1))
            .Sum(step => components.Sum(component => step.SystemNoiseProbabilities[component]));
        if (Chance(episodes) <= Chance(moves) / 2)
        {
            return null;
        }

        double Left(int step) => Sum(step, part => part.IsEpisode) / Sum(move.LastIndex, part => part.IsEpisode);
        double noise = Deviation() / Math.Abs(Sum(move.LastIndex, part => part.IsEpisode));
        bool Lasts(int step) =>
            Left(step) > Math.Max(Math.Pow(structure.Episodes!.Persistence!.Value, step - move.LastIndex) / 2, Math.Min(noise, 0.25));
        int last = move.LastIndex + Enumerable.Range(move.LastIndex + 1, steps.Count - move.LastIndex - 1).TakeWhile(Lasts).Count();
        return Ranked(move with { Kind = EventKind.Episode, EndIndex = last < steps.Count - 1 ? last : null });
    }

    /// <summary>Of the usual noise of one step.</summary>
    private double Deviation() => structure.IsCounted
        ? Math.Sqrt(solution.Search.Scale.Variance)
        : Math.Sqrt(structure.Noises.Where(noise => noise is { Unit: 1, Role: not NoiseRole.Slope }).Sum(noise => noise.WholeVariance));

    private SeriesEvent NoiseChanged(NoiseChange change)
    {
        double before = structure.Scale!.At(change.Step - 1);
        double ratio = change.Factor / before;
        double[]? errors = solution.Hindsight?.Surprises.Errors;
        (int first, int last) = errors is null ? (change.Step, change.Step) : NoiseChanges.Span(errors, change.Step, ratio);
        double probability = errors is null ? 1 : NoiseChanges.Probability(errors, structure.Scale, change);
        return Ranked(
            new(EventKind.Noise, new(change.Step, first, last, probability), Deviation() * (change.Factor - before)) { Factor = ratio });
    }

    private SeriesEvent InOwnUnits(SeriesEvent found)
    {
        double size = found.Size[0];
        double level = Sum(found.LastIndex, part => part.IsTrend || trend is null || (part.IsEpisode && found.Kind == EventKind.Episode));
        double seen = solution.Search.Observed.Own[found.Index];
        (double from, double to) = found.Kind switch
        {
            EventKind.Outlier => (structure.IsCounted ? seen - size : link.ToOwn(link.ToScale(seen) - size), seen),
            EventKind.Slope => (link.ToOwn(level), link.ToOwn(level + size)),
            EventKind.Noise => (link.ToOwn(level - (size / 2)), link.ToOwn(level + (size / 2))),
            _ => (link.ToOwn(level - size), link.ToOwn(level)),
        };
        return Ranked(found with { Size = to - from, Factor = found.Factor ?? (from > 0 && to >= 0 ? to / from : null) });
    }
}

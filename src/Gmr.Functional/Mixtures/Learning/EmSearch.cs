using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Looks for the likeliest mixture, one order after another. Each order has a race of short climbs, from splits of the
/// best of the order before and from scattered centres. Races are run on a draw of the samples, and the winner climbs on all.
/// </summary>
internal sealed class EmSearch
{
    private const int MostChosen = 32;

    private const int MostRaced = 4096;
    private const int OrdersGrown = 12;
    private const int Patience = 3;

    // Steps, and the change in the mean log-density at which they stop.
    private const int HeatSteps = 21;
    private const int FinalSteps = 200;
    private const double RaceTolerance = 1e-6;
    private const double RoughTolerance = 1e-5;
    private const double Tolerance = 1e-8;

    /// <summary>The multiplications in one step beyond which a race has fewer entries.</summary>
    private const double CheapStep = 2e6;

    /// <summary>The multiplications in one climb on all the samples, short of its fewest steps.</summary>
    private const double MostWork = 6e8;

    private readonly Em all;
    private readonly Em raced;
    private readonly Starts starts;
    private readonly RunOptions run;

    /// <param name="samples">Weights are counts, covariances are cells, and the spread is near one along each axis.</param>
    /// <param name="run">Cancellation and progress.</param>
    public EmSearch(Packed samples, RunOptions run)
    {
        this.run = run;
        all = new(new(samples), run.Cancellation);
        int most = MostRaced * Math.Max(1, samples.Dimension / 8);
        raced = samples.Count <= most ? all : new(new(Thinned(samples, most)), run.Cancellation);
        starts = new(raced.Rows.Samples);
    }

    /// <summary>Each component needs a sample more than there are coordinates.</summary>
    private int MostOrder => (int)Math.Clamp(all.Rows.Total / (all.Rows.Dimension + 1), 1, all.Rows.Samples.Count);

    public Packed OfOrder(int order)
    {
        order = Math.Min(order, MostOrder);
        int first = Math.Max(1, order - OrdersGrown);
        Packed? best = null;
        for (int count = first; count <= order; count++)
        {
            best = Race(count, best, scattered: count == order || count == first ? 20 : 4);
            run.Reached(0.8 * (count - first + 1) / (order - first + 1));
        }

        return Finish(best!.Value);
    }

    /// <summary>The order with the least Schwarz criterion, found by going on until a few in a row have done no better.</summary>
    public Packed OfChosenOrder()
    {
        Packed? latest = null;
        Packed chosen = default;
        double least = double.PositiveInfinity;
        for (int order = 1; order <= Math.Min(Math.Min(MostOrder, MostChosen), chosen.Count + Patience); order++)
        {
            latest = Race(order, latest, scattered: 8);
            Scored fit = all.Climb(latest.Value, StepsOnAll(order) / 2, RoughTolerance);
            double parameters = (order * fit.Components.Stride) - 1;
            double schwarz = (parameters * Math.Log(all.Rows.Total)) - (2 * all.Rows.Total * fit.Score);
            if (order == 1 || schwarz < least)
            {
                (chosen, least) = (fit.Components, schwarz);
            }

            run.Reached(0.9 * (1 - Math.Pow(0.85, order)));
        }

        return Finish(chosen);
    }

    /// <summary>One draw from each of some equal slices of the total weight. A sample that is drawn again counts again.</summary>
    private static Packed Thinned(Packed samples, int draws)
    {
        Random random = new(0);
        double slice = samples.TotalWeight() / draws;
        int[] drawn = new int[draws];
        double passed = samples.Weight(0);
        for (int draw = 0, index = 0; draw < draws; draw++)
        {
            for (double level = (draw + random.NextDouble()) * slice; passed <= level && index < samples.Count - 1;)
            {
                passed += samples.Weight(++index);
            }

            drawn[draw] = index;
        }

        return TermLists.Reweigh(samples.Pick(drawn), _ => Math.Min(slice, 1));
    }

    private Packed Race(int order, Packed? smaller, int scattered)
    {
        if (order == 1)
        {
            return raced.Climb(starts.Scattered(1), FinalSteps, RaceTolerance).Components;
        }

        double work = (double)raced.Rows.Length * order * Packed.Width(raced.Rows.Dimension);
        int Afforded(int entries) => (int)Math.Ceiling(entries * Math.Clamp(CheapStep / work, 0.2, 1));

        IEnumerable<Packed> splits = smaller is Packed before ? starts.Splits(before, most: Afforded(16)) : [];
        return splits
            .Concat(Enumerable.Range(0, Afforded(scattered)).Select(_ => starts.Scattered(order)))
            .Select(start => raced.Climb(start, Afforded(HeatSteps), RaceTolerance))
            .OrderByDescending(heat => heat.Score)
            .Take(Afforded(4))
            .Select(heat => raced.Climb(heat.Components, Afforded(FinalSteps), RaceTolerance))
            .MaxBy(final => final.Score)
            .Components;
    }

    private int StepsOnAll(int order) =>
        (int)Math.Clamp(MostWork / all.Rows.Length / order / Packed.Width(all.Rows.Dimension), 100, 1000);

    private Packed Finish(Packed start)
    {
        Scored fit = all.Climb(start, StepsOnAll(start.Count), Tolerance);
        run.Reached(1);
        return double.IsFinite(fit.Score) ? fit.Components : throw new GmrException("samples", "span too many scales for a double");
    }
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The error of estimates that rest on a filter. One that has merged the true path away does so again with more or fewer
/// components, so two filters are also held to each other, and a stream to the windows if they are its posterior.
/// </summary>
internal static class SmoothingError
{
    private const int Fewer = 4;

    /// <summary>An answer with so many times fewer components has at least about this many times the error.</summary>
    private const double Gain = 4;

    /// <summary>At how many steps a stream is checked.</summary>
    private const int Checks = 8;

    /// <param name="steps">The smoothed steps of two filters.</param>
    /// <param name="options">What they kept.</param>
    public static double OfTwoFilters(IReadOnlyList<SmoothedStep> steps, FilterOptions options)
    {
        FilterStep[] forward = [.. steps.Select(step => step.Forward)];

        // With few components there is nothing rougher to compare with, so a finer answer takes its place.
        bool isFew = options.MaxComponents < 2 * Fewer;
        SmoothedStep[] others = Smoothing.Zip(Refiltered(forward, isFew ? Fewer : 1.0 / Fewer), options.Deferred().Run);
        return Math.Max(Apart(steps, others) / (isFew ? 1 : Gain), Discord(steps));
    }

    /// <summary>At evenly spaced steps, each against the posterior of the series up to the last observation that it has seen.</summary>
    public static double OfStream(FilterStep[] forward, int lag)
    {
        FilterStep[]? finer = CanJudgeByWindows(forward) ? null : Refiltered(forward, Fewer);
        int[] places = [.. Enumerable.Range(1, Checks).Select(check => (int)(((long)check * forward.Length - 1) / Checks)).Distinct()];
        int End(int place) => (int)Math.Min(place + 1L + lag, forward.Length);
        IStateEstimate Lagged(FilterStep[] steps, int place) => lag == 0 ? steps[place] : StepSmoothing.First(steps[place..End(place)]);
        IStateEstimate Judged(int place) => finer is null ? ByWindows(forward[..End(place)]).RoughStepAt(place) : Lagged(finer, place);
        return Apart(Array.ConvertAll(places, Judged), Array.ConvertAll(places, place => Lagged(forward, place)));
    }

    private static bool CanJudgeByWindows(FilterStep[] forward)
    {
        FilterOptions usual = FilterOptions.Default with { Run = forward[0].Options.Deferred().Run };
        IEnumerable<ImmutableVector> series = forward.Select(step => step.Observation);
        return Posterior.AreOneSeries(forward) && Posterior.Of(forward[0].Model, series, usual).Method == SmoothingMethod.Windows;
    }

    private static WindowPosterior ByWindows(FilterStep[] forward) => new(
        new(forward[0].Model, Array.ConvertAll(forward, step => step.Observation)),
        FilterOptions.Default with { Run = forward[0].Options.Deferred().Run });

    private static FilterStep[] Refiltered(FilterStep[] forward, double factor)
    {
        FilterOptions options = forward[0].Options;
        FilterOptions other = options.Deferred() with
        {
            MaxComponents = (int)Math.Min(options.MaxComponents * factor, Limits.KeptComponents),
            NegligibleCost = options.NegligibleCost / (factor * factor),
        };
        return [.. Sequence.Scan(forward, forward[0].Before, (state, step) => step.Repeated(state, other), step => step.State)];
    }

    /// <summary>
    /// Every step's product of the two scans sums to the likelihood of the whole series. One that is off the median by δ has
    /// misplaced that much of the posterior, which is as a move of δ deviations if that is small, and of √(2δ) if it is large.
    /// </summary>
    private static double Discord(IReadOnlyList<SmoothedStep> steps)
    {
        double[] totals = [.. steps.Select(step => ((ProductLaw)step.Law).LogTotal)];
        double usual = Robust.Median(totals);
        return Math.Sqrt(totals.Select(total => Math.Abs(total - usual)).Average(gap => Math.Min(gap * gap, 2 * gap)));
    }

    /// <summary>In the deviations of the first.</summary>
    private static double Apart(IReadOnlyList<IStateEstimate> judges, IReadOnlyList<IStateEstimate> others)
    {
        static Sheet Rows(IReadOnlyList<IStateEstimate> steps, Func<IStateEstimate, ImmutableVector> row)
        {
            Sheet sheet = new(steps.Count, steps[0].Mean.Count);
            for (int index = 0; index < steps.Count; index++)
            {
                row(steps[index]).AsSpan().CopyTo(sheet[index]);
            }

            return sheet;
        }

        Sheet variances = Rows(judges, step => step.Covariance.DiagonalEntries());
        return Deviations.Apart(Rows(judges, step => step.Mean), Rows(others, step => step.Mean), variances);
    }
}

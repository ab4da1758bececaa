namespace Gmr.Functional;

/// <summary>Smoothers over a filter's own steps, whatever made them: timed readings, clutter, or a model for each sensor.</summary>
public static class StepSmoothing
{
    /// <summary>The state at each of these consecutive steps, given them all. For a whole series it is the model's own answer.</summary>
    /// <exception cref="GmrException">The steps are not consecutive, or an observation's noise is singular.</exception>
    public static SmoothedSeries Smooth(this IEnumerable<FilterStep> steps) => new(Posterior.Of([.. steps]));

    /// <summary>
    /// The fixed-lag smoother: a lazy step for each of the filter's, given the observations up to <paramref name="lag"/> after it, or up
    /// to the last. Each comes as soon as that observation has. An endless series takes constant memory, and time in proportion to the lag.
    /// </summary>
    /// <exception cref="GmrException">The lag is negative; or, while enumerating, as <see cref="Smooth"/>.</exception>
    public static IEnumerable<SmoothedStep> SmoothWithLag(this IEnumerable<FilterStep> steps, int lag)
    {
        RequireLag(lag);

        // The state is the steps that still wait for later ones. Null marks the end, which answers them all.
        IEnumerable<FilterStep?> arrivals = Enumerable.Append<FilterStep?>(steps, null);
        return Sequence
            .Scan(arrivals, Array.Empty<FilterStep>(), (waiting, arrival) => Admit(waiting, arrival, lag), outcome => outcome.Waiting)
            .SelectMany(outcome => outcome.Answered);
    }

    /// <summary>
    /// About how far the means of these consecutive steps, or of <see cref="SmoothWithLag"/> over them, lie from the exact ones, as a
    /// root mean square in their standard deviations. A stream cannot use windows, and in a seasonal model can be far off.
    /// </summary>
    /// <exception cref="GmrException">The lag is negative; or, with a lag, as <see cref="Smooth"/>.</exception>
    public static double EstimateError(this IEnumerable<FilterStep> steps, int lag = 0)
    {
        RequireLag(lag);
        FilterStep[] forward = [.. steps];
        return forward.Length == 0 ? 0 : SmoothingError.OfStream(forward, lag);
    }

    /// <summary>The first of some steps, given them all.</summary>
    internal static SmoothedStep First(FilterStep[] window) => Smoothing.Combine(window[0], Smoothing.Backward(window).Last());

    private static (FilterStep[] Waiting, SmoothedStep[] Answered) Admit(FilterStep[] waiting, FilterStep? arrival, int lag)
    {
        if (arrival is null)
        {
            return ([], Smoothing.Zip(waiting, RunOptions.Default));
        }

        FilterStep[] window = [.. waiting, arrival];
        return window.Length <= lag ? (window, []) : (window[1..], [First(window)]);
    }

    private static void RequireLag(int lag)
    {
        if (lag < 0)
        {
            throw new GmrException("lag", $"must be zero or more, not {lag}");
        }
    }
}

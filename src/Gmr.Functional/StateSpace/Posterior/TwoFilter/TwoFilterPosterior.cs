namespace Gmr.Functional;

/// <summary>The posterior as the forward scan times a backward one. Its likelihood and its ending need only the first.</summary>
/// <param name="scan">The forward scan, which is run when it is first needed.</param>
/// <param name="options">What the scans keep, and how they run.</param>
internal sealed class TwoFilterPosterior(IEnumerable<FilterStep> scan, FilterOptions options) : Posterior
{
    private const double ForwardShare = 0.35;

    private FilterStep[]? kept = scan as FilterStep[];
    private double? error;

    public override SmoothingMethod Method => SmoothingMethod.TwoFilter;

    public override double LogLikelihood => Last?.State.LogLikelihood ?? 0;

    public override FilterState Ending => Last?.State ?? Start ?? throw new GmrException("the series", "has no steps");

    public override SmoothedStep[] Steps => field ??= Smoothing.Zip(Forward(), options.Run.Part(ForwardShare, 1));

    public override double Error => error ??= Steps.Length == 0 ? 0 : SmoothingError.OfTwoFilters(Steps, options);

    /// <summary>The ending of a series without steps.</summary>
    private FilterState? Start { get; init; }

    /// <summary>The observations, which may know their number.</summary>
    private IEnumerable<object> Series { get; init; } = [];

    /// <summary>Unless the steps are kept anyway, this takes constant memory.</summary>
    private FilterStep? Last => (kept ?? Filtering.WithProgress(scan, Series, options.Run)).LastOrDefault();

    public static TwoFilterPosterior Over(StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions options) =>
        new(model.Filter(series, options), options) { Start = model.Start(), Series = series };

    /// <summary>The last state is drawn from the filter, and each earlier one from the filter given the one after it.</summary>
    public override PosteriorPath[] Draw(int count, int seed, CancellationToken cancellation)
    {
        FilterStep[] forward = Forward();
        int size = forward.Length == 0 ? 0 : forward[0].Model.StateDimension;
        PathDraft[] paths = PathDraft.Many(count, forward.Length, size);
        Random random = new(seed);
        Sampler last = new(forward[^1].Filtered.Packed);
        foreach (PathDraft path in paths)
        {
            (int component, double[] point) = last.Draw(random);
            point.CopyTo(path.StateAt(forward.Length - 1));
            path.Regimes[^1] = forward[^1].State.Labels?[component] ?? 0;
        }

        double[] beforeFirst = new double[size];
        for (int index = forward.Length - 1; index >= 0; index--)
        {
            cancellation.ThrowIfCancellationRequested();
            StepReversal reversal = new(forward[index]);
            foreach (PathDraft path in paths)
            {
                Span<double> earlier = index > 0 ? path.StateAt(index - 1) : beforeFirst;
                Origin drawn = reversal.Draw(path.StateAt(index), path.Regimes[index], random, earlier);
                path.Shocks[index] = drawn.Shock;
                if (index > 0)
                {
                    path.Regimes[index - 1] = drawn.Regime;
                }
            }
        }

        (StateSpaceModel, StepTime)[] places = Array.ConvertAll(forward, step => (step.Model, step.At));
        return Array.ConvertAll(paths, path => new PosteriorPath(places, path));
    }

    private FilterStep[] Forward() => kept ??= [.. Filtering.WithProgress(scan, Series, options.Run.Part(0, ForwardShare))];
}

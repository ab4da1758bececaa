using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// The posterior of a whole series, by the method of <see cref="FilterOptions.Smoother"/>. The two-filter smoother is
/// p(xₙ | y₁..N) ∝ p(xₙ | y₁..ₙ) p(yₙ₊₁..N | xₙ): the forward scan zipped with a backward one.
/// Unlike the filter, a smoother needs every covariance of the observation noise to be positive definite.
/// </summary>
public static class Smoothing
{
    /// <summary>The state at every step, given the whole series. NaN marks a missing value.</summary>
    /// <exception cref="GmrException">An observation is misshapen, infinite or impossible, or its noise is singular.</exception>
    public static SmoothedSeries Smooth(this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null) =>
        new(Posterior.Of(model, (ImmutableVector[])[.. series], options ?? FilterOptions.Default));

    /// <inheritdoc cref="Smooth(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static SmoothedSeries Smooth(this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null) =>
        model.Smooth(Filtering.Vectors(series), options);

    /// <summary>The state after a whole series, to forecast or filter on from. It is the last step of the same posterior.</summary>
    /// <exception cref="GmrException">An observation is misshapen, infinite or impossible.</exception>
    public static FilterState StateAfter(this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null) =>
        Posterior.Of(model, series, options ?? FilterOptions.Default).Ending;

    /// <summary>The method that a model gets. Windows give way to two filters on a very short series, or where those are closer.</summary>
    /// <exception cref="GmrException">Windows are asked for, and cannot serve the model.</exception>
    public static SmoothingMethod Smoother(this StateSpaceModel model, FilterOptions? options = null) =>
        Posterior.MethodFor(model, options ?? FilterOptions.Default);

    /// <summary>
    /// The backward scan over consecutive steps of a filter, lazily and last step first. It uses each step's own model
    /// and options. The latest few steps of a stream will do.
    /// </summary>
    /// <exception cref="GmrException">
    /// While enumerating, if the steps are not consecutive or an observation's noise is singular.
    /// </exception>
    public static IEnumerable<BackwardStep> Backward(IReadOnlyList<FilterStep> forward) => Sequence.Scan(
        Enumerable.Range(0, forward.Count).Reverse(), (BackwardStep?)null, (after, index) => StepBack(forward, index, after), step => step);

    /// <summary>The product of the two scans at one step.</summary>
    /// <exception cref="GmrException">They are of different steps.</exception>
    public static SmoothedStep Combine(FilterStep forward, BackwardStep backward) =>
        forward.Index == backward.Index && forward.Model.StateDimension == backward.Centre.Count
            ? new(new ProductLaw(forward, backward))
            : throw new GmrException($"step {forward.Index + 1}",
                $"cannot be combined with step {backward.Index + 1} of this backward scan, which runs last step first");

    /// <summary><see cref="Smooth(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>, with failure as a value.</summary>
    public static Fin<SmoothedSeries> TrySmooth(
        this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null) =>
        Attempt.Run(() => model.Smooth(series, options));

    /// <inheritdoc cref="TrySmooth(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static Fin<SmoothedSeries> TrySmooth(this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null) =>
        Attempt.Run(() => model.Smooth(series, options));

    /// <summary>The forward scan zipped with the backward one.</summary>
    internal static SmoothedStep[] Zip(FilterStep[] forward, RunOptions run)
    {
        IEnumerable<BackwardStep> backward = Filtering.WithProgress(Backward(forward), forward, run);
        SmoothedStep[] steps = Pipeline.Map(backward, step => Combine(forward[step.Index - forward[0].Index], step), run.Threads);
        Array.Reverse(steps);
        return steps;
    }

    /// <exception cref="GmrException">The later step does not go on from the earlier one.</exception>
    internal static void RequireConsecutive(FilterStep earlier, FilterStep later)
    {
        if (later.Before != earlier.State)
        {
            throw new GmrException($"step {later.Index + 1}", "does not go on from the filter step listed before it");
        }
    }

    private static BackwardStep StepBack(IReadOnlyList<FilterStep> forward, int index, BackwardStep? after)
    {
        forward[index].Options.Run.Cancellation.ThrowIfCancellationRequested();
        if (after is null)
        {
            return BackwardStep.AtEnd(forward[index]);
        }

        RequireConsecutive(forward[index], forward[index + 1]);
        return BackwardFilter.Step(after, forward[index + 1], forward[index]);
    }
}

using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// The two-filter smoother, p(xₙ | y₁..N) ∝ p(xₙ | y₁..ₙ) p(yₙ₊₁..N | xₙ): the forward scan zipped with a backward one.
/// Unlike the filter, it needs every covariance of the observation noise to be positive definite.
/// Above six coordinates, a linear model's terms are taken over windows of its noise instead, which is quicker and closer.
/// </summary>
public static class Smoothing
{
    private const double ForwardShare = 0.35;

    /// <summary>The state at every step, given the whole series. NaN marks a missing value.</summary>
    /// <exception cref="GmrException">An observation is misshapen, infinite or impossible, or its noise is singular.</exception>
    public static SmoothedSeries Smooth(this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null)
    {
        ImmutableVector[] observations = [.. series];
        options ??= FilterOptions.Default;
        if (WideSmoother.Suits(model, observations, options) is WideModel wide)
        {
            return WideSmoother.Smooth(wide, options);
        }

        SmoothedStep[] steps = TwoFilters(model, observations, options);
        double logLikelihood = steps.Length == 0 ? 0 : steps[^1].Forward.State.LogLikelihood;
        return new(steps, options, logLikelihood, () => SmoothingError.Of(steps, options, other => TwoFilters(model, observations, other)));
    }

    /// <inheritdoc cref="Smooth(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static SmoothedSeries Smooth(this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null) =>
        model.Smooth(Filtering.Vectors(series), options);

    /// <summary>
    /// The backward scan over consecutive steps of a filter, lazily and last step first. It uses each step's own model
    /// and options. The latest few steps of a stream will do, which makes a fixed-lag smoother.
    /// </summary>
    /// <exception cref="GmrException">While enumerating, if the steps are not consecutive or an observation's noise is singular.</exception>
    public static IEnumerable<BackwardStep> Backward(IReadOnlyList<FilterStep> forward)
    {
        BackwardStep? step = null;
        for (int index = forward.Count - 1; index >= 0; index--)
        {
            forward[index].Options.Run.Cancellation.ThrowIfCancellationRequested();
            yield return step = step is null ? BackwardFilter.Start(forward[index])
                : forward[index + 1].Before == forward[index].State ? BackwardFilter.Step(step, forward[index + 1], forward[index])
                : throw new GmrException($"step {forward[index + 1].Index + 1}", "does not go on from the filter step listed before it");
        }
    }

    /// <summary>The product of the two scans at one step.</summary>
    /// <exception cref="GmrException">They are of different steps.</exception>
    public static SmoothedStep Combine(FilterStep forward, BackwardStep backward) =>
        forward.Index == backward.Index && forward.Model.StateDimension == backward.Terms.Dimension
            ? new(new ProductLaw(forward, backward))
            : throw new GmrException($"step {forward.Index + 1}", $"cannot be combined with step {backward.Index + 1} of this backward scan, which runs last step first");

    /// <summary><see cref="Smooth(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>, with failure as a value.</summary>
    public static Fin<SmoothedSeries> TrySmooth(this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null) =>
        Attempt.Run(() => model.Smooth(series, options));

    /// <inheritdoc cref="TrySmooth(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static Fin<SmoothedSeries> TrySmooth(this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null) =>
        Attempt.Run(() => model.Smooth(series, options));

    private static SmoothedStep[] TwoFilters(StateSpaceModel model, ImmutableVector[] series, FilterOptions options)
    {
        RunOptions run = options.Run;
        FilterStep[] forward = [.. Filtering.WithProgress(model.Filter(series, options), series, run.Part(0, ForwardShare))];
        IEnumerable<BackwardStep> backward = Filtering.WithProgress(Backward(forward), forward, run.Part(ForwardShare, 1));
        SmoothedStep[] steps = Pipeline.Map(backward, step => Combine(forward[step.Index], step), run.Threads);
        Array.Reverse(steps);
        return steps;
    }
}

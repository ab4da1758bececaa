namespace Gmr.Functional;

/// <summary>All that is known of a series given the whole of it. Every call that answers for a whole series asks one of these.</summary>
internal abstract class Posterior
{
    /// <summary>Up to so many coordinates for each observed value, later readings soon settle what a filter has to merge.</summary>
    private const int Narrow = 3;

    /// <summary>Windows that err by less than this, in deviations, leave the two filters nothing worth gaining.</summary>
    private const double Close = 0.03;

    /// <summary>The two filters, under the default options, cost about so many passes of one Gaussian.</summary>
    private const double TwoFilterPasses = 1500;

    /// <summary>An error beyond this is no worse.</summary>
    private const double Hopeless = 3;

    public abstract SmoothingMethod Method { get; }

    public abstract double LogLikelihood { get; }

    /// <summary>The state after the last step.</summary>
    /// <exception cref="GmrException">There are no steps and no model.</exception>
    public abstract FilterState Ending { get; }

    /// <summary>The marginals, with the probabilities of the events.</summary>
    public abstract SmoothedStep[] Steps { get; }

    /// <summary>About how far their means lie from the exact ones, in their deviations.</summary>
    public abstract double Error { get; }

    /// <summary>The only place in which the method is chosen.</summary>
    /// <exception cref="GmrException">Windows were asked for, and cannot serve the model.</exception>
    public static Posterior Of(StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions options)
    {
        if (MethodFor(model, options) == SmoothingMethod.TwoFilter)
        {
            return TwoFilterPosterior.Over(model, series, options);
        }

        return OfWide(model, [.. series], options);
    }

    /// <summary>The same as for the steps' model and series, if that is all there is to them.</summary>
    /// <exception cref="GmrException">The steps are not consecutive, or windows were asked for and cannot serve them.</exception>
    public static Posterior Of(FilterStep[] steps)
    {
        for (int index = 1; index < steps.Length; index++)
        {
            Smoothing.RequireConsecutive(steps[index - 1], steps[index]);
        }

        FilterOptions options = steps.Length == 0 ? FilterOptions.Default : steps[0].Options;
        bool isForWindows = AreOneSeries(steps) && MethodFor(steps[0].Model, options) == SmoothingMethod.Windows;
        if (!isForWindows && steps.Length > 0 && options.Smoother == SmoothingMethod.Windows)
        {
            throw new GmrException("smoother", "windows need a whole series from one model's start, without clutter");
        }

        return isForWindows
            ? OfWide(steps[0].Model, Array.ConvertAll(steps, step => step.Observation), options)
            : new TwoFilterPosterior(steps, options);
    }

    /// <exception cref="GmrException">Windows were asked for, and cannot serve the model.</exception>
    public static SmoothingMethod MethodFor(StateSpaceModel model, FilterOptions options)
    {
        if (options.Smoother == SmoothingMethod.Auto)
        {
            bool isWide = model.StateDimension > Narrow * model.ObservationDimension;
            return isWide && WideModel.Obstacle(model) is null ? SmoothingMethod.Windows : SmoothingMethod.TwoFilter;
        }

        return options.Smoother == SmoothingMethod.Windows && WideModel.Obstacle(model) is string obstacle
            ? throw new GmrException("smoother", $"windows cannot serve this model, since {obstacle}; the two filters can")
            : options.Smoother;
    }

    public static bool AreOneSeries(FilterStep[] steps) => steps is [FilterStep first, ..] && first.Before == first.Model.Start()
        && Array.TrueForAll(steps, step => step.Sweep is null && (ReferenceEquals(step.Model, first.Model) || step.Model == first.Model));

    /// <exception cref="GmrException">The count is negative or too large, or there are no steps.</exception>
    public abstract PosteriorPath[] Draw(int count, int seed, CancellationToken cancellation);

    /// <summary>
    /// Windows, unless no method was asked for and two filters do better. That is judged under the default options, so that the
    /// caller's do not choose the method.
    /// </summary>
    private static Posterior OfWide(StateSpaceModel model, ImmutableVector[] series, FilterOptions options)
    {
        bool isAsked = options.Smoother == SmoothingMethod.Windows;
        double paths = Math.Pow(model.SystemNoise.Count * model.ObservationNoise.Count, series.Length);
        if (series.Length == 0 || (!isAsked && paths > 1 && paths <= Limits.KeptComponents))
        {
            // The filters can hold every path of so short a series, and are then exact.
            return TwoFilterPosterior.Over(model, series, options with { MaxComponents = Limits.KeptComponents, NegligibleCost = 0 });
        }

        WindowPosterior windows = new(new(model, series), options);
        FilterOptions usual = FilterOptions.Default with { Run = options.Run.Silent() };
        double error = isAsked ? 0 : (windows.Terms == usual.MaxComponents ? windows : new(new(model, series), usual)).Error;

        // The worse the windows, the more the filters may cost. Both errors are rough, so it takes a clear gain to change.
        double work = Budget.Pass(series.Length, model.StateDimension) * TwoFilterPasses;
        if (error <= Close || work > Budget.Work * Math.Min(error, Hopeless) / Close)
        {
            return windows;
        }

        TwoFilterPosterior filters = TwoFilterPosterior.Over(model, series, usual);
        bool isUsual = options with { Run = usual.Run } == usual;
        return filters.Error >= error / 2 ? windows : isUsual ? filters : TwoFilterPosterior.Over(model, series, options);
    }
}

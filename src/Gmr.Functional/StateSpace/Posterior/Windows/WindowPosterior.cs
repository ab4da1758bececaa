namespace Gmr.Functional;

/// <summary>
/// The posterior of a wide linear model. A filter must merge an early event away long before a later season could confirm it, and
/// pays for the whole state in every term. Here the terms are over a few draws of the noises, and all see the whole series.
/// Where those windows leave doubt, a sampler over the events checks and corrects them.
/// </summary>
internal sealed class WindowPosterior : Posterior
{
    /// <summary>The rounds that find the events keep few terms, and only the last keep all that were asked for.</summary>
    private const int RoughTerms = 6, RoughRounds = 20, FineRounds = 3;

    /// <summary>The move, in deviations, at which the rough rounds end.</summary>
    private const double RoughTolerance = 0.05;

    private readonly WideModel model;
    private readonly FilterOptions options;
    private readonly Propagation propagation;
    private readonly Lazy<(WindowLaws Laws, double Error)> corrected;

    /// <exception cref="GmrException">An observation is misshapen or infinite, or the numbers overflow.</exception>
    public WindowPosterior(WideModel model, FilterOptions options)
    {
        this.model = model;
        this.options = options;

        // A window drops its negligible terms anyway, and gains little from more than the usual number.
        int most = Terms = Math.Min(options.MaxComponents, options.NegligibleCost > 0 ? FilterOptions.Default.MaxComponents : int.MaxValue);
        propagation = new(model, most, options.Run.Silent());
        propagation.Settle(Math.Min(most, RoughTerms), RoughTolerance, RoughRounds, options.Run.Part(0, 0.4));
        propagation.Settle(most, Math.Min(0.4 / most, RoughTolerance), FineRounds, options.Run.Part(0.4, 0.7));
        double logLikelihood = propagation.LogLikelihood(most);
        LogLikelihood = double.IsFinite(logLikelihood) ? logLikelihood : throw WeighedTerms.Overflow(model.Series.Length - 1);
        corrected = new(() =>
        {
            double error = Correction.Apply(propagation, most, options.Run.Part(0.7, 1));
            return (new(model, propagation, options, most), error);
        });
    }

    /// <summary>How many a window keeps.</summary>
    public int Terms { get; }

    public override SmoothingMethod Method => SmoothingMethod.Windows;

    public override double LogLikelihood { get; }

    public override FilterState Ending =>
        FilterState.From(corrected.Value.Laws.StepAt(model.Series.Length - 1).Mixture, model.Series.Length, LogLikelihood);

    public override SmoothedStep[] Steps => [.. Enumerable.Range(0, model.Series.Length).Select(corrected.Value.Laws.StepAt)];

    public override double Error => corrected.Value.Error;

    /// <summary>One step as the windows alone have it, which is enough to judge a filter by.</summary>
    public SmoothedStep RoughStepAt(int index) => new WindowLaws(model, propagation, options, Terms).StepAt(index);

    /// <summary>The events come from the sampler. Given them the model is Gaussian, and its chain draws the states.</summary>
    public override PosteriorPath[] Draw(int count, int seed, CancellationToken cancellation)
    {
        (int steps, int size) = (model.Series.Length, model.Model.StateDimension);
        PathDraft[] paths = PathDraft.Many(count, steps, size);
        _ = corrected.Value;
        Random random = new(seed);
        RunOptions run = new() { Cancellation = cancellation };
        Windows windows = propagation.Windows;
        int[][] histories = Stretch.DrawHistories(propagation, count, random, run);
        GaussianChain chain = new(model.Links());
        Slots slots = new(steps, windows.Slots.PerStep, 0, 0);
        propagation.Chain.Means.All.CopyTo(chain.Means.All);
        foreach ((PathDraft path, int[] choices) in Enumerable.Zip(paths, histories))
        {
            for (int number = 0; number < choices.Length; number++)
            {
                NoiseDraw draw = windows.DrawAt(number);
                draw.Choices.Means[choices[number]].CopyTo(slots.Means, draw.First);
                draw.Choices.Variances[choices[number]].CopyTo(slots.Variances, draw.First);
            }

            chain.Retreat(slots, run);
            chain.AdvanceMeans(slots, random);
            for (int step = 0; step < steps; step++)
            {
                chain.Means[step + 1][..size].CopyTo(path.StateAt(step));
                path.Shocks[step] = windows.NumberOf(model.System, step) is int number
                    ? choices[number]
                    : Sampler.Pick(model.System.Weights, random);
            }
        }

        (StateSpaceModel, StepTime)[] places = [.. Enumerable.Range(0, steps).Select(step => (model.Model, StepTime.Discrete(step)))];
        return Array.ConvertAll(paths, path => new PosteriorPath(places, path));
    }
}

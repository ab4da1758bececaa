using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// The Gaussian-sum filter: a scan of <see cref="Step"/> over the observations. NaN marks a missing value, in part
/// or in whole. With Gaussian noise there is one component and nothing to reduce, and this is the Kalman filter.
/// </summary>
public static class Filtering
{
    /// <summary>The state before any observation.</summary>
    public static FilterState Start(this StateSpaceModel model) => FilterState.Before(model.Initial);

    /// <summary>Predicts, takes in one observation, and reduces. In one dimension the observation is a double.</summary>
    /// <exception cref="GmrException">The observation is misshapen, infinite or impossible under the model.</exception>
    public static FilterStep Step(
        this StateSpaceModel model, FilterState state, ImmutableVector observation, FilterOptions? options = null) =>
        Advance(model, state, null, observation, options ?? FilterOptions.Default);

    /// <summary>
    /// A lazy step for each observation, from the model's initial state or from a saved one. An endless series takes constant
    /// memory.
    /// </summary>
    /// <exception cref="GmrException">While enumerating, as <see cref="Step"/>.</exception>
    public static IEnumerable<FilterStep> Filter(
        this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null, FilterState? from = null) =>
        Sequence.Scan(
            series, from ?? model.Start(), (state, observation) => model.Step(state, observation, options), step => step.State);

    /// <inheritdoc cref="Filter(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?, FilterState?)"/>
    public static IEnumerable<FilterStep> Filter(
        this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null, FilterState? from = null) =>
        model.Filter(Vectors(series), options, from);

    /// <summary>
    /// The log-density of a whole series under the model, from the posterior that a smoother would use. Under
    /// <see cref="SmoothingMethod.TwoFilter"/> it is the filter's, in constant memory, which suits an optimiser of your own.
    /// </summary>
    /// <exception cref="GmrException">As <see cref="Step"/>.</exception>
    public static double LogLikelihood(
        this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null) =>
        Posterior.Of(model, series, options ?? FilterOptions.Default).LogLikelihood;

    /// <inheritdoc cref="LogLikelihood(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static double LogLikelihood(this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null) =>
        model.LogLikelihood(Vectors(series), options);

    /// <summary><see cref="Step"/>, with failure as a value. The state is unharmed, so a stream can go on from it.</summary>
    public static Fin<FilterStep> TryStep(
        this StateSpaceModel model, FilterState state, ImmutableVector observation, FilterOptions? options = null) =>
        Attempt.Run(() => model.Step(state, observation, options));

    /// <summary>Every step of a finite series, with failure as a value.</summary>
    public static Fin<IReadOnlyList<FilterStep>> TryFilter(
        this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null, FilterState? from = null) =>
        Attempt.Run<IReadOnlyList<FilterStep>>(
            () => new ValueList<FilterStep>([.. WithProgress(model.Filter(series, options, from), series, options?.Run)]));

    /// <inheritdoc cref="TryFilter(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?, FilterState?)"/>
    public static Fin<IReadOnlyList<FilterStep>> TryFilter(
        this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null, FilterState? from = null) =>
        model.TryFilter(Vectors(series), options, from);

    internal static IEnumerable<ImmutableVector> Vectors(IEnumerable<double> series) =>
        series.Select(value => (ImmutableVector)value);

    /// <summary>Reports the share of the steps that is done, if the series knows its length.</summary>
    internal static IEnumerable<TStep> WithProgress<TStep>(IEnumerable<TStep> steps, IEnumerable<object> series, RunOptions? run)
    {
        if (run?.Progress is null)
        {
            return steps;
        }

        bool isCounted = series.TryGetNonEnumeratedCount(out int count);
        return Reporting(steps, isCounted ? count : (series as IReadOnlyCollection<object>)?.Count ?? 0, run);
    }

    /// <summary>The one step that serves every model: predict, update, reduce.</summary>
    internal static FilterStep Advance(
        StateSpaceModel model, FilterState state, double? time, ImmutableVector observation, FilterOptions options)
    {
        options.Run.Cancellation.ThrowIfCancellationRequested();
        StepTime at = model.Steps.When(state.StepCount, state.Time, time);
        Prediction predicted = new(model, state, at, options);
        StepTerms updated = predicted.Update(observation);
        return Reduce(model, state, at, updated, observation, null, options);
    }

    /// <summary>Weighs the updated terms, tallies their origins, and reduces them to the next state.</summary>
    internal static FilterStep Reduce(
        StateSpaceModel model, FilterState state, StepTime at, StepTerms updated, ImmutableVector observation, Sweep? sweep,
        FilterOptions options)
    {
        WeighedTerms terms = Weigh(updated.Terms, observation, at.Index, options.Run.Engine);
        NoiseShares shares = NoiseShares.Of(model, terms.Shares, updated.Origins, sweep);
        double logLikelihood = sweep is null && IsMissing(observation) ? 0 : terms.LogTotal;
        (Packed reduced, int[]? regimes) = model.Regimes is null
            ? (StepTerms.Reduce(terms, updated.Terms, updated.IsInPieces, options, at.Index), null)
            : updated.ReduceByRegime(options, at.Index);
        FilterState after = new(at.Index + 1, state.LogLikelihood + logLikelihood, reduced)
        {
            Time = model.Rates is null ? null : at.Time,
            Labels = regimes,
        };
        ImmutableVector seen = sweep is null ? observation : Tracking.Likeliest(sweep, shares.Detections, observation);
        return new(model, options, state, seen, logLikelihood, shares, after) { Sweep = sweep };
    }

    internal static void RequireFit(StateSpaceModel model, Packed state, long index)
    {
        if (state.Dimension != model.StateDimension)
        {
            throw new GmrException($"step {index + 1}",
                $"the state has {Text.Count(state.Dimension, "coordinate")}, but the model's has {model.StateDimension}");
        }

        Limits.RequireRoom(
            "one step's terms", (long)state.Count * model.SystemNoise.Count * model.ObservationNoise.Count, model.StateDimension);
    }

    /// <exception cref="GmrException">No term can account for the observation, or their total overflows.</exception>
    internal static WeighedTerms Weigh(Packed updated, ImmutableVector observation, long index, Engine engine)
    {
        WeighedTerms terms = new(updated, engine);
        if (terms.LogTotal == double.NegativeInfinity)
        {
            throw new GmrException(
                $"step {index + 1}", $"the observation {observation} is impossible under the model: no noise component can account for it");
        }

        return double.IsFinite(terms.LogTotal) ? terms : throw WeighedTerms.Overflow(index);
    }

    private static IEnumerable<TStep> Reporting<TStep>(IEnumerable<TStep> steps, int count, RunOptions run)
    {
        int done = 0;
        foreach (TStep step in steps)
        {
            yield return step;
            if (++done < count && done % (1 + (count / 200)) == 0)
            {
                run.Reached((double)done / count);
            }
        }

        run.Reached(1);
    }

    internal static bool IsMissing(ImmutableVector observation) => !observation.AsSpan().ContainsAnyExcept(double.NaN);
}

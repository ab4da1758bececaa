using System.Runtime.CompilerServices;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>The filter's scan over live data: readings that arrive in their own time, and readings that may be bad.</summary>
public static class Streams
{
    /// <summary>A step for each observation as it arrives, from the model's initial state or from a saved one.</summary>
    /// <exception cref="GmrException">While enumerating, as <see cref="Filtering.Step"/>.</exception>
    public static IAsyncEnumerable<FilterStep> FilterAsync(
        this StateSpaceModel model, IAsyncEnumerable<ImmutableVector> series,
        FilterOptions? options = null, FilterState? from = null) =>
        Arriving(model, series, options ?? FilterOptions.Default, from ?? model.Start(), CancellationToken.None);

    /// <inheritdoc cref="FilterAsync(StateSpaceModel, IAsyncEnumerable{ImmutableVector}, FilterOptions?, FilterState?)"/>
    public static IAsyncEnumerable<FilterStep> FilterAsync(
        this StateSpaceModel model, IAsyncEnumerable<double> series, FilterOptions? options = null, FilterState? from = null) =>
        model.FilterAsync(series.Select(value => (ImmutableVector)value), options, from);

    /// <summary>
    /// A lazy step or error for each observation. A refused observation counts as missing, so the scan keeps time and goes on.
    /// It ends after an error that leaves no way on: one in reading the series, or a step that fails even as a missing one.
    /// </summary>
    public static IEnumerable<Fin<FilterStep>> TryFilterEach(
        this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null, FilterState? from = null)
    {
        FilterState state = from ?? model.Start();
        foreach (Fin<ImmutableVector> reading in Attempt.Each(series))
        {
            Fin<FilterStep> outcome = reading.Bind(observation => model.TryStep(state, observation, options));
            yield return outcome;

            Fin<FilterStep> taken = outcome.IsSucc ? outcome : model.TryStep(state, model.Steps.Nothing, options);
            if (taken.IsFail)
            {
                yield break;
            }

            state = ((FilterStep)taken).State;
        }
    }

    /// <inheritdoc cref="TryFilterEach(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?, FilterState?)"/>
    public static IEnumerable<Fin<FilterStep>> TryFilterEach(
        this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null, FilterState? from = null) =>
        model.TryFilterEach(Filtering.Vectors(series), options, from);

    private static async IAsyncEnumerable<FilterStep> Arriving(
        StateSpaceModel model, IAsyncEnumerable<ImmutableVector> series, FilterOptions options, FilterState state,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        // Either token must end the wait for a reading.
        using CancellationTokenSource either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, options.Run.Cancellation);
        await foreach (ImmutableVector observation in series.WithCancellation(either.Token).ConfigureAwait(false))
        {
            either.Token.ThrowIfCancellationRequested();
            FilterStep step = model.Step(state, observation, options);
            state = step.State;
            yield return step;
        }
    }
}

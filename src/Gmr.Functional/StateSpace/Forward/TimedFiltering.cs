using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// The filter and the smoother of a continuous model, over readings at any spacing. A state remembers its own time.
/// </summary>
public static class TimedFiltering
{
    /// <summary>Moves the state on to the reading's time, takes the reading in, and reduces.</summary>
    /// <exception cref="GmrException">
    /// The model has no rates, time runs backwards, or the observation is misshapen or impossible.
    /// </exception>
    public static FilterStep Step(this StateSpaceModel model, FilterState state, Reading reading, FilterOptions? options = null) =>
        Filtering.Advance(model, state, reading.Time, reading.Observation, options ?? FilterOptions.Default);

    /// <summary><see cref="Step"/>, with failure as a value. The state is unharmed, so a stream can go on from it.</summary>
    public static Fin<FilterStep> TryStep(
        this StateSpaceModel model, FilterState state, Reading reading, FilterOptions? options = null) =>
        Attempt.Run(() => model.Step(state, reading, options));

    /// <summary>A lazy step for each reading, from the model's initial state or from a saved one.</summary>
    /// <exception cref="GmrException">While enumerating, as <see cref="Step"/>.</exception>
    public static IEnumerable<FilterStep> Filter(
        this StateSpaceModel model, IEnumerable<Reading> readings, FilterOptions? options = null, FilterState? from = null) =>
        Sequence.Scan(readings, from ?? model.Start(), (state, reading) => model.Step(state, reading, options), step => step.State);

    /// <summary>The state at every reading, given them all.</summary>
    /// <exception cref="GmrException">As <see cref="Step"/>, or an observation's noise is singular.</exception>
    public static SmoothedSeries Smooth(this StateSpaceModel model, IEnumerable<Reading> readings, FilterOptions? options = null) =>
        model.Filter(readings, options).Smooth();
}

namespace Gmr.Functional;

/// <summary>What a model says of observations that have not been made.</summary>
public static class Forecasting
{
    /// <summary>
    /// The distribution of the observation without its noise, Hx + d or h(x) + d, for a state at the step with this index.
    /// Under a family it is that of the mean count.
    /// </summary>
    /// <exception cref="GmrException">
    /// The state is of another dimension, the model ends before that step, or its regimes differ in their sensors.
    /// </exception>
    public static Mixture Signal(this StateSpaceModel model, Mixture state, long index)
    {
        const string Ambiguous = "the regimes have different sensors, so a bare mixture has no one signal; read a step's Signal";
        return model.Regimes is null || HasOneSensor(model)
            ? Signals.Of(model, state, null, model.Steps.When(index))
            : throw new GmrException($"step {index + 1}", Ambiguous);
    }

    /// <summary>The steps after a filter's state, lazily. They allow for shifts, outliers and changes of regime to come.</summary>
    /// <exception cref="GmrException">The horizon is negative; or, while enumerating, the model ends before it.</exception>
    public static IEnumerable<ForecastStep> Forecast(
        this StateSpaceModel model, FilterState state, int horizon, FilterOptions? options = null) => horizon >= 0
        ? model.Filter(Enumerable.Repeat(model.Steps.Nothing, horizon), options, state).Select(Foreseen)
        : throw new GmrException("horizon", $"must be zero or more, not {horizon}");

    /// <summary>A continuous model's forecast at each of these times, lazily.</summary>
    /// <exception cref="GmrException">While enumerating, if the model has no rates or time runs backwards.</exception>
    public static IEnumerable<ForecastStep> ForecastAt(
        this StateSpaceModel model, FilterState state, IEnumerable<double> times, FilterOptions? options = null) =>
        model.Filter(times.Select(time => new Reading(time, model.Steps.Nothing)), options, state).Select(Foreseen);

    internal static bool HasOneSensor(StateSpaceModel model) => model.Branches.All(regime =>
        regime.Sensor == model.Sensor && regime.Family?.Trials == model.Family?.Trials && regime.Observation == model.Observation
            && regime.ObservationOffset == model.ObservationOffset);

    private static ForecastStep Foreseen(FilterStep step)
    {
        Mixture observed = Signals.Of(step.Model, step.Filtered, step.State.Labels, step.At, noisy: true);
        return new(step.Index, step.Filtered, observed) { Time = step.Time, RegimeProbabilities = step.RegimeProbabilities };
    }
}

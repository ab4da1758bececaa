using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>What a model says of observations that have not been made.</summary>
public static class Forecasting
{
    /// <summary>The distribution of Hx + d, the observation without its noise, for a state at the step with this index.</summary>
    /// <exception cref="GmrException">The state is of another dimension, or the model ends before that step.</exception>
    public static Mixture Signal(this StateSpaceModel model, Mixture state, long index) =>
        state.Affine(model.Observation.At(index, "H"), ImmutableVector.Create(model.ObservationOffset.At(index, "observationOffset").AsSpan()));

    /// <summary>The steps after a filter's state, lazily. They allow for shifts and outliers to come.</summary>
    /// <exception cref="GmrException">The horizon is negative; or, while enumerating, the model ends before it.</exception>
    public static IEnumerable<ForecastStep> Forecast(this StateSpaceModel model, FilterState state, int horizon, FilterOptions? options = null)
    {
        ImmutableVector missing = Enumerable.Repeat(double.NaN, model.ObservationDimension).ToArray();
        return horizon >= 0
            ? model.Filter(Enumerable.Repeat(missing, horizon), options, state).Select(step => new ForecastStep(step.Index, step.Filtered, Observed(model, step)))
            : throw new GmrException("horizon", $"must be zero or more, not {horizon}");
    }

    private static Mixture Observed(StateSpaceModel model, FilterStep step)
    {
        ImmutableMatrix identity = ImmutableMatrix.Identity(model.ObservationDimension);
        return new(new Dynamics(identity, identity, default, model.Steps.ObservationNoiseAt(step.Index)).Predict(model.Signal(step.Filtered, step.Index).Packed));
    }
}

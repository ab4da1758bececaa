using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The sizes of events under any model, as differences of observations. Where regimes differ in a noise, it has no events of
/// its own.
/// </summary>
internal static class EventSizes
{
    public static bool HasOutliers(StateSpaceModel model) =>
        Forecasting.HasOneSensor(model) && model.Branches.All(regime => regime.ObservationNoise == model.ObservationNoise);

    public static bool HasShifts(StateSpaceModel model) => Forecasting.HasOneSensor(model) && model.Branches.All(regime =>
        regime.SystemNoise == model.SystemNoise && regime.NoiseGain == model.NoiseGain && regime.StateOffset == model.StateOffset
        && regime.Transition == model.Transition && regime.Motion == model.Motion && regime.Rates == model.Rates);

    /// <summary>The same difference, with its angles the short way round.</summary>
    public static double[] Wrapped(StateSpaceModel model, double[] difference)
    {
        foreach (int row in model.Sensor?.AngleRows ?? [])
        {
            difference[row] = Curve.Wrap(difference[row]);
        }

        return difference;
    }

    /// <summary>The signal at a step's mean, less that where the earlier mean would have gone with the usual noise.</summary>
    public static double[] Jump(SmoothedStep step, ImmutableVector before, int usual)
    {
        StateSpaceModel model = step.Model;
        StepTime at = step.Forward.At;
        Dynamics dynamics = model.Steps.DynamicsAt(at);
        ImmutableVector expected =
            (dynamics.Matrix * (model.Motion?.Apply(before, at) ?? before)) + ImmutableVector.Create(dynamics.Shocks.Mean(usual));
        StateFunction sensor = model.Sensor ?? model.Observation;
        return Wrapped(model, (sensor.Apply(step.Mean, at) - sensor.Apply(expected, at)).ToArray());
    }
}

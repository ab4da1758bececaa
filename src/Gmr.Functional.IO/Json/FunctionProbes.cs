using MathNet.Numerics.Statistics;

namespace Gmr.Functional.IO;

/// <summary>
/// Tells one function of the caller's own from another by its values at a filter's last step, at points about the state.
/// A digest would not do, since another processor may round them differently. Saved files depend on these points for good.
/// </summary>
internal static class FunctionProbes
{
    public const string Key = "functionValues";

    /// <summary>Each reaches twice as far as the one before, from one standard deviation.</summary>
    private const int Points = 8;

    /// <summary>Its multiples fall on no round number, and in no two coordinates alike.</summary>
    private const double Golden = 0.6180339887498949;

    /// <summary>Rounding, as shares of how far a value lies from the usual one, and of its size.</summary>
    private const double OfSpread = 1e-6, OfSize = 1e-12;

    /// <summary>For each output of each such function, its value at every point; NaN where it has none.</summary>
    public static double[] Of(StateSpaceModel model, FilterState state)
    {
        long index = Math.Max(state.StepCount - 1, 0);
        StepTime at = model.Rates is null ? new(index, index + 1, 1) : new(index, state.Time ?? 0, Golden);
        return
        [
            .. (model.Regimes?.Models ?? [model]).SelectMany(regime => Enumerable.Concat(
                Values(regime.Motion, model.StateDimension, state, at), Values(regime.Sensor, model.ObservationDimension, state, at))),
        ];
    }

    /// <summary>A point where either has no value is no evidence: the data that a function looked up may be gone by now.</summary>
    public static bool Agree(IReadOnlyList<double> saved, double[] present) =>
        saved.Count == present.Length && Enumerable.Zip(saved.Chunk(Points), present.Chunk(Points), OutputAgrees).All(agrees => agrees);

    private static bool OutputAgrees(double[] saved, double[] present)
    {
        double usual = saved.Where(double.IsFinite).Median();
        double spread = saved.Where(double.IsFinite).Select(value => Math.Abs(value - usual)).Median();
        double Slack(double value) => (OfSpread * (spread + Math.Abs(value - usual))) + (OfSize * Math.Abs(value));
        return !Enumerable.Range(0, Points).Any(point => Math.Abs(saved[point] - present[point]) > Slack(saved[point]));
    }

    private static bool IsOwn(StateFunction? function) => function is SensorGroup group
        ? group.Sensors.Any(IsOwn)
        : function is not (null or LinearFunction) && FunctionJson.Describe(function) is null;

    private static IEnumerable<double> Values(StateFunction? function, int outputs, FilterState state, StepTime at)
    {
        if (!IsOwn(function))
        {
            return [];
        }

        double[] weights = state.LogWeights.ToArray();
        Component heaviest = state.Mixture[Array.IndexOf(weights, weights.Max())];
        ImmutableVector?[] values = [.. Enumerable.Range(0, Points).Select(point => ValueAt(function!, Near(heaviest, point), at))];
        return Enumerable.Range(0, outputs).SelectMany(output => values.Select(value => value?[output] ?? double.NaN));
    }

    /// <summary>Only by operations that every processor rounds alike.</summary>
    private static ImmutableVector Near(Component centre, int point) => centre.Mean.Select((mean, axis) =>
    {
        double variance = centre.Covariance[axis, axis];
        double unit = variance > 0 ? Math.Sqrt(variance) : Math.Max(Math.Abs(mean), 1);
        double direction = (2 * ((axis + 1) * (point + 1) * Golden % 1)) - 1;
        return mean + (unit * direction * (1 << point));
    }).ToArray();

    private static ImmutableVector? ValueAt(StateFunction function, ImmutableVector point, StepTime at)
    {
        try
        {
            return function.Apply(point, at);
        }
        catch (Exception failure) when (failure is not (OperationCanceledException or OutOfMemoryException))
        {
            // The filter never went to this point, so the function owes it no value.
            return null;
        }
    }
}

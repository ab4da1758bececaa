using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A model's parts at each step, as the kernels use them. What does not vary is prepared once.</summary>
internal sealed class ModelSteps(StateSpaceModel model)
{
    public const string EqualSteps = "the model takes equal steps and cannot use a time; give it rates (A) in place of F";

    private readonly bool dynamicsVary = model.Transition.Varies || model.NoiseGain.Varies || model.StateOffset.Varies;
    private readonly bool sensorsVary = model.Observation.Varies || model.ObservationOffset.Varies
        || model.ObservationNoiseGain?.Varies == true;

    // Filled on first use. A race computes the same value twice, which is harmless.
    private Dynamics? constantDynamics;
    private Sensor[]? completeSensors, absentSensors;
    private Tuple<double, Dynamics>? latestInterval;
    private Curve? motion, sensor;
    private double[]? constantErrors;

    /// <summary>A step that moves nothing, for an update alone.</summary>
    public Dynamics AtRest =>
        field ??= new(Identity, ImmutableMatrix.Of(model.StateDimension, 1, (_, _) => 0), default, Mixture.Normal(0, 0).Packed);

    public ImmutableMatrix Identity => field ??= ImmutableMatrix.Identity(model.StateDimension);

    /// <summary>An observation with every value missing.</summary>
    public ImmutableVector Nothing => field ??= new([.. Enumerable.Repeat(double.NaN, model.ObservationDimension)]);

    /// <summary>When a step is, given the time of the one before it and its own, where they are known.</summary>
    /// <exception cref="GmrException">The time is not finite, runs backwards, or is of no use to the model.</exception>
    public StepTime When(long index, double? earlier, double? given)
    {
        if (model.Rates is null)
        {
            return given is null ? StepTime.Discrete(index) : throw new GmrException($"step {index + 1}", EqualSteps);
        }

        double time = given ?? Scheduled(index) ?? (earlier ?? index) + 1;
        double interval = time - (earlier ?? time);
        if (!double.IsFinite(interval))
        {
            throw new GmrException($"step {index + 1}", $"the time is {Text.Exact(time)}, and it and the interval must be finite");
        }

        if (interval < 0)
        {
            throw new GmrException(
                $"step {index + 1}", $"time runs backwards, from {Text.Exact(earlier!.Value)} to {Text.Exact(time)}");
        }

        return new(index, time, interval);
    }

    /// <summary>When a step is, for a caller who has no filter's state to say so.</summary>
    public StepTime When(long index) => model.Times is null
        ? StepTime.Discrete(index)
        : When(index, index > model.FirstTimedIndex ? Scheduled(index - 1) : null, null);

    /// <summary>In discrete time.</summary>
    public Dynamics DynamicsAt(long index) => dynamicsVary ? NewDynamics(index) : constantDynamics ??= NewDynamics(0);

    /// <summary>After a <see cref="StateSpaceModel.Motion"/>, this only adds the noise.</summary>
    public Dynamics DynamicsAt(StepTime at)
    {
        if (model.Rates is null)
        {
            return DynamicsAt(at.Index);
        }

        Tuple<double, Dynamics>? latest = latestInterval;
        if (dynamicsVary || latest is null || latest.Item1 != at.Interval)
        {
            (ImmutableMatrix transition, Packed shocks) = Flow.Over(model.Rates, DynamicsAt(at.Index).Shocks, at.Interval);
            Dynamics dynamics =
                new(model.Motion is null ? transition : Identity, Identity, default, WeighedTerms.Finite(shocks, at.Index));
            latestInterval = latest = new(at.Interval, dynamics);
        }

        return latest.Item2;
    }

    public Curve MotionAt(StepTime at) => (motion ??= model.Motion!.CurveAt(at, model.StateDimension, "motion")) with { At = at };

    public Curve SensorAt(StepTime at) => (sensor ??= model.Sensor!.CurveAt(at, model.StateDimension, "sensor")) with { At = at };

    /// <summary>D, or the identity.</summary>
    public ImmutableMatrix ObservationGainAt(long index) =>
        model.ObservationNoiseGain?.At(index, "D") ?? ImmutableMatrix.Identity(model.ObservationDimension);

    /// <summary>The components of Dw.</summary>
    public Packed ObservationNoiseAt(long index) => model.ObservationNoiseGain is null
        ? model.ObservationNoise.Packed
        : Moments.Map(model.ObservationNoise.Packed, ObservationGainAt(index), default);

    /// <summary>The components of d + Dw. They must not be changed.</summary>
    public Packed ErrorsAt(long index)
    {
        double[] errors = sensorsVary ? NewErrors(index) : constantErrors ??= NewErrors(0);
        return new(model.ObservationNoise.Count, model.ObservationDimension, errors);
    }

    /// <summary>One for each component of the observation noise.</summary>
    /// <exception cref="GmrException">The observation is of the wrong length, or infinite.</exception>
    public Sensor[] SensorsAt(long index, ImmutableVector observation)
    {
        int missing = RequireObservation(index, observation);
        if (missing == observation.Count)
        {
            return absentSensors ??= NewSensors(0, observation);
        }

        return missing == 0 && !sensorsVary ? completeSensors ??= NewSensors(0, observation) : NewSensors(index, observation);
    }

    /// <summary>How many of its values are missing.</summary>
    /// <exception cref="GmrException">The observation is of the wrong length, or infinite.</exception>
    public int RequireObservation(long index, ImmutableVector observation)
    {
        if (observation.Count != model.ObservationDimension)
        {
            string reads = model.Sensor is null
                ? $"H has {Text.Count(model.ObservationDimension, "row")}"
                : $"the sensor has {Text.Count(model.ObservationDimension, "output")}";
            throw new GmrException(
                $"step {index + 1}", $"the observation has {Text.Count(observation.Count, "value")}, but {reads}");
        }

        int missing = 0;
        foreach (double value in observation.AsSpan())
        {
            if (double.IsInfinity(value))
            {
                throw new GmrException($"step {index + 1}", "the observation is infinite; NaN marks a missing one");
            }

            if (model.Family?.Fault(value) is string fault)
            {
                throw new GmrException($"step {index + 1}", fault);
            }

            missing += double.IsNaN(value) ? 1 : 0;
        }

        return missing;
    }

    /// <summary>
    /// Log-weighted components in cells on which the sensor is nearly linear, for an observation with some value present.
    /// </summary>
    public Covering CoverForSensor(Packed components, StepTime at, ImmutableVector observation, Fineness fineness)
    {
        if (RequireObservation(at.Index, observation) == 0)
        {
            return Covering.Of(components, SensorAt(at), ErrorsAt(at.Index), observation.AsSpan(), fineness);
        }

        int[] present = Present(observation);
        double[] values = Array.ConvertAll(present, row => observation[row]);
        return Covering.Of(components, SensorAt(at).Keeping(present), ErrorsAt(at.Index).Marginal(present), values, fineness);
    }

    /// <summary>Log-weighted components in cells on which the motion is nearly linear.</summary>
    public Covering CoverForMotion(Packed components, StepTime at, Dynamics noise, Fineness fineness) =>
        Covering.Of(components, MotionAt(at), noise.Shocks, default, fineness);

    /// <summary>The same observation or difference, with its angles from −π to π.</summary>
    public double[] Wrapped(double[] values)
    {
        foreach (int row in model.Sensor?.AngleRows ?? [])
        {
            values[row] = Curve.Wrap(values[row]);
        }

        return values;
    }

    public static int[] Present(ImmutableVector observation) =>
        [.. Enumerable.Range(0, observation.Count).Where(row => !double.IsNaN(observation[row]))];

    private double? Scheduled(long index)
    {
        if (model.Times is not IReadOnlyList<double> times)
        {
            return null;
        }

        long first = model.FirstTimedIndex;
        return index >= first && index - first < times.Count
            ? times[(int)(index - first)]
            : throw new GmrException(
                $"step {index + 1}", $"the model has times only for steps {first + 1} to {first + times.Count}");
    }

    private Dynamics NewDynamics(long index) => new(
        model.Transition.At(index, "F"), model.NoiseGain.At(index, "G"),
        model.StateOffset.At(index, "stateOffset").AsSpan(), model.SystemNoise.Packed);

    private double[] NewErrors(long index) =>
        TermLists.Shift(ObservationNoiseAt(index).Copy(), model.ObservationOffset.At(index, "observationOffset").AsSpan()).Data;

    private Sensor[] NewSensors(long index, ImmutableVector observation)
    {
        int[] present = Present(observation);
        ImmutableMatrix matrix = model.Observation.At(index, "H");
        ImmutableMatrix offset = model.ObservationOffset.At(index, "observationOffset");
        Packed noise = ObservationNoiseAt(index);
        Sensor[] sensors = new Sensor[noise.Count];
        for (int component = 0; component < sensors.Length; component++)
        {
            sensors[component] = new(matrix, offset.AsSpan(), noise, component, present);
        }

        return sensors;
    }
}

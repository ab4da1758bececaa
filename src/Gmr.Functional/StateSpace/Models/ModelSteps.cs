using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A model's matrices at each step, as the kernels use them. What does not vary is prepared once.</summary>
internal sealed class ModelSteps(StateSpaceModel model)
{
    private readonly bool dynamicsVary = model.Transition.Varies || model.NoiseGain.Varies || model.StateOffset.Varies;
    private readonly bool sensorsVary = model.Observation.Varies || model.ObservationOffset.Varies || model.ObservationNoiseGain?.Varies == true;

    // Filled on first use. A race computes the same value twice, which is harmless.
    private Dynamics? constantDynamics;
    private Sensor[]? completeSensors, absentSensors;

    /// <summary>A step that moves nothing, for an update alone.</summary>
    public Dynamics AtRest => field ??= new(
        ImmutableMatrix.Identity(model.StateDimension), ImmutableMatrix.Of(model.StateDimension, 1, (_, _) => 0), default, Mixture.Normal(0, 0).Packed);

    public Dynamics DynamicsAt(long index) => dynamicsVary ? NewDynamics(index) : constantDynamics ??= NewDynamics(0);

    /// <summary>D, or the identity.</summary>
    public ImmutableMatrix ObservationGainAt(long index) =>
        model.ObservationNoiseGain?.At(index, "D") ?? ImmutableMatrix.Identity(model.ObservationDimension);

    /// <summary>The components of Dw.</summary>
    public Packed ObservationNoiseAt(long index) => model.ObservationNoiseGain is null
        ? model.ObservationNoise.Packed
        : Moments.Map(model.ObservationNoise.Packed, ObservationGainAt(index), default);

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
            string reads = $"H has {Text.Count(model.ObservationDimension, "row")}";
            throw new GmrException($"step {index + 1}", $"the observation has {Text.Count(observation.Count, "value")}, but {reads}");
        }

        int missing = 0;
        foreach (double value in observation.AsSpan())
        {
            if (double.IsInfinity(value))
            {
                throw new GmrException($"step {index + 1}", "the observation is infinite; NaN marks a missing one");
            }

            missing += double.IsNaN(value) ? 1 : 0;
        }

        return missing;
    }

    private Dynamics NewDynamics(long index) =>
        new(model.Transition.At(index, "F"), model.NoiseGain.At(index, "G"), model.StateOffset.At(index, "stateOffset").AsSpan(), model.SystemNoise.Packed);

    private Sensor[] NewSensors(long index, ImmutableVector observation)
    {
        int[] present = [.. Enumerable.Range(0, observation.Count).Where(row => !double.IsNaN(observation[row]))];
        (ImmutableMatrix matrix, ImmutableMatrix offset) = (model.Observation.At(index, "H"), model.ObservationOffset.At(index, "observationOffset"));
        Packed noise = ObservationNoiseAt(index);
        Sensor[] sensors = new Sensor[model.ObservationNoise.Count];
        for (int component = 0; component < sensors.Length; component++)
        {
            sensors[component] = new(matrix, offset.AsSpan(), noise, component, present);
        }

        return sensors;
    }
}

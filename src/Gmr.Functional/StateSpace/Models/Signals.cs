using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>What a sensor would read of a state whose components have plain weights.</summary>
internal static class Signals
{
    private static readonly Fineness Fineness = Fineness.For(16);

    /// <summary>The law of h(x) + d, and with <paramref name="noisy"/> of h(x) + d + Dw; or a family's mean and count.</summary>
    /// <param name="model">The model.</param>
    /// <param name="state">The law of x.</param>
    /// <param name="regimes">Each component's regime, or null if one sensor reads them all.</param>
    /// <param name="at">The step.</param>
    /// <param name="noisy">Whether to add the noise.</param>
    public static Mixture Of(StateSpaceModel model, Mixture state, int[]? regimes, StepTime at, bool noisy = false)
    {
        Packed Read((int Regime, Packed Components) part) => InRegime(model.Branches[part.Regime], new(part.Components), at, noisy);

        Packed signal = regimes is null
            ? InRegime(model, state, at, noisy)
            : TermLists.Join([.. ByRegime(state.Packed, regimes).Select(Read)]);
        if (model.Sensor is not null && signal.Count > 0)
        {
            Curve.GatherAngles(signal, model.Sensor.AngleRows);
        }

        return new(signal);
    }

    /// <summary>The moments of the sensor's function on each component, or on its pieces where it bends beside these errors.</summary>
    public static Packed Sensed(StateSpaceModel model, Packed state, StepTime at, Packed errors, Fineness fineness)
    {
        using Covering cells = Covering.Of(TermLists.Reweigh(state.Copy(), Math.Log), model.Steps.SensorAt(at), errors, default, fineness);
        return TermLists.Reweigh(cells.Images(isTransition: false), Math.Exp);
    }

    /// <summary>Every component with every one of the noise, noise by noise.</summary>
    public static Packed WithNoise(Packed signal, Packed noise)
    {
        ImmutableMatrix identity = ImmutableMatrix.Identity(noise.Dimension);
        return new Dynamics(identity, identity, default, noise).Predict(signal);
    }

    private static IEnumerable<(int Regime, Packed Components)> ByRegime(Packed components, int[] regimes) =>
        Enumerable.Range(0, components.Count).Where(index => components.Weight(index) > 0).GroupBy(index => regimes[index])
            .Select(group => (group.Key, components.Pick([.. group])));

    private static Packed InRegime(StateSpaceModel model, Mixture state, StepTime at, bool noisy)
    {
        ImmutableMatrix offset = model.ObservationOffset.At(at.Index, "observationOffset");
        Packed signal = model.Sensor is null
            ? state.Affine(model.Observation.At(at.Index, "H"), ImmutableVector.Create(offset.AsSpan())).Packed
            : TermLists.Shift(Noiseless(model, state.Packed, at), offset.AsSpan());
        Packed read = noisy ? WithNoise(signal, model.Steps.ObservationNoiseAt(at.Index)) : signal;
        if (model.Family is not Family family || read.Count == 0)
        {
            return read;
        }

        Mixture finite = new(WeighedTerms.Finite(read, at.Index));
        return (noisy ? family.Observed(finite) : family.Means(finite)).Packed;
    }

    private static Packed Noiseless(StateSpaceModel model, Packed state, StepTime at)
    {
        Filtering.RequireFit(model, state, at.Index);
        return WeighedTerms.Finite(Sensed(model, state, at, new(1, model.ObservationDimension), Fineness), at.Index);
    }
}

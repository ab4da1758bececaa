using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Draws one step after another. The order in which it takes random numbers is what a seed means, and must not change.
/// </summary>
internal sealed class Simulator(StateSpaceModel model, Random random)
{
    private readonly Sampler[] systemNoises = [.. model.Branches.Select(regime => new Sampler(regime.SystemNoise.Packed))];
    private readonly Sampler[] observationNoises =
        [.. model.Branches.Select(regime => new Sampler(regime.ObservationNoise.Packed))];
    private readonly ImmutableVector initial = new(new Sampler(model.Initial.Packed).Draw(random).Point);

    public SimulatedStep After(SimulatedStep? earlier)
    {
        StepTime at = model.Steps.When(earlier?.Index + 1 ?? 0, earlier?.Time, null);
        int regime = model.Regimes is Regimes chain
            ? Sampler.Pick((earlier is null ? chain.Initial : chain.Transitions.Row(earlier.Regime)).AsSpan(), random)
            : 0;
        (int shock, double[] state) = Move(regime, (earlier?.State ?? initial).AsSpan(), at);
        (int noise, double[] observation) = Observe(regime, Finite(state, at), at);
        return new(at, new(state), new(Finite(observation, at)), new(regime, shock, noise));
    }

    private static double[] Finite(double[] values, StepTime at) =>
        Moments.AreFinite(values) ? values : throw WeighedTerms.Overflow(at.Index);

    private static void AddProduct(double[] sum, ImmutableMatrix matrix, ReadOnlySpan<double> vector)
    {
        for (int row = 0; row < sum.Length; row++)
        {
            sum[row] += Moments.Dot(matrix.RowSpan(row), vector);
        }
    }

    private (int Component, double[] State) Move(int regime, ReadOnlySpan<double> state, StepTime at)
    {
        StateSpaceModel own = model.Branches[regime];
        ReadOnlySpan<double> moved = own.Motion is null ? state : Moved(own.Steps.MotionAt(at), state);
        if (own.Rates is not null)
        {
            Dynamics dynamics = own.Steps.DynamicsAt(at);
            (int drawn, double[] shocked) = new Sampler(dynamics.Shocks).Draw(random);
            AddProduct(shocked, dynamics.Matrix, moved);
            return (drawn, shocked);
        }

        (int component, double[] noise) = systemNoises[regime].Draw(random);
        double[] next = own.StateOffset.At(at.Index, "stateOffset").AsSpan().ToArray();
        AddProduct(next, own.Transition.At(at.Index, "F"), moved);
        AddProduct(next, own.NoiseGain.At(at.Index, "G"), noise);
        return (component, next);
    }

    /// <summary>An angle in the state goes on without a jump, as it does in the filter.</summary>
    private static double[] Moved(Curve motion, ReadOnlySpan<double> state)
    {
        double[] moved = motion.ValueAt(state);
        foreach (int row in motion.Angles)
        {
            moved[row] = state[row] + Curve.Wrap(moved[row] - state[row]);
        }

        return moved;
    }

    private (int Component, double[] Observation) Observe(int regime, double[] state, StepTime at)
    {
        StateSpaceModel own = model.Branches[regime];
        (int component, double[] observation) = observationNoises[regime].Draw(random);
        if (own.ObservationNoiseGain is not null)
        {
            observation = (own.Steps.ObservationGainAt(at.Index) * new ImmutableVector(observation)).ToArray();
        }

        if (own.Sensor is null)
        {
            AddProduct(observation, own.Observation.At(at.Index, "H"), state);
        }
        else
        {
            observation = (new ImmutableVector(observation) + new ImmutableVector(own.Steps.SensorAt(at).ValueAt(state))).ToArray();
        }

        AddProduct(observation, own.ObservationOffset.At(at.Index, "observationOffset"), [1]);
        return (component, own.Family is null ? own.Steps.Wrapped(observation) : [own.Family.Draw(observation[0], random)]);
    }
}

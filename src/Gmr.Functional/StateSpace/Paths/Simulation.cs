using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>Series drawn from a model.</summary>
public static class Simulation
{
    /// <summary>Lazy steps. The same seed gives the same steps, and a longer series begins with a shorter one.</summary>
    /// <exception cref="GmrException">The length is negative; or, while enumerating, the model ends or overflows.</exception>
    public static IEnumerable<SimulatedStep> Simulate(this StateSpaceModel model, long length, int seed) =>
        length >= 0 ? Draw(model, length, seed) : throw new GmrException("length", $"must be zero or more, not {length}");

    private static IEnumerable<SimulatedStep> Draw(StateSpaceModel model, long length, int seed)
    {
        Random random = new(seed);
        (Sampler system, Sampler sensor) = (new(model.SystemNoise.Packed), new(model.ObservationNoise.Packed));
        double[] state = new Sampler(model.Initial.Packed).Draw(random).Point;
        for (long index = 0; index < length; index++)
        {
            (int shock, double[] noise) = system.Draw(random);
            (int error, double[] observation) = sensor.Draw(random);
            if (model.ObservationNoiseGain is not null)
            {
                observation = (model.Steps.ObservationGainAt(index) * new ImmutableVector(observation)).ToArray();
            }

            double[] next = model.StateOffset.At(index, "stateOffset").AsSpan().ToArray();
            AddProduct(next, model.Transition.At(index, "F"), state);
            AddProduct(next, model.NoiseGain.At(index, "G"), noise);
            AddProduct(observation, model.Observation.At(index, "H"), next);
            AddProduct(observation, model.ObservationOffset.At(index, "observationOffset"), [1]);
            yield return Moments.AreFinite(next) && Moments.AreFinite(observation)
                ? new(index, new(state = next), new(observation), shock, error)
                : throw WeighedTerms.Overflow(index);
        }
    }

    private static void AddProduct(double[] sum, ImmutableMatrix matrix, ReadOnlySpan<double> vector)
    {
        for (int row = 0; row < sum.Length; row++)
        {
            sum[row] += Moments.Dot(matrix.RowSpan(row), vector);
        }
    }
}

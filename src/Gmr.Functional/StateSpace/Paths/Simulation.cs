namespace Gmr.Functional;

/// <summary>Series drawn from a model.</summary>
public static class Simulation
{
    /// <summary>
    /// Lazy steps. The same seed gives the same steps, and a longer series begins with a shorter one. A continuous model is read
    /// at its <see cref="StateSpaceModel.Times"/>, or else once in each unit of time.
    /// </summary>
    /// <exception cref="GmrException">The length is negative; or, while enumerating, the model ends or overflows.</exception>
    public static IEnumerable<SimulatedStep> Simulate(this StateSpaceModel model, long length, int seed) =>
        length >= 0 ? Draw(model, length, seed) : throw new GmrException("length", $"must be zero or more, not {length}");

    private static IEnumerable<SimulatedStep> Draw(StateSpaceModel model, long length, int seed)
    {
        Simulator simulator = new(model, new(seed));
        SimulatedStep? step = null;
        for (long index = 0; index < length; index++)
        {
            yield return step = simulator.After(step);
        }
    }
}

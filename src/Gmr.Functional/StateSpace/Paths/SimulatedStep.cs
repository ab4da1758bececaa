namespace Gmr.Functional;

/// <summary>One step drawn from a model, with the truth that a filter has to estimate.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SimulatedStep
{
    internal SimulatedStep(long index, ImmutableVector state, ImmutableVector observation, int systemNoiseComponent, int observationNoiseComponent) =>
        (Index, State, Observation, SystemNoiseComponent, ObservationNoiseComponent) = (index, state, observation, systemNoiseComponent, observationNoiseComponent);

    /// <summary>The step's place in the series, from 0.</summary>
    public long Index { get; }

    /// <summary>xₙ.</summary>
    public ImmutableVector State { get; }

    /// <summary>yₙ.</summary>
    public ImmutableVector Observation { get; }

    /// <summary>The index of the component from which vₙ was drawn.</summary>
    public int SystemNoiseComponent { get; }

    /// <summary>The index of the component from which wₙ was drawn.</summary>
    public int ObservationNoiseComponent { get; }
}

namespace Gmr.Functional;

/// <summary>One step drawn from a model, with the truth that a filter has to estimate.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SimulatedStep
{
    internal SimulatedStep(StepTime at, ImmutableVector state, ImmutableVector observation, Origin origin)
    {
        Index = at.Index;
        Time = at.Time;
        State = state;
        Observation = observation;
        Regime = origin.Regime;
        SystemNoiseComponent = origin.Shock;
        ObservationNoiseComponent = origin.Noise;
    }

    /// <summary>The step's place in the series, from 0.</summary>
    public long Index { get; }

    /// <summary>The step's time. In discrete time the steps count from 1.</summary>
    public double Time { get; }

    /// <summary>The index of the step's regime; 0 without regimes.</summary>
    public int Regime { get; }

    /// <summary>xₙ.</summary>
    public ImmutableVector State { get; }

    /// <summary>yₙ.</summary>
    public ImmutableVector Observation { get; }

    /// <summary>The index of the component from which vₙ was drawn.</summary>
    public int SystemNoiseComponent { get; }

    /// <summary>The index of the component from which wₙ was drawn.</summary>
    public int ObservationNoiseComponent { get; }
}

namespace Gmr.Functional;

/// <summary>One step beyond the observations.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record ForecastStep
{
    internal ForecastStep(long index, Mixture state, Mixture observation)
    {
        Index = index;
        Time = index + 1;
        State = state;
        Observation = observation;
    }

    /// <summary>The step's place in the series, from 0.</summary>
    public long Index { get; }

    /// <summary>The step's time. In discrete time the steps count from 1.</summary>
    public double Time { get; internal init; }

    /// <summary>The distribution of the state.</summary>
    public Mixture State { get; }

    /// <summary>The distribution of what will be observed, noise included. For a count, point masses at whole numbers.</summary>
    public Mixture Observation { get; }

    /// <summary>For each regime, the probability that this step will be in it. A model without regimes has one.</summary>
    public ImmutableVector RegimeProbabilities { get; internal init; } = [1];

    /// <summary>The index and the observation's moments.</summary>
    public override string ToString() => $"forecast {Index}: mean {Observation.Mean}, covariance {Observation.Covariance}";
}

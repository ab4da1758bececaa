namespace Gmr.Functional;

/// <summary>One step beyond the observations.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record ForecastStep
{
    internal ForecastStep(long index, Mixture state, Mixture observation) => (Index, State, Observation) = (index, state, observation);

    /// <summary>The step's place in the series, from 0.</summary>
    public long Index { get; }

    /// <summary>The distribution of the state.</summary>
    public Mixture State { get; }

    /// <summary>The distribution of what will be observed, noise included.</summary>
    public Mixture Observation { get; }

    /// <summary>The index and the observation's moments.</summary>
    public override string ToString() => $"forecast {Index}: mean {Observation.Mean}, covariance {Observation.Covariance}";
}

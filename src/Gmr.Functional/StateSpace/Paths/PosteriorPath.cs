namespace Gmr.Functional;

/// <summary>One history that the series may have had: a joint draw of every step's state.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record PosteriorPath
{
    private readonly double[] states;
    private readonly int[] regimes;
    private readonly int[] shocks;
    private readonly IReadOnlyList<FilterStep> steps;

    internal PosteriorPath(IReadOnlyList<FilterStep> steps, double[] states, int[] regimes, int[] shocks)
    {
        this.steps = steps;
        this.states = states;
        this.regimes = regimes;
        this.shocks = shocks;
    }

    /// <summary>The state at each step.</summary>
    public IReadOnlyList<ImmutableVector> States => field ??= new ValueList<ImmutableVector>([.. Indices.Select(StateAt)]);

    /// <summary>What the sensor would have read at each step without its noise.</summary>
    public IReadOnlyList<ImmutableVector> Signals => field ??= new ValueList<ImmutableVector>([.. Indices.Select(SignalAt)]);

    /// <summary>The index of each step's regime; 0 without regimes.</summary>
    public IReadOnlyList<int> Regimes => field ??= new ValueList<int>(regimes);

    /// <summary>The index of the component of the system noise that led into each step, which dates the shifts.</summary>
    public IReadOnlyList<int> SystemNoiseComponents => field ??= new ValueList<int>(shocks);

    private IEnumerable<int> Indices => Enumerable.Range(0, steps.Count);

    private int Dimension => states.Length / steps.Count;

    /// <summary>One coordinate of the state at every step.</summary>
    /// <exception cref="GmrException">There is no such coordinate.</exception>
    public ImmutableVector Coordinate(int coordinate = 0) => (uint)coordinate < Dimension
        ? new([.. Indices.Select(index => states[(index * Dimension) + coordinate])])
        : throw new GmrException("coordinate", $"must be from 0 to {Dimension - 1}, not {coordinate}");

    /// <summary>Equal in every state, regime and component.</summary>
    public bool Equals(PosteriorPath? other) =>
        other is not null && states.AsSpan().SequenceEqual(other.states) && Regimes.Equals(other.Regimes)
        && SystemNoiseComponents.Equals(other.SystemNoiseComponents);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(steps.Count, states[0]);

    /// <summary>The first states.</summary>
    public override string ToString() => $"path {States}";

    private ImmutableVector StateAt(int index) => ImmutableVector.Create(states.AsSpan(index * Dimension, Dimension));

    private ImmutableVector SignalAt(int index)
    {
        FilterStep step = steps[index];
        StateSpaceModel model = step.Model.Branches[regimes[index]];
        ImmutableVector sensed = model.Sensor is null
            ? model.Observation.At(step.Index, "H") * StateAt(index)
            : new(model.Steps.SensorAt(step.At).ValueAt(StateAt(index).AsSpan()));
        return sensed + model.ObservationOffset.At(step.Index, "observationOffset").Column(0);
    }
}

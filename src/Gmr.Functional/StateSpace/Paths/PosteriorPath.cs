namespace Gmr.Functional;

/// <summary>One history that the series may have had: a joint draw of every step's state.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record PosteriorPath
{
    private readonly (StateSpaceModel Model, StepTime At)[] places;
    private readonly PathDraft drawn;
    private readonly Func<double, double>? inOwnUnits;

    internal PosteriorPath((StateSpaceModel Model, StepTime At)[] places, PathDraft drawn, Func<double, double>? inOwnUnits = null)
    {
        this.places = places;
        this.drawn = drawn;
        this.inOwnUnits = inOwnUnits;
    }

    /// <summary>The state at each step.</summary>
    public IReadOnlyList<ImmutableVector> States => field ??= new ValueList<ImmutableVector>([.. Indices.Select(StateAt)]);

    /// <summary>What the sensor would have read at each step without its noise; under a family, the mean count.</summary>
    public IReadOnlyList<ImmutableVector> Signals => field ??= new ValueList<ImmutableVector>([.. Indices.Select(SignalAt)]);

    /// <summary>The index of each step's regime; 0 without regimes.</summary>
    public IReadOnlyList<int> Regimes => field ??= new ValueList<int>(drawn.Regimes);

    /// <summary>The index of the component of the system noise that led into each step, which dates the shifts.</summary>
    public IReadOnlyList<int> SystemNoiseComponents => field ??= new ValueList<int>(drawn.Shocks);

    private IEnumerable<int> Indices => Enumerable.Range(0, places.Length);

    private int Dimension => drawn.Dimension;

    /// <summary>One coordinate of the state at every step.</summary>
    /// <exception cref="GmrException">There is no such coordinate.</exception>
    public ImmutableVector Coordinate(int coordinate = 0) => (uint)coordinate < Dimension
        ? new([.. Indices.Select(index => drawn.StateAt(index)[coordinate])])
        : throw new GmrException("coordinate", $"must be from 0 to {Dimension - 1}, not {coordinate}");

    /// <summary>Equal in every state, regime and component.</summary>
    public bool Equals(PosteriorPath? other) =>
        other is not null && drawn.States.AsSpan().SequenceEqual(other.drawn.States) && Regimes.Equals(other.Regimes)
        && SystemNoiseComponents.Equals(other.SystemNoiseComponents);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(places.Length, drawn.States[0]);

    /// <summary>The first states.</summary>
    public override string ToString() => $"path {States}";

    /// <summary>The same path, with its signals taken through a function.</summary>
    internal PosteriorPath Through(Func<double, double> function) => new(places, drawn, function);

    private ImmutableVector StateAt(int index) => ImmutableVector.Create(drawn.StateAt(index));

    private ImmutableVector SignalAt(int index)
    {
        StepTime at = places[index].At;
        StateSpaceModel model = places[index].Model.Branches[drawn.Regimes[index]];
        ImmutableVector sensed = model.Sensor is null
            ? model.Observation.At(at.Index, "H") * StateAt(index)
            : new(model.Steps.SensorAt(at).ValueAt(drawn.StateAt(index)));
        ImmutableVector signal = sensed + model.ObservationOffset.At(at.Index, "observationOffset").Column(0);
        signal = model.Family is null ? signal : model.Family.MeanAt(signal[0]);
        return inOwnUnits is null ? signal : new([.. signal.Select(inOwnUnits)]);
    }
}

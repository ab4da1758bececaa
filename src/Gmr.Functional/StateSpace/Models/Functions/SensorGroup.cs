namespace Gmr.Functional;

/// <summary>
/// Several sensors as one, with their outputs end to end. Those that did not report at a step are NaN in its observation.
/// </summary>
public sealed record SensorGroup : StateFunction
{
    private readonly StateFunction[] sensors;

    /// <summary>Groups the sensors in this order.</summary>
    /// <exception cref="GmrException">There are none, or one is a transition.</exception>
    public SensorGroup(params IEnumerable<StateFunction> sensors)
    {
        this.sensors = [.. sensors.SelectMany(sensor => sensor is SensorGroup inner ? inner.sensors : [sensor])];
        if (this.sensors.Length == 0 || Array.Exists(this.sensors, sensor => sensor is CoordinatedTurn))
        {
            throw new GmrException("sensor", "a group needs one sensor or more, and no transition");
        }

        List<int> angles = [];
        int first = 0;
        foreach (StateFunction sensor in this.sensors)
        {
            angles.AddRange(sensor.AngleRows.Select(angle => first + angle));
            first += sensor.OutputsFor(0);
        }

        AngleRows = [.. angles];
        bool areAllKnown = Array.TrueForAll(this.sensors, sensor => sensor.Inputs is not null);
        Inputs = areAllKnown ? [.. this.sensors.SelectMany(sensor => sensor.Inputs!).Distinct()] : null;
    }

    /// <summary>The sensors, in order.</summary>
    public IReadOnlyList<StateFunction> Sensors => new ValueList<StateFunction>(sensors);

    internal override int[] AngleRows { get; }

    internal override int[]? Inputs { get; }

    /// <summary>Equal sensor by sensor.</summary>
    public bool Equals(SensorGroup? other) => other is not null && Sensors.Equals(other.Sensors);

    /// <inheritdoc/>
    public override int GetHashCode() => Sensors.GetHashCode();

    /// <summary>The sensors.</summary>
    public override string ToString() => string.Join("; ", Sensors);

    internal override int OutputsFor(int stateDimension) => sensors.Sum(sensor => sensor.OutputsFor(stateDimension));

    internal override string? Misfit(int stateDimension) =>
        sensors.Select(sensor => sensor.Misfit(stateDimension)).FirstOrDefault(cause => cause is not null);

    internal override void Evaluate(ReadOnlySpan<double> state, StepTime at, Span<double> result)
    {
        foreach (StateFunction sensor in sensors)
        {
            int outputs = sensor.OutputsFor(state.Length);
            sensor.Evaluate(state, at, result[..outputs]);
            result = result[outputs..];
        }
    }
}

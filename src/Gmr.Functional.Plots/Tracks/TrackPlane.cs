namespace Gmr.Functional.Plots;

/// <summary>Two coordinates of a model's state as a map, and where on it the model's sensors and their readings lie.</summary>
internal sealed record TrackPlane(int X, int Y)
{
    /// <summary>
    /// The position that a built-in sensor or motion names, or else the two coordinates that H reads; null if there is none.
    /// </summary>
    public static TrackPlane? Of(StateSpaceModel model)
    {
        foreach (StateFunction? function in (StateFunction?[])[.. Sensors(model), model.Motion])
        {
            switch (function)
            {
                case RangeBearing radar: return new(radar.X, radar.Y);
                case Bearing passive: return new(passive.X, passive.Y);
                case CoordinatedTurn turn: return new(turn.X, turn.Y);
            }
        }

        if (model.Sensor is not null || model.ObservationDimension < 2)
        {
            return null;
        }

        ImmutableMatrix matrix = model.Observation.Values[0];
        int[] picked =
            [.. Enumerable.Range(0, matrix.RowCount).Select(row => Picked(matrix, row)).Where(column => column >= 0).Distinct()];
        return picked.Length >= 2 ? new(picked[0], picked[1]) : null;
    }

    public DataPoint Place(ImmutableVector state) => new(state[X], state[Y]);

    /// <summary>Where the sensors that measure from a point stand.</summary>
    public IEnumerable<DataPoint> Stations(StateSpaceModel model) => Sensors(model).Select(Station).OfType<DataPoint>();

    /// <summary>
    /// Where each sensor puts the target. A bearing alone has no place, so it is put at the range of <paramref name="estimate"/>.
    /// A function of the caller's own cannot be undone, and ends the list.
    /// </summary>
    public IEnumerable<DataPoint> Readings(StateSpaceModel model, long index, ImmutableVector observation, DataPoint estimate)
    {
        double[] values = (observation - model.ObservationOffset.At(index).Column(0)).ToArray();
        foreach (StateFunction sensor in Sensors(model))
        {
            (IEnumerable<DataPoint> points, int used) = sensor switch
            {
                RangeBearing => (Polar(Station(sensor), values[0], values[1]), 2),
                Bearing => (Polar(Station(sensor), Distance(Station(sensor), estimate), values[0]), 1),
                LinearFunction linear => (Direct(linear.Matrix.At(index), values), linear.Matrix.RowCount),
                _ => ([], 0),
            };
            if (used == 0)
            {
                yield break;
            }

            foreach (DataPoint point in points.Where(point => point.IsDefined()))
            {
                yield return point;
            }

            values = values[used..];
        }
    }

    private static IReadOnlyList<StateFunction> Sensors(StateSpaceModel model) =>
        (model.Sensor as SensorGroup)?.Sensors ?? [model.Sensor ?? model.Observation];

    /// <summary>The one coordinate that a row reads, or −1.</summary>
    private static int Picked(ImmutableMatrix matrix, int row)
    {
        int[] read = [.. Enumerable.Range(0, matrix.ColumnCount).Where(column => matrix[row, column] != 0)];
        return read.Length == 1 ? read[0] : -1;
    }

    private static double Distance(DataPoint? station, DataPoint estimate) =>
        station is DataPoint from ? (estimate - from).Length : double.NaN;

    private static IEnumerable<DataPoint> Polar(DataPoint? station, double range, double bearing) =>
        station is DataPoint from ? [new(from.X + (range * Math.Cos(bearing)), from.Y + (range * Math.Sin(bearing)))] : [];

    private DataPoint? Station(StateFunction sensor) => sensor switch
    {
        RangeBearing radar when radar.X == X && radar.Y == Y => new(radar.OriginX, radar.OriginY),
        Bearing passive when passive.X == X && passive.Y == Y => new(passive.OriginX, passive.OriginY),
        _ => null,
    };

    /// <summary>The rows that read x, paired in order with those that read y.</summary>
    private IEnumerable<DataPoint> Direct(ImmutableMatrix matrix, double[] values)
    {
        IEnumerable<double> Along(int coordinate) => Enumerable.Range(0, matrix.RowCount)
            .Where(row => Picked(matrix, row) == coordinate).Select(row => values[row] / matrix[row, coordinate]);

        return Enumerable.Zip(Along(X), Along(Y), (x, y) => new DataPoint(x, y));
    }
}

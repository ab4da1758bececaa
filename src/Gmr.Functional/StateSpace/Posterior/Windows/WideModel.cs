using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A model and a series, rewritten so that all that is not Gaussian is a few scalar <em>slots</em> at each step, which
/// are added to the state. The observation noise's slots get coordinates of their own, after the model's.
/// </summary>
internal sealed class WideModel
{
    private readonly NoiseAxes system;
    private readonly NoiseAxes sensor;

    private WideModel(StateSpaceModel model, ImmutableVector[] series, NoiseAxes system, NoiseAxes sensor)
    {
        Model = model;
        Series = series;
        this.system = system;
        this.sensor = sensor;
        Size = model.StateDimension + sensor.Axes.Length;
    }

    public StateSpaceModel Model { get; }

    public ImmutableVector[] Series { get; }

    /// <summary>The system noise, then the observation noise. A step's slots are in this order.</summary>
    public NoiseChoices[] Noises => [system.Choices, sensor.Choices];

    /// <summary>The length of the state with those coordinates.</summary>
    public int Size { get; }

    /// <summary>Null unless the start is Gaussian, both noises split into slots, and some observation noise is always there.</summary>
    public static WideModel? Of(StateSpaceModel model, ImmutableVector[] series)
    {
        if (model.Initial.Count > 1 || NoiseAxes.Of(model.SystemNoise) is not NoiseAxes system || NoiseAxes.Of(model.ObservationNoise) is not NoiseAxes sensor)
        {
            return null;
        }

        bool isNoisy = CovarianceRoot.Of(sensor.Floor.Covariance(0), model.ObservationDimension).Rank == model.ObservationDimension;
        return isNoisy ? new(model, series, system, sensor) : null;
    }

    /// <summary>The initial state, as a move from nothing, and then one link for each step.</summary>
    /// <exception cref="GmrException">An observation is misshapen or infinite, or the model ends before the series.</exception>
    public ChainLink[] Links()
    {
        ChainLink[] links = new ChainLink[Series.Length + 1];
        links[0] = new(Start(), SparseMatrix.Of(ImmutableMatrix.Of(0, Size, (_, _) => 0)), [], []);
        Memo<ChainMove> moves = new();
        Memo<Sensor> sensors = new();
        ImmutableMatrix unscaled = ImmutableMatrix.Identity(Model.ObservationDimension);
        for (int index = 0; index < Series.Length; index++)
        {
            ImmutableVector observation = Series[index];
            _ = Model.Steps.SensorsAt(index, observation);
            ImmutableMatrix[] dynamics = [Model.Transition.At(index, "F"), Model.NoiseGain.At(index, "G"), Model.StateOffset.At(index, "stateOffset")];
            ImmutableMatrix[] reading = [Model.Observation.At(index, "H"), Model.ObservationOffset.At(index, "observationOffset"), unscaled];
            int[] present = [.. Enumerable.Range(0, observation.Count).Where(row => !double.IsNaN(observation[row]))];
            Sensor meter = present.Length == observation.Count ? sensors.For(reading, _ => Meter(reading, present)) : Meter(reading, present);
            if (meter.IsExact)
            {
                throw new GmrException($"step {index + 1}", "the smoother needs a positive definite observation noise here; the filter does not");
            }

            double[] readings = new double[present.Length];
            meter.Read(observation.AsSpan(), readings);
            links[index + 1] = new(moves.For(dynamics, Move), meter.Rows, meter.Variances, readings);
        }

        return links;
    }

    private ChainMove Start()
    {
        CovarianceRoot root = CovarianceRoot.Of(Model.Initial.Packed.Covariance(0), Model.StateDimension);
        ImmutableMatrix shocks = ImmutableMatrix.Of(root.Rank, Size, (shock, row) => row < root.Dimension ? root.Column(shock)[row] : 0);
        return new(ImmutableMatrix.Of(Size, Size, (_, _) => 0), Widened(Model.Initial.Mean.AsSpan()), shocks, root.Rank);
    }

    private ChainMove Move(ImmutableMatrix[] dynamics)
    {
        (ImmutableMatrix transition, ImmutableMatrix gain) = (dynamics[0], dynamics[1]);
        int states = Model.StateDimension;
        CovarianceRoot root = CovarianceRoot.Of(system.Floor.Covariance(0), gain.ColumnCount);
        IEnumerable<int> rows = Enumerable.Range(0, states);
        ImmutableVector[] shocks =
        [
            .. Enumerable.Range(0, root.Rank).Select(shock => Widened([.. rows.Select(row => Moments.Dot(gain.RowSpan(row), root.Column(shock)))])),
            .. system.Axes.Select(axis => Widened([.. rows.Select(row => gain[row, axis])])),
            .. sensor.Axes.Select((_, slot) => Widened([.. new double[states + slot], 1])),
        ];
        return new(
            ImmutableMatrix.Of(Size, Size, (row, column) => row < states && column < states ? transition[row, column] : 0),
            Widened([.. rows.Select(row => dynamics[2][row, 0] + Moments.Dot(gain.RowSpan(row), system.Floor.Mean(0)))]),
            ImmutableMatrix.FromRows(shocks),
            root.Rank);
    }

    private Sensor Meter(ImmutableMatrix[] reading, int[] present)
    {
        (ImmutableMatrix matrix, ImmutableMatrix gain) = (reading[0], reading[2]);
        int states = Model.StateDimension;
        ImmutableMatrix rows = ImmutableMatrix.Of(
            matrix.RowCount, Size, (row, column) => column < states ? matrix[row, column] : gain[row, sensor.Axes[column - states]]);
        return new(rows, reading[1].AsSpan(), Moments.Map(sensor.Floor, gain, default), 0, present);
    }

    private ImmutableVector Widened(ReadOnlySpan<double> values) => [.. values, .. new double[Size - values.Length]];
}

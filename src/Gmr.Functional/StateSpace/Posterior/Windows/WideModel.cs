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

    /// <param name="model">One without an <see cref="Obstacle"/>.</param>
    /// <param name="series">The observations.</param>
    public WideModel(StateSpaceModel model, ImmutableVector[] series)
    {
        Model = model;
        Series = series;
        system = NoiseAxes.Of(model.SystemNoise)!;
        sensor = NoiseAxes.Of(model.ObservationNoise)!;
        Size = model.StateDimension + sensor.Axes.Length;
    }

    public StateSpaceModel Model { get; }

    public ImmutableVector[] Series { get; }

    /// <summary>The system noise, whose slots come first in a step.</summary>
    public NoiseChoices System => system.Choices;

    /// <summary>The observation noise.</summary>
    public NoiseChoices Reading => sensor.Choices;

    /// <summary>The length of the state with those coordinates.</summary>
    public int Size { get; }

    /// <summary>Why a model cannot be rewritten so, or null if it can.</summary>
    public static string? Obstacle(StateSpaceModel model)
    {
        if (model.Family is not null)
        {
            return "it observes counts";
        }

        if (!model.IsPlain || model.Initial.Count > 1)
        {
            return model.IsPlain ? "its initial state is a mixture" : "it has a function, rates or regimes";
        }

        if (NoiseAxes.Of(model.SystemNoise) is null || NoiseAxes.Of(model.ObservationNoise) is not NoiseAxes sensor)
        {
            return "the components of one of its noises differ in their correlations";
        }

        int size = model.ObservationDimension;
        bool IsNoisy(ImmutableMatrix gain) => CovarianceRoot.Of(Moments.Map(sensor.Floor, gain, default).Covariance(0), size).Rank == size;
        IEnumerable<ImmutableMatrix> gains = model.ObservationNoiseGain?.Values ?? [ImmutableMatrix.Identity(size)];
        return gains.Distinct().All(IsNoisy) ? null : "its observations can be free of noise";
    }

    /// <summary>The initial state, as a move from nothing, and then one link for each step.</summary>
    /// <exception cref="GmrException">An observation is misshapen or infinite, or the model ends before the series.</exception>
    public ChainLink[] Links()
    {
        ChainLink[] links = new ChainLink[Series.Length + 1];
        links[0] = new(Start(), SparseMatrix.Of(ImmutableMatrix.Of(0, Size, (_, _) => 0)), [], []);
        Memo<ChainMove> moves = new();
        Memo<Sensor> sensors = new();
        for (int index = 0; index < Series.Length; index++)
        {
            ImmutableVector observation = Series[index];
            Model.Steps.RequireObservation(index, observation);
            ImmutableMatrix[] dynamics =
                [Model.Transition.At(index, "F"), Model.NoiseGain.At(index, "G"), Model.StateOffset.At(index, "stateOffset")];
            ImmutableMatrix[] reading =
                [Model.Observation.At(index, "H"), Model.ObservationOffset.At(index, "observationOffset"),
                    Model.Steps.ObservationGainAt(index)];
            int[] present = ModelSteps.Present(observation);
            Sensor meter = present.Length == observation.Count
                ? sensors.For(reading, _ => Meter(reading, present))
                : Meter(reading, present);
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
            .. Enumerable.Range(0, root.Rank)
                .Select(shock => Widened([.. rows.Select(row => Moments.Dot(gain.RowSpan(row), root.Column(shock)))])),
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

namespace Gmr.Functional;

/// <summary>Maximum likelihood for a user's function from parameters to a model.</summary>
internal sealed class OwnModelFit(Func<ImmutableVector, StateSpaceModel> build, FitParameter[] unknowns, ImmutableVector[] series, FilterOptions options)
{
    private const double Tolerance = 1e-7;

    /// <summary>The scored search keeps no more terms than this, as it holds them for every step.</summary>
    private const int MostTerms = 8;

    private readonly FilterOptions quiet = options with { Run = options.Run.Silent() with { Threads = 1 } };

    public ModelFit Fit()
    {
        if (Array.TrueForAll(series, row => row.All(double.IsNaN)))
        {
            throw new GmrException("the series", "has no observed values");
        }

        // A fault at the caller's own start is reported, not searched around.
        _ = ModelAt(Start(0)).LogLikelihood(series, quiet);
        Objective objective = NewObjective();
        double[] curvatures = [.. unknowns.Select(_ => Math.Sqrt(series.Length))];
        Summit Climb(int side, int index) => new Ascent(objective, curvatures, options.Run.Part(0.3 * index, 0.3 * (index + 1))).From(Start(side), Tolerance);
        Summit summit = ((int[])[0, 1, -1]).Select(Climb).MaxBy(each => each.Height)!;

        StateSpaceModel model = ModelAt(summit.Point);
        FilterState ending = model.StateAfter(series, quiet);
        double[] values = Values(summit.Point);
        double?[] errors = StandardErrors.Of(objective, summit.Point, _ => false, Values);
        IEnumerable<FittedParameter> parameters = unknowns.Select((unknown, index) => new FittedParameter(unknown.Name, values[index])
        {
            StandardError = unknown.IsAtBound(values[index], errors[index]) ? null : errors[index],
        });
        options.Run.Reached(1);
        FilterOptions later = options.Deferred();
        return new(
            model, ending.LogLikelihood, unknowns.Length, summit.Settled, parameters, horizon => model.Forecast(ending, horizon, later));
    }

    private double[] Start(double side) => [.. unknowns.Select((_, index) => index % 2 == 0 ? 2 * side : -2 * side)];

    private double[] Values(double[] point) => [.. unknowns.Select((unknown, index) => unknown.At(point[index]))];

    private StateSpaceModel ModelAt(double[] point) => build(new(Values(point)));

    /// <summary>A model is scored if it can be both at its start and a little way off, where a zero may have become something else.</summary>
    private Objective NewObjective()
    {
        Trial? first = Trial.Of(ModelAt(Start(0)));
        Trial TrialAt(double[] point)
        {
            Trial? trial = Trial.Of(ModelAt(point));
            bool isAlike = trial is { IsScorable: true } && Shape(trial) == Shape(first!);
            return isAlike ? trial! : throw new GmrException("model", "has changed its form");
        }

        int terms = first?.System.Count * first?.Sensor.Count == 1 ? 1 : Math.Min(options.MaxComponents, MostTerms);
        ScoredObjective scored = new(TrialAt, [.. series.Select(row => row[0])], terms, quiet.Run);
        bool isScorable = first is { IsScorable: true } && double.IsFinite(scored.Height(Start(0.05), regroups: true));
        return isScorable ? scored : new FilteredObjective(point => (ModelAt(point), 0), series, quiet);
    }

    private static (int, int, int, int) Shape(Trial trial) =>
        (trial.Initial.Dimension, trial.System.Dimension, trial.System.Count, trial.Sensor.Count);
}

namespace Gmr.Functional;

/// <summary>
/// Maximum likelihood for the transitions of a model's regimes. To fit its other numbers too, build it in
/// <see cref="Fitting"/>.
/// </summary>
public static class RegimeFitting
{
    /// <summary>
    /// Fits the transition matrix from the model's own as a start. An entry that is zero stays zero. The parameters are each
    /// row's odds against its greatest entry, such as "odds of regime 1 to 2"; the matrix is in the fitted model.
    /// </summary>
    /// <exception cref="GmrException">The model has no regimes or no transition to fit, or it fails on the series.</exception>
    public static ModelFit FitTransitions(
        this StateSpaceModel model, IEnumerable<ImmutableVector> series, FilterOptions? options = null)
    {
        Regimes regimes =
            model.Regimes ?? throw new GmrException("regimes", "the model has none, so there are no transitions to fit");
        ImmutableMatrix start = regimes.Transitions;
        IEnumerable<int> all = Enumerable.Range(0, regimes.Count);
        int[] anchors = [.. all.Select(row => all.MaxBy(column => start[row, column]))];
        (int From, int To)[] unknown =
            [.. all.SelectMany(row => all.Where(to => to != anchors[row] && start[row, to] > 0).Select(to => (row, to)))];
        if (unknown.Length == 0)
        {
            throw new GmrException(
                "regimes.transitions", "every row is certain, so there is nothing to fit; start from chances above zero");
        }

        IEnumerable<FitParameter> parameters = unknown.Select(entry => FitParameter.Positive(
            $"odds of regime {entry.From + 1} to {entry.To + 1}",
            start[entry.From, entry.To] / start[entry.From, anchors[entry.From]]));
        return Fitting.Fit(Build, parameters, series, options);

        StateSpaceModel Build(ImmutableVector odds)
        {
            double[][] rows = [.. all.Select(row => all.Select(column => column == anchors[row] ? 1.0 : 0).ToArray())];
            for (int index = 0; index < unknown.Length; index++)
            {
                rows[unknown[index].From][unknown[index].To] = odds[index];
            }

            ImmutableMatrix transitions =
                ImmutableMatrix.FromRows(rows.Select(row => new ImmutableVector(row) / Enumerable.Sum(row)));
            return StateSpaceModel.Switching(regimes.Initial, transitions, regimes.Models);
        }
    }

    /// <inheritdoc cref="FitTransitions(StateSpaceModel, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static ModelFit FitTransitions(this StateSpaceModel model, IEnumerable<double> series, FilterOptions? options = null) =>
        model.FitTransitions(Filtering.Vectors(series), options);
}

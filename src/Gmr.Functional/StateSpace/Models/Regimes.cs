namespace Gmr.Functional;

/// <summary>A Markov chain that chooses the model of each step. <see cref="StateSpaceModel.Switching"/> makes one.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Regimes
{
    /// <summary>Admits probabilities that were rounded for print or held in single precision.</summary>
    private const double Slack = 1e-5;

    internal Regimes(ImmutableVector initial, ImmutableMatrix transitions, StateSpaceModel[] models)
    {
        RequireAlike(models);
        string count = Text.Count(models.Length, "regime");
        if (initial.Count != models.Length)
        {
            throw new GmrException(
                "regimes.initial", $"has {Text.Count(initial.Count, "value")}, but needs one for each of {count}");
        }

        if (transitions.RowCount != models.Length || transitions.ColumnCount != models.Length)
        {
            throw new GmrException(
                "regimes.transitions", $"is {transitions.Shape}, but needs a row and a column for each of {count}");
        }

        bool isTransposed = Enumerable.Range(0, models.Length).All(column => IsWhole(transitions.Column(column)));
        string hint = isTransposed ? "; its columns do, so it may be transposed: row i is the law of the regime after i" : "";
        Initial = Law("regimes.initial", initial, "");
        Transitions = ImmutableMatrix.FromRows(
            Enumerable.Range(0, models.Length)
                .Select(row => Law($"regimes.transitions, row {row + 1}", transitions.Row(row), hint)));
        Models = new ValueList<StateSpaceModel>(models);
    }

    /// <summary>The law of the first step's regime.</summary>
    public ImmutableVector Initial { get; }

    /// <summary>Row i is the law of the regime at the step after one in regime i, however long that step is.</summary>
    public ImmutableMatrix Transitions { get; }

    /// <summary>The model of each regime.</summary>
    public IReadOnlyList<StateSpaceModel> Models { get; }

    /// <summary>How many regimes there are.</summary>
    public int Count => Models.Count;

    /// <summary>The count and the transitions.</summary>
    public override string ToString() => $"{Text.Count(Count, "regime")}, starting {Initial}, with transitions {Transitions}";

    private static bool IsWhole(ImmutableVector probabilities) => Math.Abs(Enumerable.Sum(probabilities) - 1) <= Slack;

    /// <summary>Probabilities that are right to rounding are left alone, so that a saved model reads back to the bit.</summary>
    private static ImmutableVector Law(string place, ImmutableVector probabilities, string hint)
    {
        Validation.RequireFinite(place, probabilities.AsSpan());
        if (probabilities.Any(probability => probability < 0))
        {
            throw new GmrException(place, $"holds {Text.Number(probabilities.Min())}, but a probability must be zero or more");
        }

        double total = Enumerable.Sum(probabilities);
        if (!IsWhole(probabilities))
        {
            throw new GmrException(place, $"sums to {Text.Number(total)}, and must sum to one{hint}");
        }

        return Math.Abs(total - 1) <= 1e-12 ? probabilities : probabilities / total;
    }

    private static void RequireAlike(StateSpaceModel[] models)
    {
        if (models.Length == 0)
        {
            throw new GmrException("regimes", "there must be one or more");
        }

        for (int index = 0; index < models.Length; index++)
        {
            if (Unlike(models[index], models[0]) is string cause)
            {
                throw new GmrException($"regime {index + 1}", cause);
            }
        }
    }

    private static string? Unlike(StateSpaceModel model, StateSpaceModel first) => model switch
    {
        { Regimes: not null } => "has regimes of its own; list every combination as one regime instead",
        _ when model.Initial != first.Initial => "has another initial state than the first regime, but they must share one",
        _ when model.ObservationDimension != first.ObservationDimension =>
            $"observes {Text.Count(model.ObservationDimension, "value")}, but the first regime observes {first.ObservationDimension}",
        _ when (model.Family is null) != (first.Family is null) => "differs from the first regime, but all or none must have a family",
        _ when (model.Rates is null) != (first.Rates is null) =>
            "mixes F with A, but all regimes must be in discrete time or all in continuous time",
        _ when model.DateUnit != first.DateUnit || model.FirstTimedIndex != first.FirstTimedIndex || !Equals(model.Times, first.Times) =>
            "has other times or another unit of time than the first regime",
        _ => null,
    };
}

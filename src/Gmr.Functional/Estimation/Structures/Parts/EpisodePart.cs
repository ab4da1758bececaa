namespace Gmr.Functional;

/// <summary>
/// A departure that is zero at rest. A rare step gives it a size, of which a share is left after each step, and at any step it may
/// be cleared. So an episode can hold until it ends, or fade. Clearing does nothing at rest, and so needs no memory of its own.
/// </summary>
internal sealed record EpisodePart : Part
{
    public const string PersistenceName = "episode persistence", EndingName = "episode ending probability";

    public EpisodePart() =>
        Noises = Listed(new Noise(NoiseRole.Episode, "episode drift", null) { Rare = new(EventKind.Episode, "episode", null, null) });

    public override string Name => "episodes";

    public override int Size => 1;

    public override bool IsEpisode => true;

    /// <summary>The share that is left after a step.</summary>
    public double? Persistence { get; init; }

    /// <summary>The chance at each step that it is cleared.</summary>
    public double? Ending { get; init; }

    public override IEnumerable<(string Name, double? Value)> Coefficients => [(PersistenceName, Persistence), (EndingName, Ending)];

    public override ImmutableMatrix Transition(Interval? interval) => Math.Pow(Persistence!.Value, interval?.Steps ?? 1);

    public override ImmutableMatrix Initial(double vague) => 0;

    public override Part Filled(Numbers numbers) => (EpisodePart)base.Filled(numbers) with
    {
        Persistence = Share(PersistenceName, numbers) ?? Persistence,
        Ending = Share(EndingName, numbers) ?? Ending,
    };

    private static double? Share(string name, Numbers numbers) => numbers(name) is null or (>= 0 and <= 1)
        ? numbers(name)
        : throw new GmrException(name, $"must be from 0 to 1, not {Text.Exact(numbers(name)!.Value)}");
}

/// <summary>At every step, with this chance, one coordinate of the state starts again from zero.</summary>
internal readonly record struct Clearing(int Coordinate, double Chance)
{
    public static Clearing? Of(Structure filled) =>
        filled.Episodes is EpisodePart part ? new(filled.OffsetOf(part), part.Ending!.Value) : null;

    /// <summary>The transition of such a step.</summary>
    public ImmutableMatrix Cleared(ImmutableMatrix transition)
    {
        int cleared = Coordinate;
        return ImmutableMatrix.Of(
            transition.RowCount, transition.ColumnCount, (row, column) => row == cleared ? 0 : transition[row, column]);
    }

    /// <summary>The model with a second regime for those steps.</summary>
    public StateSpaceModel Into(StateSpaceModel model)
    {
        ImmutableMatrix[] cleared = [.. model.Transition.Values.Select(Cleared)];
        ImmutableVector chances = [1 - Chance, Chance];
        StateSpaceModel clearing = model.With(transition: model.Transition.Varies ? Stepwise.PerStep(cleared) : cleared[0]);
        return StateSpaceModel.Switching(chances, ImmutableMatrix.FromRows([chances, chances]), model, clearing);
    }
}

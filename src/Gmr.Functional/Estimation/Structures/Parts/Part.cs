namespace Gmr.Functional;

/// <summary>One column of G: which of a part's noises drives it, and which of that noise's components.</summary>
/// <param name="Noise">Its place among the part's noises.</param>
/// <param name="Direction">How it moves the part's coordinates.</param>
/// <param name="Carries">Between uneven times the usual noise grows with the interval and an event does not, so they have a column each.</param>
internal sealed record Drive(int Noise, double[] Direction, Carried Carries = Carried.Both);

internal enum Carried
{
    Both,
    Usual,
    Events,
}

/// <summary>One block of a structure's state, on one axis. An interval is null where all steps are alike.</summary>
internal abstract record Part
{
    /// <summary>No two parts of a structure have the same.</summary>
    public abstract string Name { get; }

    public abstract int Size { get; }

    /// <summary>The first is the one that can shift.</summary>
    public IReadOnlyList<Noise> Noises { get; init; } = new ValueList<Noise>([]);

    /// <summary>The variance of the initial slope or season, which is fitted like the rest so that no part has an arbitrary price.</summary>
    public double? Spread { get; init; }

    public virtual bool IsTrend => false;

    public virtual bool IsEpisode => false;

    public virtual bool IsSeason => false;

    public string SpreadName => $"initial {Name} variance";

    /// <summary>The numbers in its matrices.</summary>
    public virtual IEnumerable<(string Name, double? Value)> Coefficients => [];

    public abstract ImmutableMatrix Transition(Interval? interval);

    public virtual IEnumerable<Drive> Drives(Interval? interval) => [new(0, Along(0))];

    /// <summary>What a coordinate adds to the observation at a step.</summary>
    public virtual double Reading(int coordinate, int step) => coordinate == 0 ? 1 : 0;

    /// <param name="vague">A variance that is far beyond the series' opening values.</param>
    public abstract ImmutableMatrix Initial(double vague);

    public virtual Part Filled(Numbers numbers) => Map(noise => noise.Filled(numbers)) with { Spread = numbers(SpreadName) ?? Spread };

    public Part Map(Func<Noise, Noise> change) => this with { Noises = new ValueList<Noise>([.. Noises.Select(change)]) };

    protected static ValueList<Noise> Listed(params Noise[] noises) => new(noises);

    protected double[] Along(int coordinate, double length = 1)
    {
        double[] direction = new double[Size];
        direction[coordinate] = length;
        return direction;
    }

    /// <summary>The first row is given, and the others hand each coordinate down to the next.</summary>
    protected ImmutableMatrix Companion(Func<int, double> first) =>
        ImmutableMatrix.Of(Size, Size, (row, column) => row == 0 ? first(column) : Convert.ToDouble(column == row - 1));
}

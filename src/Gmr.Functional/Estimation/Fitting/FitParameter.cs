namespace Gmr.Functional;

/// <summary>An unknown of your own model: its name, where its search starts, and the range that it is kept in.</summary>
public sealed record FitParameter
{
    private readonly double low, high, step;

    private FitParameter(string name, double start, double low, double high, double step)
    {
        (Name, Start, this.low, this.high, this.step) = (name, start, low, high, step);
        if (!(start > low && start < high && step is > 0 and < double.PositiveInfinity))
        {
            throw new GmrException(name, $"must start strictly between {Text.Exact(low)} and {Text.Exact(high)} with a positive step, "
                + $"not at {Text.Exact(start)}");
        }
    }

    /// <summary>What the fit calls it.</summary>
    public string Name { get; }

    /// <summary>The first value tried.</summary>
    public double Start { get; }

    /// <summary>A variance or the like, searched by its logarithm.</summary>
    public static FitParameter Positive(string name, double start) => new(name, start, 0, double.PositiveInfinity, 1);

    /// <summary>A probability, a correlation or the like.</summary>
    public static FitParameter Between(string name, double start, double low, double high) =>
        double.IsFinite(high - low) ? new(name, start, low, high, 1) : throw new GmrException(name, "needs finite bounds");

    /// <summary>Any number, first moved by <paramref name="step"/>.</summary>
    public static FitParameter Free(string name, double start, double step) =>
        new(name, start, double.NegativeInfinity, double.PositiveInfinity, step);

    /// <summary>Near a bound the coordinate runs off, and the curvature in it says nothing: the error is then many times the distance.</summary>
    internal bool IsAtBound(double value, double? error) => error > 10 * Math.Min(value - low, high - value);

    /// <summary>The value at an unbounded coordinate, which is 0 at the start.</summary>
    internal double At(double coordinate) =>
        double.IsFinite(high) ? low + ((high - low) / (1 + ((high - Start) / (Start - low) * Math.Exp(-coordinate))))
        : double.IsFinite(low) ? Start * Math.Exp(coordinate)
        : Start + (step * coordinate);
}

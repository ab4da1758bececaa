namespace Gmr.Functional;

/// <summary>Which law of counts a <see cref="Family"/> is.</summary>
public enum FamilyKind
{
    /// <summary>The mean and the variance are exp(s).</summary>
    Poisson,

    /// <summary>The mean is exp(s), and the variance is mean + mean² / size.</summary>
    NegativeBinomial,

    /// <summary>Each trial succeeds with the chance 1 / (1 + exp(−s)).</summary>
    Binomial,
}

/// <summary>
/// The law of a count given the signal s = Hx + d + w. The observation noise w is usually a point mass at zero, and a rare wide
/// component of it is an outlier.
/// </summary>
public sealed partial record Family
{
    /// <summary>Above this, doubles skip whole numbers.</summary>
    private const double LargestCount = 9007199254740992;

    /// <summary>What is taken from a signal to give the log-odds of a <see cref="CountCurve"/>.</summary>
    private readonly double origin;

    private Family(FamilyKind kind, double? size, long? trials)
    {
        Kind = kind;
        Size = size;
        Trials = trials;
        origin = Math.Log(size ?? 1);
    }

    /// <summary>Counts whose mean and variance are exp(s).</summary>
    public static Family Poisson { get; } = new(FamilyKind.Poisson, null, null);

    /// <summary>Which law it is.</summary>
    public FamilyKind Kind { get; }

    /// <summary>A negative binomial's size; otherwise null.</summary>
    public double? Size { get; }

    /// <summary>A binomial's number of trials; otherwise null.</summary>
    public long? Trials { get; }

    /// <summary>Counts whose mean is exp(s) and whose variance is mean + mean² / size.</summary>
    /// <exception cref="GmrException">The size is not positive and finite.</exception>
    public static Family NegativeBinomial(double size)
    {
        Validation.RequirePositive("family.size", size);
        return new(FamilyKind.NegativeBinomial, size, null);
    }

    /// <summary>The successes in so many trials, each with the chance 1 / (1 + exp(−s)).</summary>
    /// <exception cref="GmrException">There is not at least one trial.</exception>
    public static Family Binomial(long trials) => trials >= 1
        ? new(FamilyKind.Binomial, null, trials)
        : throw new GmrException("family.trials", $"is {trials}, but must be one or more");

    /// <summary>The mean of the count at this signal.</summary>
    public double MeanAt(double signal) => Trials is long trials ? trials / (1 + Math.Exp(-signal)) : Math.Exp(signal);

    /// <summary>The law's name, with its size or trials.</summary>
    public override string ToString() => Kind switch
    {
        FamilyKind.Poisson => "Poisson",
        FamilyKind.NegativeBinomial => $"negative binomial of size {Text.Number(Size!.Value)}",
        _ => $"binomial of {Trials} {(Trials == 1 ? "trial" : "trials")}",
    };

    /// <summary>Why a value is outside the family, or null. NaN marks a missing value, and is no fault.</summary>
    internal string? Fault(double value) => value switch
    {
        double.NaN => null,
        < 0 => $"the value is {Text.Exact(value)}, but a count cannot be negative",
        > LargestCount => $"the value is {Text.Exact(value)}, which is too large for a count",
        _ when value != Math.Floor(value) => $"the value is {Text.Exact(value)}, but a count must be a whole number",
        _ when value > Trials => $"the value is {Text.Exact(value)}, but the count cannot pass the number of trials, {Trials}",
        _ => null,
    };

    /// <summary>What the value says of a signal whose law is N(mean, variance).</summary>
    internal Tilt Tilt(double value, double mean, double variance) => Tilting.Of(Curve(value, value), mean - origin, variance);

    /// <summary>The terms of ln p(value | s) that <see cref="Tilt"/> leaves out.</summary>
    internal double LogConstant(double value) => Kind switch
    {
        FamilyKind.Poisson => -MathNet.Numerics.SpecialFunctions.GammaLn(value + 1),
        FamilyKind.NegativeBinomial => -CountCurve.LogBeta(value + 1, Size!.Value) - Math.Log(value + Size.Value),
        _ => -CountCurve.LogBeta(value + 1, Trials!.Value - value + 1) - Math.Log(Trials.Value + 1.0),
    };

    /// <summary>The greatest that <see cref="Functional.Tilt.LogTotal"/> can be for this value.</summary>
    internal double LogCeiling(double value)
    {
        CountCurve curve = Curve(value, value);
        return double.IsFinite(curve.Peak) ? curve.Height(curve.At(curve.Peak)) : 0;
    }

    /// <summary>P(Y &lt; value) + ½ P(Y = value), where the signal's law is N(mean, variance).</summary>
    internal double Below(double value, double mean, double variance)
    {
        double chance = Math.Exp(Tilt(value, mean, variance).LogTotal + LogConstant(value));
        return Math.Clamp(AtMost(value, mean, variance) - (chance / 2), Math.Min(chance / 2, 0.5), 1);
    }

    /// <summary>P(Y ≤ value), where the signal's law is N(mean, variance).</summary>
    internal double AtMost(double value, double mean, double variance) =>
        value >= Trials ? 1 : 1 - Thresholds.Passed(Curve(value + 1, value), mean - origin, variance);

    private CountCurve Curve(double successes, double value) => new(successes, Size ?? (Trials - value) ?? double.PositiveInfinity);
}

namespace Gmr.Functional;

public sealed partial record Structure
{
    internal const string DispersionName = "dispersion";

    /// <summary>Whether the values are counts, whose mean is the exponential of the parts' sum.</summary>
    public bool IsCounted { get; private init; }

    internal double Low { get; private init; } = double.NegativeInfinity;

    internal double High { get; private init; } = double.PositiveInfinity;

    /// <summary>1 / size of a negative binomial; null where it is to be fitted.</summary>
    internal double? Dispersion { get; private init; }

    internal bool HasDispersion => IsCounted && double.IsInfinity(High);

    /// <summary>The bounds at which values can rest. A count of zero is an ordinary value.</summary>
    internal double[] Bounds => IsCounted ? [] : Array.FindAll([Low, High], double.IsFinite);

    /// <summary>What a fit found: for each slot of a period, the chance of an ordinary value on the lower bound.</summary>
    internal IReadOnlyList<double> LowChances { get; init; } = new ValueList<double>([]);

    /// <summary>The same for the upper, given that the value is not on the lower.</summary>
    internal IReadOnlyList<double> HighChances { get; init; } = new ValueList<double>([]);

    /// <summary>From the sum of the parts to the series' own units.</summary>
    internal Link Link => IsLogarithmic || IsCounted ? new(double.IsFinite(Low) ? Low : 0, High, true) : new(Low, High, false);

    /// <summary>Puts counts roughly on the scale of the parts, with half a count to spare at either end.</summary>
    internal Link RoughLink => new(-0.5, High + 0.5, IsLogarithmic: true);

    /// <summary>From the model's observation to those units.</summary>
    internal Link ModelLink => IsCounted ? Link.None : Link;

    internal Family? Family => this switch
    {
        { IsCounted: false } => null,
        { HasDispersion: false } => Family.Binomial((int)High),
        { Dispersion: > 0 } => Family.NegativeBinomial(1 / Dispersion.Value),
        _ => Family.Poisson,
    };

    /// <summary>
    /// Makes the parts add up to the logarithm of the observation, or with bounds to that of its distance from the lower over its
    /// distance from the upper. An analysis gives its answers in the series' own units. The parts of counts multiply already.
    /// </summary>
    public Structure OnLogScale() => this with { IsLogarithmic = !IsCounted };

    /// <summary>
    /// Keeps the values, their estimates and their forecasts within bounds. Values that lie exactly on one, such as the zeros of a
    /// closed day, get chances of their own, so that a logarithmic scale can have them. A bound that is not given stays as it is.
    /// </summary>
    /// <exception cref="GmrException">A bound is not finite, they are out of order, or they do not suit counts.</exception>
    public Structure WithBounds(double? low = null, double? high = null)
    {
        Validation.RequireFinite("bounds", [low ?? 0, high ?? 0]);
        return (this with { Low = low ?? Low, High = high ?? High }).CheckedBounds();
    }

    /// <summary>Takes the values as counts: negative binomial, or under an upper bound binomial with so many trials.</summary>
    /// <param name="dispersion">The variance is mean + dispersion × mean², so zero gives Poisson's law.</param>
    /// <exception cref="GmrException">The dispersion is negative, or the bounds do not suit counts.</exception>
    public Structure AsCounts(double? dispersion = null) => dispersion is null or (>= 0 and < double.PositiveInfinity)
        ? (WithNoise(0) with { IsCounted = true, IsLogarithmic = false, Dispersion = dispersion }).CheckedBounds()
        : throw new GmrException(DispersionName, $"must be a finite number, zero or more, not {Text.Exact(dispersion.Value)}");

    /// <summary>Whether its bounds are those that counts can have.</summary>
    internal bool CanCount =>
        Low is 0 or double.NegativeInfinity && (double.IsInfinity(High) || (High % 1 == 0 && High is >= 1 and <= int.MaxValue));

    /// <summary>The law of the value at a step, from its law between the bounds.</summary>
    internal Mixture WithRests(Mixture inside, long step)
    {
        double At(IReadOnlyList<double> chances) => chances.Count == 0 ? 0 : chances[(int)(step % chances.Count)];
        return Rests.Mixed(Rests.Mixed(inside, High, At(HighChances)), Low, At(LowChances));
    }

    /// <summary>This with another's scale too.</summary>
    private Structure ScaledAs(Structure other)
    {
        Structure both = (this with { Low = Math.Max(Low, other.Low), High = Math.Min(High, other.High) }).CheckedBounds();
        return other.IsCounted ? both.AsCounts(Dispersion ?? other.Dispersion) : other.IsLogarithmic ? both.OnLogScale() : both;
    }

    private Structure CheckedBounds() => this switch
    {
        _ when Low >= High =>
            throw new GmrException("bounds", $"the lower, {Text.Exact(Low)}, must be below the upper, {Text.Exact(High)}"),
        { IsCounted: true, CanCount: false } =>
            throw new GmrException("bounds", $"counts run from 0, and up to a whole number of trials, of at most {int.MaxValue}"),
        _ => this,
    };
}

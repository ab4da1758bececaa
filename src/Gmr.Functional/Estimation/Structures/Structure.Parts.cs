namespace Gmr.Functional;

public sealed partial record Structure
{
    /// <summary>The harmonics of a season that is not told how many.</summary>
    private const int UsualHarmonics = 10;

    /// <summary>A level that moves by a random step: one coordinate.</summary>
    public static Structure Level(double? variance = null) => new([new TrendPart(new Noise(NoiseRole.Level, "level", variance))]);

    /// <summary>A level and its slope, each moving by a random step: two coordinates. A shift moves the level.</summary>
    public static Structure LevelWithSlope(double? levelVariance = null, double? slopeVariance = null) =>
        new([new TrendPart(new(NoiseRole.Level, "level", levelVariance), new(NoiseRole.Slope, "slope", slopeVariance))]);

    /// <summary>A pattern whose values over any one period sum to a random step: period − 1 coordinates, the latest first.</summary>
    public static Structure Seasonal(int period, double? variance = null) => period >= 2 && period <= Limits.SeasonalPeriod
        ? new([new SeasonPart(period, variance)])
        : throw new GmrException("seasonal period", $"must be from 2 to the limit of {Limits.SeasonalPeriod}, not {period}");

    /// <summary>A season of any period, as a sum of waves: two coordinates for each. Waves that a shorter season has are left to it.</summary>
    /// <param name="period">In steps, or in the unit of uneven times. It need not be whole.</param>
    /// <param name="harmonics">At most half the period in steps; ten if not given, or all if that is fewer.</param>
    /// <param name="variance">Of each coordinate's random step.</param>
    public static Structure Harmonic(double period, int? harmonics = null, double? variance = null)
    {
        Validation.RequirePositive("seasonal period", period);
        int count = harmonics ?? (int)Math.Clamp(period / 2, 1, UsualHarmonics);
        return count >= 1 && count <= Limits.Dimension / 2
            ? new([new HarmonicPart(period, count, variance)])
            : throw new GmrException("harmonics", $"must be from 1 to {Limits.Dimension / 2}, not {count}");
    }

    /// <summary>A stationary autoregression about zero, whose coefficients are fitted: one coordinate for each lag.</summary>
    public static Structure Autoregressive(int order, double? variance = null) => order >= 1 && order <= Limits.Dimension
        ? new([new AutoregressivePart(order, variance)])
        : throw new GmrException("order", $"must be from 1 to the limit of {Limits.Dimension}, not {order}");

    /// <summary>An autoregression about zero with these coefficients, the nearest lag first.</summary>
    public static Structure AutoregressiveWith(ImmutableVector coefficients, double? variance = null)
    {
        Validation.RequireFinite("coefficients", coefficients.AsSpan());
        return Autoregressive(coefficients.Count, variance).MapParts(part => (AutoregressivePart)part with { Lags = coefficients });
    }

    /// <summary>A known series, such as a price or a holiday dummy, times a constant coefficient: one coordinate.</summary>
    /// <param name="name">What its coefficient is called.</param>
    /// <param name="values">One for each step, and then one for each step to be forecast. NaN will do where nothing is observed.</param>
    public static Structure Regressor(string name, IEnumerable<double> values)
    {
        double[] all = [.. values];
        int infinite = Array.FindIndex(all, double.IsInfinity);
        if (infinite >= 0)
        {
            throw new GmrException($"step {infinite + 1}", $"the regressor {name} is infinite");
        }

        return all.Length > 0 ? new([new RegressorPart(name, new(all))]) : throw new GmrException($"regressor {name}", "has no values");
    }

    /// <summary>
    /// A position and a velocity on each axis, driven by an acceleration that is constant over each interval.
    /// The positions are observed. A shift is a manoeuvre: a large acceleration on every axis.
    /// </summary>
    public static Structure ConstantVelocity(int axes = 1, double interval = 1, double? accelerationVariance = null)
    {
        if (axes < 1 || axes > Limits.Dimension / 2)
        {
            throw new GmrException("axes", $"must be from 1 to {Limits.Dimension / 2}, not {axes}");
        }

        Validation.RequirePositive("interval", interval);
        return new([new VelocityPart(interval, accelerationVariance)], axes);
    }

    /// <summary>
    /// Leaves the scale, the trend, the seasons and the autoregression to be chosen from the series. What is added to it is
    /// kept: <c>Structure.Auto() + Structure.Seasonal(12)</c> chooses all but the season.
    /// </summary>
    /// <param name="periods">The seasons to consider, such as a series' <c>Periods</c>. With none, they are looked for in the values.</param>
    /// <param name="shifts">Whether to allow for shifts, for changes of the slope and of the noise's size, and for turns.</param>
    /// <param name="outliers">Whether to allow for outliers.</param>
    public static Structure Auto(IEnumerable<double>? periods = null, bool shifts = true, bool outliers = true)
    {
        double[] candidates = [.. periods ?? []];
        Validation.RequireFinite("periods", candidates);
        return new([]) { Latitude = new(new([.. candidates.Distinct().Order()]), shifts, outliers), FindsTurns = shifts };
    }
}

using System.Diagnostics.CodeAnalysis;

namespace Gmr.Functional;

/// <summary>
/// A model described by its parts, which add up to the observation: <c>(Structure.Level().WithShifts() + Structure.Seasonal(12)).WithOutliers()</c>.
/// A number that is left out is fitted to the series; with all of them given, <see cref="ToModel"/> needs no series.
/// The state is the parts' coordinates in order, one axis after another.
/// </summary>
[SuppressMessage("Naming", "CA1716", Justification = "It is the term of the field, and a keyword only in Visual Basic.")]
[TypeFormatterSource(typeof(Notebook))]
public sealed record Structure
{
    private Structure(Part part, int axes = 1) => (Parts, Axes) = (new ValueList<Part>([part]), axes);

    /// <summary>The length of the state.</summary>
    public int StateDimension => Axes * Parts.Sum(part => part.Size);

    internal IReadOnlyList<Part> Parts { get; init; }

    internal Noise Observation { get; init; } = new("noise", null);

    internal int Axes { get; }

    /// <summary>A level that moves by a random step: one coordinate.</summary>
    public static Structure Level(double? variance = null) => new(new Part(PartKind.Level, 1, new("level", variance)));

    /// <summary>A level and its slope, each moving by a random step: two coordinates. A shift moves the level.</summary>
    public static Structure LevelWithSlope(double? levelVariance = null, double? slopeVariance = null) =>
        new(new Part(PartKind.LevelWithSlope, 2, new("level", levelVariance)) { Slope = new("slope", slopeVariance) { Unit = 1e-3 } });

    /// <summary>A pattern whose values over any one period sum to a random step: period − 1 coordinates, the latest first.</summary>
    public static Structure Seasonal(int period, double? variance = null) => period >= 2 && period <= Limits.SeasonalPeriod
        ? new(new Part(PartKind.Seasonal, period - 1, new($"season {period}", variance)))
        : throw new GmrException("seasonal period", $"must be from 2 to the limit of {Limits.SeasonalPeriod}, not {period}");

    /// <summary>A stationary autoregression about zero, whose coefficients are fitted: one coordinate for each lag.</summary>
    public static Structure Autoregressive(int order, double? variance = null) => order >= 1 && order <= Limits.Dimension
        ? new(new Part(PartKind.Autoregressive, order, new("autoregression", variance)))
        : throw new GmrException("order", $"must be from 1 to the limit of {Limits.Dimension}, not {order}");

    /// <summary>An autoregression about zero with these coefficients, the nearest lag first.</summary>
    public static Structure AutoregressiveWith(ImmutableVector coefficients, double? variance = null)
    {
        Validation.RequireFinite("coefficients", coefficients.AsSpan());
        return new(Autoregressive(coefficients.Count, variance).Parts[0] with { Coefficients = coefficients });
    }

    /// <summary>
    /// A position and a velocity on each axis, driven by an acceleration that is constant over each interval.
    /// The positions are observed. A shift is a manoeuvre: a large acceleration on every axis.
    /// </summary>
    public static Structure ConstantVelocity(int axes = 1, double interval = 1, double? accelerationVariance = null) =>
        axes < 1 || axes > Limits.Dimension / 2 ? throw new GmrException("axes", $"must be from 1 to {Limits.Dimension / 2}, not {axes}")
        : interval is not (> 0 and < double.PositiveInfinity) ? throw new GmrException("interval", $"must be a finite number above zero, not {Text.Exact(interval)}")
        : new(new Part(PartKind.Velocity, 2, new("acceleration", accelerationVariance) { Unit = 0.01 / Math.Pow(interval, 4) }) { Interval = interval }, axes);

    /// <summary>The parts of both. At most one may say anything of the observation noise.</summary>
    public static Structure operator +(Structure left, Structure right)
    {
        Noise unsaid = new("noise", null);
        Part? repeated = right.Parts.FirstOrDefault(part => left.Parts.Any(other => other.Noise.Name == part.Noise.Name || (other.IsTrend && part.IsTrend)));
        string? fault = left.Axes != right.Axes ? $"parts on {left.Axes} and on {right.Axes} axes cannot be added"
            : repeated is not null ? $"has its {(repeated.IsTrend ? "trend" : repeated.Noise.Name)} twice"
            : left.Observation != unsaid && right.Observation != unsaid && left.Observation != right.Observation ? "has two different observation noises"
            : left.StateDimension + right.StateDimension > Limits.Dimension ? $"has more than the limit of {Limits.Dimension} coordinates"
            : null;
        return fault is not null ? throw new GmrException("structure", fault)
            : left with { Parts = new ValueList<Part>([.. left.Parts, .. right.Parts]), Observation = left.Observation == unsaid ? right.Observation : left.Observation };
    }

    /// <summary>Gives the trend a rare, large step, or the first part if there is no trend. To give another part one, call this before adding it.</summary>
    /// <param name="probability">Of a shift at any one step.</param>
    /// <param name="variance">Of the step when it is a shift.</param>
    public Structure WithShifts(double? probability = null, double? variance = null)
    {
        Noise shifting = (Parts.FirstOrDefault(part => part.IsTrend) ?? Parts[0]).Noise;
        return Map(noise => noise == shifting ? noise.WithRare("shift", probability, variance) : noise);
    }

    /// <summary>Gives the observation noise a rare, large component.</summary>
    /// <param name="probability">Of an outlier at any one step.</param>
    /// <param name="variance">Of the noise when it is an outlier.</param>
    public Structure WithOutliers(double? probability = null, double? variance = null) =>
        this with { Observation = Observation.WithRare("outlier", probability, variance) };

    /// <summary>Fixes the variance of the ordinary observation noise.</summary>
    public Structure WithNoise(double variance) => this with { Observation = Observation with { Variance = new Noise("noise", variance).Variance } };

    /// <summary>
    /// The model of a structure whose numbers are all given. Its system noise is the usual component and then one for
    /// each part that shifts; its observation noise is the usual component and then the outlier.
    /// </summary>
    /// <param name="initial">x₀, of <see cref="StateDimension"/> coordinates.</param>
    /// <exception cref="GmrException">A number is not given, or the initial state is of another dimension.</exception>
    public StateSpaceModel ToModel(Mixture initial) =>
        Parameters().FirstOrDefault(parameter => parameter.Value is null).Name is string unknown ? throw new GmrException(unknown, "is not given; give it, or fit the structure to a series")
        : initial.Dimension != StateDimension ? throw new GmrException("initial", $"has {initial.Dimension} coordinates, but the structure's state has {StateDimension}")
        : StructureMatrices.Model(this, initial);

    /// <summary>Its parameters, with "?" for those to be fitted.</summary>
    public override string ToString() =>
        $"Structure [{string.Join(", ", Parameters().Select(parameter => $"{parameter.Name} {(parameter.Value is double value ? Text.Number(value) : "?")}"))}]";

    internal IEnumerable<(string Name, double? Value)> Parameters() => Parts.SelectMany(part => part.Parameters()).Concat(Observation.Parameters());

    internal Noise[] Noises() => [.. Parts.SelectMany(part => part.Noises), Observation];

    internal Structure Map(Func<Noise, Noise> change) => this with
    {
        Parts = new ValueList<Part>([.. Parts.Select(part => part with { Noise = change(part.Noise), Slope = part.Slope is null ? null : change(part.Slope) })]),
        Observation = change(Observation),
    };
}

namespace Gmr.Functional;

public sealed partial record Structure
{
    /// <summary>
    /// Gives the trend a rare, large step, or the first part if there is no trend. To give another part one, call this before adding it.
    /// </summary>
    /// <param name="probability">Of a shift at any one step.</param>
    /// <param name="variance">Of the step when it is a shift.</param>
    public Structure WithShifts(double? probability = null, double? variance = null) => MapFirstNoise("shifts", noise => noise with
    {
        Rare = new(EventKind.Shift, noise.Role == NoiseRole.Level ? "shift" : $"{noise.Name} shift", probability, variance),
    });

    /// <summary>Gives the observation noise a rare, large component.</summary>
    /// <param name="probability">Of an outlier at any one step.</param>
    /// <param name="variance">Of the noise when it is an outlier.</param>
    public Structure WithOutliers(double? probability = null, double? variance = null) =>
        this with { Observation = Observation with { Rare = new(EventKind.Outlier, "outlier", probability, variance) } };

    /// <summary>Gives the slope a rare, large step.</summary>
    /// <param name="probability">Of a change at any one step.</param>
    /// <param name="variance">Of the slope's step when it changes.</param>
    /// <exception cref="GmrException">There is no slope.</exception>
    public Structure WithSlopeChanges(double? probability = null, double? variance = null) =>
        MapSlope("changes of slope", trend => trend.Map(
        noise => noise.Role == NoiseRole.Slope
            ? noise with { Rare = new(EventKind.Slope, "slope change", probability, variance) }
            : noise));

    /// <summary>Lets the slope die away.</summary>
    /// <param name="damping">The share of it that is left after a step.</param>
    /// <exception cref="GmrException">There is no slope, or the share is not above 0 and at most 1.</exception>
    public Structure WithDamping(double? damping = null) => damping is null or (> 0 and <= 1)
        ? MapSlope("damping", trend => trend with { IsDamped = true, Damping = damping })
        : throw new GmrException("damping", $"must be above 0 and at most 1, not {Text.Exact(damping.Value)}");

    /// <summary>Lets the size of all the noises change together, at steps that a fit finds.</summary>
    public Structure WithNoiseChanges() => this with { Scale = new(null) };

    /// <summary>
    /// Has an analysis describe the trend by the few places at which a reader would cut it, as <see cref="Analysis.Turns"/>.
    /// The model and its events are unchanged.
    /// </summary>
    /// <exception cref="GmrException">There is no trend of one value.</exception>
    public Structure WithTurns() => Axes == 1 && (Latitude is not null || Parts.Any(part => part.IsTrend))
        ? this with { FindsTurns = true }
        : throw new GmrException("structure", "needs a trend of one value to have turns");

    /// <summary>
    /// Adds a part that is zero at rest, for departures such as an outage or a campaign. Each starts with a rare step, and then holds until
    /// it ends, or fades. The model has two regimes, of which the second is a step at which any episode ends.
    /// </summary>
    /// <exception cref="GmrException">It has several axes.</exception>
    public Structure WithEpisodes() => Episodes is null ? this + new Structure([new EpisodePart()]) : this;

    /// <summary>
    /// Fits the ordinary observation noise as a mixture of two Gaussians, which can be skewed, heavy-tailed or two-moded.
    /// </summary>
    /// <exception cref="GmrException">It has several axes.</exception>
    public Structure WithLearntNoise() => Axes == 1
        ? this with { Observation = Observation with { Second = Observation.Second ?? new(null, null, null), Shape = null } }
        : throw new GmrException("structure", "can learn the shape of its noise only for a series of one value");

    /// <summary>Fixes the variance of the ordinary observation noise.</summary>
    public Structure WithNoise(double variance) => this with { Observation = Observation with { Variance = variance } };

    /// <summary>Makes the ordinary observation noise this mixture times the root of its variance, in place of a Gaussian.</summary>
    /// <exception cref="GmrException">The mixture is not of one dimension.</exception>
    public Structure WithNoiseShape(Mixture shape) =>
        this with { Observation = Observation with { Shape = Standard(shape), Second = null } };

    /// <summary>The same for the ordinary step of the trend, or of the first part if there is no trend.</summary>
    /// <exception cref="GmrException">The mixture is not of one dimension, or another part's step has a shape.</exception>
    public Structure WithStepShape(Mixture shape) => MapFirstNoise("a step's shape", noise => noise with { Shape = Standard(shape) });

    /// <summary>
    /// Makes each step as long as the clock says. Variances and slopes are then for the median gap, and so is any step
    /// beyond the times. Every season becomes <see cref="Harmonic"/>, with its period in the unit of the times.
    /// </summary>
    /// <exception cref="GmrException">A time is not finite, or they run backwards or never move.</exception>
    public Structure WithTimes(IEnumerable<double> times) =>
        this with { Clock = Clock.Of(new([.. times])), Parts = Reconciled(Parts, isTimed: true) };

    /// <summary>Fixes x₀, which a fit would otherwise take from the series.</summary>
    /// <exception cref="GmrException">It is of another dimension than the state.</exception>
    public Structure WithInitial(Mixture initial)
    {
        RequireFit(initial);
        return this with { Initial = initial };
    }

    /// <summary>
    /// Fixes numbers by the names that a fit gives them, so that an earlier fit can serve new rows. Other names are passed over.
    /// </summary>
    /// <exception cref="GmrException">A number is out of its range.</exception>
    public Structure WithParameters(IEnumerable<FittedParameter> parameters)
    {
        Dictionary<string, double?> values =
            parameters.DistinctBy(each => each.Name).ToDictionary(each => each.Name, each => (double?)each.Value);
        Validation.RequireFinite("parameters", [.. values.Values.OfType<double>()]);
        Rare wild = new(EventKind.Outlier, Noise.WildName, null, null);
        Structure open = this with
        {
            Observation = values.ContainsKey(wild.VarianceName) ? Observation with { Wild = wild } : Observation,
            Clock = Clock is null ? null : Clock with { Step = values.GetValueOrDefault(Clock.StepName) ?? Clock.Step },
        };
        Structure filled = open.Filled(values.GetValueOrDefault);

        // A fit that names its noise and no change of it has found none.
        bool isSteady = filled.Scale is { Changes: null } && values.ContainsKey(Observation.VarianceName);
        return isSteady ? filled with { Scale = new(new ValueList<NoiseChange>([])) } : filled;
    }

    private static Mixture Standard(Mixture shape) =>
        shape.Dimension == 1 ? shape.Normalize() : throw new GmrException("shape", $"must be of one dimension, not {shape.Dimension}");

    private Structure MapFirstNoise(string what, Func<Noise, Noise> change)
    {
        Part moving = Parts.FirstOrDefault(part => part.IsTrend) ?? Parts.FirstOrDefault(part => part.Noises.Count > 0)
            ?? throw new GmrException("structure", $"has no part that moves, so it cannot have {what}");
        return Map(noise => noise == moving.Noises[0] ? change(noise) : noise);
    }

    private Structure MapSlope(string what, Func<TrendPart, Part> change) => Parts.Any(part => part is TrendPart { HasSlope: true })
        ? MapParts(part => part is TrendPart trend ? change(trend) : part)
        : throw new GmrException("structure", $"needs a level with a slope for {what}");
}

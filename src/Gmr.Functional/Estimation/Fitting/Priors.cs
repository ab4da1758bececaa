namespace Gmr.Functional;

/// <summary>
/// What a fit believes before it sees the series, as log-densities that are zero at their modes. A fit maximises the
/// log-likelihood plus these. The variances of a Gaussian structure have none, and so are of maximum likelihood.
/// </summary>
internal static class Priors
{
    /// <summary>The prior on a rate is as if so many events of a kind had been seen in its <see cref="QuietSteps"/>.</summary>
    public const double Events = 0.3;

    /// <summary>By about this share a mean count may move at a step.</summary>
    private const double MoveOfCounts = 0.2;

    /// <summary>The most probable that an event can be at one step.</summary>
    public static double Cap(EventKind kind) => kind == EventKind.Outlier ? 0.1 : 0.05;

    /// <summary>A few kinks can follow any smooth curve, so each change of slope needs more evidence.</summary>
    public static double QuietSteps(EventKind kind) => kind == EventKind.Slope ? 1000 : 150;

    /// <summary>
    /// Of the logarithm of the rate at a step. For few events it is a gamma law, whose top is the rate's posterior mean, which no run of
    /// quiet steps brings to zero. Its tail falls only as a power (a beta prime law), so many events set their own rate.
    /// </summary>
    public static double Rate(EventKind kind, double rate)
    {
        double power = kind == EventKind.Slope ? 10 : 1.5;
        double Density(double expected) => (Events * Math.Log(expected)) - (power * Math.Log(1 + (expected / power)));
        return Density(rate * QuietSteps(kind)) - Density(Events * power / (power - Events));
    }

    /// <summary>
    /// Of the logarithm by which an event's variance exceeds the least that it may be: small events are a little likelier.
    /// </summary>
    public static double Size(double excess) => 0.25 * (1 - Math.Sqrt(1 + (excess * excess)));

    /// <summary>
    /// Of the logarithm of a shift's variance over an outlier's. They are alike unless the series says otherwise, so that a
    /// wild last value may be either.
    /// </summary>
    public static double Alike(double logRatio) => -0.5 * Math.Log(1 + (logRatio * logRatio));

    /// <summary>
    /// Of the drift of a level that can also jump, over the least drift that the series could show. It may well be still between
    /// its jumps, so any drift has odds of about one to four.
    /// </summary>
    public static double Drift(double ratio) => -1.5 * ratio / (1 + ratio);

    /// <summary>
    /// Of the variance of a usual step in the logarithm of a mean count. A run of zeros is likeliest if the mean falls without limit,
    /// so few counts need telling that it seldom moves by more than a fifth at a step.
    /// </summary>
    public static double StepOfCounts(double variance) => Near(Math.Sqrt(variance), MoveOfCounts);

    /// <summary>
    /// The same for the level, but of the logarithm of its deviation. Few counts can hardly show a drift, and a top at none would
    /// weigh the oldest as much as the latest.
    /// </summary>
    public static double DriftOfCounts(double variance) =>
        StepOfCounts(variance) + (0.5 * (1 + Math.Log(variance / (MoveOfCounts * MoveOfCounts))));

    /// <summary>An exponential law of mean 4. A vast dispersion would let a few counts come from any mean.</summary>
    public static double Dispersion(double dispersion) => -dispersion / 4;

    /// <summary>A Gaussian of this deviation about zero.</summary>
    public static double Near(double value, double deviation) => -0.5 * value * value / (deviation * deviation);

    /// <summary>Of the coordinate of a partial autocorrelation that is uniform.</summary>
    public static double Uniform(double correlation) => Math.Log(1 - (correlation * correlation));
}

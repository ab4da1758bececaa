namespace Gmr.Functional;

/// <summary>
/// What a fit believes before it sees the series, as log-densities that are zero at their modes. A fit maximises the
/// log-likelihood plus these. The variances of a Gaussian structure have none, and so are of maximum likelihood.
/// </summary>
internal static class Priors
{
    /// <summary>The most probable that an event can be at one step.</summary>
    public static double Cap(EventKind kind) => kind == EventKind.Outlier ? 0.1 : 0.05;

    /// <summary>
    /// Of the logarithm of how many events of a kind the whole series is expected to have. Most series have none, and
    /// those under a hundred steps still fewer. The tail falls only as a power, so the first event needs much evidence and each further one less.
    /// </summary>
    public static double Count(EventKind kind, double expected, double steps)
    {
        // A beta prime law of shapes 1/2 and 3/2, whose mode in the logarithm is at a third of its scale.
        static double Density(double ratio) => (0.5 * Math.Log(ratio)) - (2 * Math.Log(1 + ratio));
        double scale = (kind == EventKind.Outlier ? 0.08 : 0.1) * Math.Min(1, steps / 100);
        return Density(expected / scale) - Density(1.0 / 3);
    }

    /// <summary>Of the logarithm by which an event's variance exceeds the least that it may be: small events are a little likelier.</summary>
    public static double Size(double excess) => 0.25 * (1 - Math.Sqrt(1 + (excess * excess)));

    /// <summary>
    /// Of the logarithm of a shift's variance over an outlier's. They are alike unless the series says otherwise, so that a
    /// wild last value may be either.
    /// </summary>
    public static double Alike(double logRatio) => -0.5 * Math.Log(1 + (logRatio * logRatio));

    /// <summary>
    /// Of the drift of what can also jump, over the least drift that the series could show. It may well be still between
    /// its jumps, so any drift costs about what a first jump does.
    /// </summary>
    public static double Drift(double ratio) => -2.4 * ratio / (1 + ratio);

    /// <summary>A Gaussian of this deviation about zero.</summary>
    public static double Near(double value, double deviation) => -0.5 * value * value / (deviation * deviation);

    /// <summary>Of the coordinate of a partial autocorrelation that is uniform.</summary>
    public static double Uniform(double correlation) => Math.Log(1 - (correlation * correlation));
}

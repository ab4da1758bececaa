namespace Paper;

/// <summary>What the smoothers are compared by: the likelihood, and each step's mean and quantiles at <see cref="Plot.BandProbabilities"/>.</summary>
internal sealed record Smoothed(double LogLikelihood, double[] Means, IEnumerable<ImmutableVector> Quantiles)
{
    public static Smoothed Of(SmoothedSeries series) =>
        new(series.LogLikelihood, [.. series.Steps.Select(step => step.Mean[0])], series.Steps.Select(step => step.Quantiles(Plot.BandProbabilities)));

    /// <summary>The root mean square difference of the means.</summary>
    public double DistanceFrom(Smoothed other) => Math.Sqrt(Means.Select((mean, step) => Math.Pow(mean - other.Means[step], 2)).Average());
}

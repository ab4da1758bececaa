namespace Gmr.Functional.Cli;

/// <summary>One quantity at one step: its mean, and the true quantiles of its mixture that enclose 95%.</summary>
internal sealed record Band(double Mean, double Deviation, double Lower, double Median, double Upper)
{
    private static readonly ImmutableVector Probabilities = [0.025, 0.5, 0.975];

    public static Band Of(Mixture mixture, int coordinate = 0)
    {
        ImmutableVector quantiles = mixture.Quantiles(Probabilities, coordinate);
        return new(mixture.Mean[coordinate], Math.Sqrt(mixture.Covariance[coordinate, coordinate]), quantiles[0], quantiles[1], quantiles[2]);
    }
}

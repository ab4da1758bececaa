namespace Gmr.Functional.Cli;

/// <summary>One coordinate of a mixture: its mean, its standard deviation, and its true quantiles at <see cref="Names"/>.</summary>
internal sealed record Band(double Mean, double Deviation, ImmutableVector Quantiles)
{
    private static readonly ImmutableVector Probabilities = [0.025, 0.16, 0.5, 0.84, 0.975];

    public static string[] Names { get; } = ["lower95", "lower68", "median", "upper68", "upper95"];

    /// <summary>The ends of the 95% range, in words. Those of a count have no decimals.</summary>
    public string Range => Quantiles[0] < Quantiles[4] && Quantiles.All(quantile => double.IsInteger(quantile) && Math.Abs(quantile) < 1e6)
        ? $"{(int)Quantiles[0]} and {(int)Quantiles[4]}"
        : $"{Show(Quantiles[0])} and {Show(Quantiles[4])}";

    public double Median => Quantiles[2];

    public double[] Cells => [Mean, Deviation, .. Quantiles.AsSpan()];

    public static Band Of(Mixture law, int coordinate = 0) =>
        new(law.Mean[coordinate], Math.Sqrt(law.Covariance[coordinate, coordinate]), law.Quantiles(Probabilities, coordinate));

    public static Band[] OfEach(Mixture law)
    {
        Band[] bands = new Band[law.Dimension];
        for (int coordinate = 0; coordinate < bands.Length; coordinate++)
        {
            bands[coordinate] = Of(law, coordinate);
        }

        return bands;
    }

    /// <summary>The observation without its noise.</summary>
    public static Band[] OfSignal(IStateEstimate step) => OfEach(step.Signal);

    /// <summary>A value to the digits that this band supports. A heavy tail can make the deviation far wider than the range.</summary>
    public string Show(double value) => Words.Number(value, Math.Min(Deviation, Quantiles[4] - Quantiles[0]));

    /// <summary>The mean, or the median where a tail has pulled the mean out of the range.</summary>
    public override string ToString() => $"{Show(Mean >= Quantiles[0] && Mean <= Quantiles[4] ? Mean : Median)} (95% between {Range})";
}

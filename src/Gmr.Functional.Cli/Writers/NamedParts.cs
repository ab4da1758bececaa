namespace Gmr.Functional.Cli;

/// <summary>The parts that CSV and JSON give of a series that has more than a trend.</summary>
internal static class NamedParts
{
    private static readonly ImmutableVector Ends = [0.025, 0.975];

    private static readonly string[] All = ["trend", "season", "remainder", "adjusted", "regression"];

    public static string[] Names(Analysis analysis) => analysis.Fit.Coefficients.Count > 0 ? All : All[..^1];

    public static IEnumerable<string> Columns(Analysis analysis) =>
        Names(analysis).SelectMany(name => new[] { name, name + "_lower95", name + "_upper95" });

    /// <summary>For each name, the mean and the ends of its band; NaN where the observation is missing.</summary>
    public static IEnumerable<double[]> Of(Analysis analysis, StepParts parts)
    {
        Mixture?[] laws = [parts.Trend, parts.Season, parts.Remainder, parts.SeasonallyAdjusted];
        return (analysis.Fit.Coefficients.Count > 0 ? [.. laws, parts.Regression] : laws).Select(Cells);
    }

    private static double[] Cells(Mixture? law) =>
        law is null ? [double.NaN, double.NaN, double.NaN] : [law.Mean[0], .. law.Quantiles(Ends)];
}

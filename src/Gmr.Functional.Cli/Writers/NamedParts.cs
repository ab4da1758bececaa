namespace Gmr.Functional.Cli;

/// <summary>The parts that CSV and JSON give of a series that has more than a trend.</summary>
internal static class NamedParts
{
    private static readonly ImmutableVector Ends = [0.025, 0.975];

    public static string[] Suffixes { get; } = ["", "_lower95", "_upper95"];

    public static string[] Names(Analysis analysis) => ["trend", "season", "remainder", "adjusted", .. HasRegression(analysis) ? ["regression"] : Array.Empty<string>()];

    /// <summary>For each name, the mean and the ends of its band; NaN where the observation is missing.</summary>
    public static IEnumerable<double[]> Of(Analysis analysis, StepParts parts)
    {
        Mixture?[] laws = [parts.Trend, parts.Season, parts.Remainder, parts.SeasonallyAdjusted, .. HasRegression(analysis) ? [parts.Regression] : Array.Empty<Mixture>()];
        return laws.Select(law => law is null ? [double.NaN, double.NaN, double.NaN] : (double[])[law.Mean[0], .. law.Quantiles(Ends)]);
    }

    private static bool HasRegression(Analysis analysis) => analysis.Fit.Coefficients.Count > 0;
}

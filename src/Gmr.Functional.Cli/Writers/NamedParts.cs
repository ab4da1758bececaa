namespace Gmr.Functional.Cli;

/// <summary>The parts that CSV gives of a seasonal series. Without a season the trend is the estimate itself.</summary>
internal static class NamedParts
{
    private static readonly ImmutableVector Ends = [0.025, 0.975];

    public static string[] Names { get; } = ["trend", "season", "remainder", "adjusted"];

    public static string[] Suffixes { get; } = ["", "_lower95", "_upper95"];

    /// <summary>For each name, the mean and the ends of its band; NaN where the observation is missing.</summary>
    public static IEnumerable<double[]> Of(StepParts parts) => new[] { parts.Trend, parts.Season, parts.Remainder, parts.SeasonallyAdjusted }
        .Select(law => law is null ? [double.NaN, double.NaN, double.NaN] : (double[])[law.Mean[0], .. law.Quantiles(Ends)]);
}

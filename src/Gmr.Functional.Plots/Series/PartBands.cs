namespace Gmr.Functional.Plots;

/// <summary>What is drawn of one step's parts.</summary>
internal sealed record PartBands(Band Trend, Band Season, Band Regression, double Adjusted, double Remainder)
{
    public static PartBands Of(int index, StepParts parts) => new(
        Band.Of(index, parts.Trend, 0),
        Band.Of(index, parts.Season, 0),
        Band.Of(index, parts.Regression, 0),
        parts.SeasonallyAdjusted?.Mean[0] ?? double.NaN,
        parts.Remainder?.Mean[0] ?? double.NaN);
}

using Gmr.Functional;

namespace Programs;

/// <summary>Fits a quarterly series whose level jumps, and takes the season out of it.</summary>
public static class SeasonalAdjustment
{
    private const int ShiftIndex = 30;

    public static void Run(TextWriter output)
    {
        double[] season = [6, -2, -7, 3];
        double[] sales =
        [
            .. Mixture.Normal(0, 1).Sample(count: 48, seed: 1)
                .Select((noise, index) => 100 + (0.5 * index) + season[index % 4] + (index >= ShiftIndex ? 12 : 0) + noise[0]),
        ];

        Analysis analysis = (Structure.LevelWithSlope().WithShifts() + Structure.Seasonal(4)).Analyze(sales);

        foreach (SeriesEvent found in analysis.Events)
        {
            output.WriteLine($"{found.Kind} of {found.Size[0]:F1} in {Quarter(found.Index)}, probability {found.Probability:F2}");
        }

        for (int index = ShiftIndex - 2; index < ShiftIndex + 2; index++)
        {
            // The adjusted value is null only where the observation is missing.
            Mixture adjusted = analysis.PartsAt(index).SeasonallyAdjusted!;
            ImmutableVector band = adjusted.Quantiles([0.025, 0.975]);
            output.WriteLine($"{Quarter(index)}: {sales[index]:F1} adjusted to {adjusted.Mean[0]:F1}, 95% from {band[0]:F1} to {band[1]:F1}");
        }
    }

    private static string Quarter(int index) => $"{2012 + (index / 4)}Q{1 + (index % 4)}";
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The error of the two-filter smoother, judged by how far its answer moves when it keeps a quarter of the components.</summary>
internal static class SmoothingError
{
    private const int Fewer = 4;

    /// <summary>The rougher answer's error is at least about this many times the finer one's.</summary>
    private const double Gain = 4;

    public static double Of(SmoothedStep[] steps, FilterOptions options, Func<FilterOptions, SmoothedStep[]> smooth)
    {
        if (steps.Length == 0)
        {
            return 0;
        }

        // With few components there is nothing rougher to compare with, so a finer answer takes its place.
        bool isFew = options.MaxComponents < 2 * Fewer;
        SmoothedStep[] others = smooth(options.Deferred() with
        {
            MaxComponents = isFew ? options.MaxComponents * Fewer : options.MaxComponents / Fewer,
            NegligibleCost = isFew ? options.NegligibleCost / (Fewer * Fewer) : options.NegligibleCost * Fewer * Fewer,
        });
        Sheet variances = Rows(steps, step => step.Covariance.DiagonalEntries());
        return Deviations.Apart(Rows(steps, step => step.Mean), Rows(others, step => step.Mean), variances) / (isFew ? 1 : Gain);
    }

    private static Sheet Rows(SmoothedStep[] steps, Func<SmoothedStep, ImmutableVector> row)
    {
        Sheet sheet = new(steps.Length, steps[0].Mean.Count);
        for (int index = 0; index < steps.Length; index++)
        {
            row(steps[index]).AsSpan().CopyTo(sheet[index]);
        }

        return sheet;
    }
}

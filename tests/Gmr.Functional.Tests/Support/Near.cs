namespace Gmr.Functional.Tests;

/// <summary>Comparisons that NaN and infinity never pass.</summary>
internal static class Near
{
    public static void Equal(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance && double.IsFinite(tolerance), $"expected {expected:R}, got {actual:R}, tolerance {tolerance:G3}");

    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count(), actual.Count());
        foreach (var (want, got) in expected.Zip(actual))
        {
            Equal(want, got, tolerance);
        }
    }

    /// <summary>Means in units of the expected deviations, and covariances in units of their products.</summary>
    public static void Moments(ImmutableVector mean, ImmutableMatrix covariance, ImmutableVector actualMean, ImmutableMatrix actualCovariance, double tolerance)
    {
        Assert.Equal(mean.Count, actualMean.Count);
        for (int row = 0; row < mean.Count; row++)
        {
            Equal(mean[row], actualMean[row], tolerance * Math.Sqrt(covariance[row, row]));
            for (int column = 0; column < mean.Count; column++)
            {
                Equal(covariance[row, column], actualCovariance[row, column], tolerance * Math.Sqrt(covariance[row, row]) * Math.Sqrt(covariance[column, column]));
            }
        }
    }

    public static void Mixtures(Mixture expected, Mixture actual, double tolerance)
    {
        Equal(expected.Weights, actual.Weights, tolerance * expected.TotalWeight);
        foreach (var (want, got) in expected.Components.Zip(actual.Components))
        {
            Moments(want.Mean, want.Covariance, got.Mean, got.Covariance, tolerance);
        }
    }
}

namespace Gmr.Functional;

/// <summary>Summaries that a few wild values barely move.</summary>
internal static class Robust
{
    /// <summary>A Gaussian's standard deviation over its median distance from the centre.</summary>
    private const double PerMedianDistance = 1.4826;

    /// <summary>Zero if there are none.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] copy = [.. values];
        return copy.Length == 0 ? 0 : MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(copy);
    }

    public static double[] Centred(double[] values)
    {
        double median = Median(values);
        return Array.ConvertAll(values, value => value - median);
    }

    /// <summary>The standard deviation of values that are about zero.</summary>
    public static double Deviation(IEnumerable<double> values) => PerMedianDistance * Median(values.Select(Math.Abs));

    public static double[] Present(IEnumerable<double> values) => [.. values.Where(value => !double.IsNaN(value))];

    public static double[] Differences(double[] values, int lag) => [.. values.Skip(lag).Select((value, index) => value - values[index])];
}

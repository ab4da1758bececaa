namespace Gmr.Functional.Plots;

/// <summary>Chooses the steps of a long series to draw, so that a file stays small and no jump or outlier is lost.</summary>
internal static class Thinning
{
    /// <summary>Their two steps each come to more than one to a pixel.</summary>
    private const int Buckets = 500;

    /// <summary>The ends, and each bucket's least and greatest. NaN is passed over where a bucket has a number.</summary>
    public static int[] Extremes(int count, Func<int, double> value)
    {
        if (count <= 2 * Buckets)
        {
            return [.. Enumerable.Range(0, count)];
        }

        SortedSet<int> chosen = [0, count - 1];
        for (long bucket = 0; bucket < Buckets; bucket++)
        {
            int from = (int)(count * bucket / Buckets);
            double[] values = [.. Enumerable.Range(from, (int)(count * (bucket + 1) / Buckets) - from).Select(value)];
            double[] present = [.. values.Where(number => !double.IsNaN(number)).DefaultIfEmpty(double.NaN)];
            chosen.Add(from + Array.IndexOf(values, present.Min()));
            chosen.Add(from + Array.IndexOf(values, present.Max()));
        }

        return [.. chosen];
    }
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A smoother's product has thousands of components, nearly all of which are too light or too alike to need a search.</summary>
internal static class Summaries
{
    /// <summary>A mixture of one dimension in at most so many components.</summary>
    public static Mixture Summarised(this Mixture law, int most) =>
        law.Count <= most ? law : Binned(law.Prune(1e-4 / law.Count).Packed).Reduce(most, Criteria.Runnalls);

    /// <summary>Merges, in one pass, components whose variances are within a factor of two and whose means are within half a deviation.</summary>
    private static Mixture Binned(Packed terms)
    {
        Dictionary<(int Scale, double Place), double[]> bins = [];
        for (int index = 0; index < terms.Count; index++)
        {
            (double mean, double variance) = (terms.Mean(index)[0], terms.Covariance(index)[0]);
            int scale = Math.ILogB(variance);
            (int, double) key = (scale, variance > 0 ? Math.Floor(2 * mean / Math.Sqrt(Math.ScaleB(1, scale))) : mean);
            if (bins.TryGetValue(key, out double[]? bin))
            {
                Moments.Merge(bin, terms[index], dimension: 1);
            }
            else
            {
                bins.Add(key, terms[index].ToArray());
            }
        }

        return new(new Packed(bins.Count, 1, [.. bins.Values.SelectMany(bin => bin)]));
    }
}

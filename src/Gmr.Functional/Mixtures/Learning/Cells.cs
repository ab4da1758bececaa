using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A value that is repeated has been rounded, clipped or filled in, so it says nothing of the density on a finer scale.
/// Each is taken as spread evenly over a cell: the usual gap between values nearby, and more such gaps where it is far
/// commoner than its neighbours. A narrow component then gains nothing by sitting on it.
/// </summary>
internal static class Cells
{
    /// <summary>The fewest gaps that the usual one is taken from.</summary>
    private const int LeastWindow = 8;

    /// <summary>The greatest share of the distinct values that one cell may span.</summary>
    private const double WidestShare = 0.25;

    /// <summary>Sets each sample's variance along each axis. The weights are counts.</summary>
    public static void Spread(Packed samples)
    {
        for (int axis = 0; axis < samples.Dimension; axis++)
        {
            Spread(samples, axis);
        }
    }

    private static void Spread(Packed samples, int axis)
    {
        double[] sorted = [.. Enumerable.Range(0, samples.Count).Select(index => samples.Mean(index)[axis])];
        int[] owners = [.. Enumerable.Range(0, samples.Count)];
        Array.Sort(sorted, owners);
        List<Run> runs = [];
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            double count = 0;
            for (; end < sorted.Length && sorted[end] == sorted[start]; end++)
            {
                count += samples.Weight(owners[end]);
            }

            runs.Add(new(sorted[start], count, start..end));
        }

        for (int index = 0; index < runs.Count && runs.Count > 1; index++)
        {
            double width = runs[index].Count > 1 ? Width(runs, index) : 0;
            foreach (int owner in owners.AsSpan(runs[index].Owners))
            {
                samples.Covariance(owner)[Packed.At(axis, axis)] = width * width / 12;
            }
        }
    }

    private static double Width(List<Run> runs, int index)
    {
        double beside = Math.Max(index > 0 ? runs[index - 1].Count : 0, index < runs.Count - 1 ? runs[index + 1].Count : 0);
        double excess = runs[index].Count / (2 * Math.Max(beside, 1));
        double span = Math.Max(1, Math.Min(excess, WidestShare * (runs.Count - LeastWindow)));
        int window = Math.Min(Math.Max((int)span, LeastWindow), runs.Count - 1);
        int first = Math.Clamp(index - (window / 2), 0, runs.Count - 1 - window);
        double[] gaps = [.. Enumerable.Range(first, window).Select(lower => runs[lower + 1].Value - runs[lower].Value)];
        Array.Sort(gaps);
        return span * gaps[(window - 1) / 2];
    }

    /// <summary>The samples that share a value, as a range of the sorted order.</summary>
    private readonly record struct Run(double Value, double Count, Range Owners);
}

namespace Gmr.Functional.Kernels;

/// <summary>Bookkeeping on a step's records, whether Gaussians or likelihood terms.</summary>
internal static class TermLists
{
    /// <summary>The lists end to end. There must be one at least, and a lone one is not copied.</summary>
    public static Packed Join(IReadOnlyList<Packed> lists)
    {
        if (lists.Count == 1)
        {
            return lists[0];
        }

        long count = 0;
        for (int index = 0; index < lists.Count; index++)
        {
            count += lists[index].Count;
        }

        Limits.RequireRoom("one step's terms", count, lists[0].Dimension);
        Packed joined = new((int)count, lists[0].Dimension);
        for (int index = 0, at = 0; index < lists.Count; at += lists[index++].All.Length)
        {
            lists[index].All.CopyTo(joined.All[at..]);
        }

        return joined;
    }

    public static Packed Slice(Packed records, int first, int count) =>
        new(count, records.Dimension, records.All.Slice(first * records.Stride, count * records.Stride).ToArray());

    /// <summary>Adds to every log-weight, in place.</summary>
    public static Packed Scale(Packed records, double logFactor) => Reweigh(records, logWeight => logWeight + logFactor);

    /// <summary>Adds to every mean, in place.</summary>
    public static Packed Shift(Packed records, ReadOnlySpan<double> offset)
    {
        for (int index = 0; index < records.Count; index++)
        {
            Vectors.Add(records.Mean(index), 1, offset);
        }

        return records;
    }

    /// <summary>Multiplies every covariance, in place.</summary>
    public static Packed Widen(Packed records, double factor)
    {
        for (int index = 0; index < records.Count; index++)
        {
            Vectors.Scale(records.Covariance(index), factor);
        }

        return records;
    }

    /// <summary>Converts every weight, in place.</summary>
    public static Packed Reweigh(Packed records, Func<double, double> convert)
    {
        for (int index = 0; index < records.Count; index++)
        {
            records.Weight(index) = convert(records.Weight(index));
        }

        return records;
    }

    public static double[] LogWeights(Packed records) =>
        [.. Enumerable.Range(0, records.Count).Select(index => Math.Log(records.Weight(index)))];

    /// <summary>The law of x + one shock, for log-weighted x.</summary>
    public static Packed Shocked(Packed moved, ReadOnlySpan<double> shock, double logWeight)
    {
        Packed sums = moved.Copy();
        for (int index = 0; index < sums.Count; index++)
        {
            sums.Weight(index) += logWeight;
            Vectors.Add(sums[index][1..], 1, shock[1..]);
        }

        return sums;
    }
}

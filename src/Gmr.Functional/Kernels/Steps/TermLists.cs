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
    public static Packed Scale(Packed records, double logFactor)
    {
        for (int index = 0; index < records.Count; index++)
        {
            records.Weight(index) += logFactor;
        }

        return records;
    }

    /// <summary>Adds to every mean, in place.</summary>
    public static Packed Shift(Packed records, ReadOnlySpan<double> offset)
    {
        for (int index = 0; index < records.Count; index++)
        {
            Span<double> mean = records.Mean(index);
            for (int row = 0; row < mean.Length; row++)
            {
                mean[row] += offset[row];
            }
        }

        return records;
    }

    /// <summary>Multiplies every covariance, in place.</summary>
    public static Packed Widen(Packed records, double factor)
    {
        for (int index = 0; index < records.Count; index++)
        {
            foreach (ref double entry in records.Covariance(index))
            {
                entry *= factor;
            }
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

    /// <summary>The law of x + one shock, for log-weighted x.</summary>
    public static Packed Shocked(Packed moved, ReadOnlySpan<double> shock, double logWeight)
    {
        Packed sums = moved.Copy();
        for (int index = 0; index < sums.Count; index++)
        {
            Span<double> record = sums[index];
            record[0] += logWeight;
            for (int at = 1; at < record.Length; at++)
            {
                record[at] += shock[at];
            }
        }

        return sums;
    }

    /// <summary>
    /// Turns each angle to within half a circle of the heaviest record's, itself from −π to π, so that moments make sense.
    /// </summary>
    public static void GatherAngles(Packed records, ReadOnlySpan<int> angles)
    {
        int heaviest = 0;
        for (int index = 1; index < records.Count; index++)
        {
            heaviest = records.Weight(index) > records.Weight(heaviest) ? index : heaviest;
        }

        foreach (int row in angles)
        {
            double anchor = Curve.Wrap(records.Mean(heaviest)[row]);
            for (int index = 0; index < records.Count; index++)
            {
                records.Mean(index)[row] = anchor + Curve.Wrap(records.Mean(index)[row] - anchor);
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>Orders slots as a k-d tree does, so that each box of a <see cref="BoxTree{T}"/> holds like components. It affects only the speed.</summary>
internal readonly unsafe struct BoxSorter<T>(PairBlocks<T> blocks, int* order, double* keys)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A box's floor is that of its least favourable weights, so beyond this ratio they are parted first.</summary>
    private const double WidestWeights = 16;

    public void Sort(int from, int to)
    {
        if (to - from > BoxTree<T>.Leaf)
        {
            int middle = from + (1 << BitOperations.Log2((uint)(to - from - 1)));
            Part(WidestRow(from, to), from, middle, to);
            Sort(from, middle);
            Sort(middle, to);
        }
    }

    /// <summary>The row in which these components differ most, as the criterion sees it.</summary>
    private int WidestRow(int from, int to)
    {
        (double lightest, double heaviest) = Range(Row.Weight, from, to);
        if (heaviest > WidestWeights * lightest)
        {
            return Row.Weight;
        }

        if (blocks.Criterion == PairCriterion.Salmond)
        {
            return Row.Mean;
        }

        // Kitagawa's cost is mostly the product of the weights.
        int widest = Row.Weight;
        double most = blocks.Criterion == PairCriterion.Kitagawa ? (heaviest / lightest) - 1 : 0;
        for (int axis = 0; axis < blocks.Scratch->Dimension; axis++)
        {
            (double low, double high) = Range(Row.Mean + axis, from, to);
            (double narrow, double broad) = Range(blocks.VarianceRow(axis), from, to);
            double gap = 1 - (narrow / broad);
            double inMean = (high - low) * (high - low) / broad;
            double inVariance = blocks.Criterion is PairCriterion.Runnalls or PairCriterion.Kitagawa ? gap * gap / 2 : 2 * gap;
            if (Math.Max(inMean, inVariance) > most)
            {
                most = Math.Max(inMean, inVariance);
                widest = inMean >= inVariance ? Row.Mean + axis : blocks.VarianceRow(axis);
            }
        }

        return widest;
    }

    [MethodImpl(Jit.Hot)]
    private (double Low, double High) Range(int row, int from, int to)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (int slot in new ReadOnlySpan<int>(order + from, to - from))
        {
            double value = blocks.Lane(slot)[row * T.Count];
            low = double.MinNative(low, value);
            high = double.MaxNative(high, value);
        }

        return (low, high);
    }

    /// <summary>Hoare's selection: puts the slots that are least in a row before the middle.</summary>
    [MethodImpl(Jit.Hot)]
    private void Part(int row, int from, int middle, int to)
    {
        for (int at = from; at < to; at++)
        {
            keys[at] = blocks.Lane(order[at])[row * T.Count];
        }

        for (int first = from, last = to - 1; first < last;)
        {
            double pivot = keys[middle];
            int up = first, down = last;
            while (up <= down)
            {
                while (keys[up] < pivot)
                {
                    up++;
                }

                while (pivot < keys[down])
                {
                    down--;
                }

                if (up <= down)
                {
                    (keys[up], keys[down]) = (keys[down], keys[up]);
                    (order[up], order[down]) = (order[down], order[up]);
                    up++;
                    down--;
                }
            }

            first = down < middle ? up : first;
            last = middle < up ? down : last;
        }
    }
}

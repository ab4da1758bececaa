using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A stretch of one axis, measured from the centre of the component <paramref name="Anchor"/>.</summary>
internal readonly record struct Panel(int Anchor, double Left, double Right)
{
    public double Width => Right - Left;
}

/// <summary>
/// Components seen one axis at a time, each conditioned on the coordinates fixed so far. Panels follow these
/// conditional centres and widths, so units, origin and correlation cost no points.
/// </summary>
/// <param name="components">Everything that must be resolved.</param>
/// <param name="reach">The Mahalanobis distance to which a component is covered.</param>
/// <param name="span">The widest panel, in deviations of the narrowest component that covers it.</param>
internal sealed class Slices(Factors components, double reach, double span)
{
    /// <summary>A component more deviations than this from every anchor would lose digits, and becomes an anchor itself.</summary>
    private const double AnchorRange = 1e4;

    private readonly Packed records = components.Records;
    private readonly int count = components.Count;
    private readonly int size = components.Dimension;

    // By axis, then component: the squared distance already spent, and how far the later axes' centres have moved.
    private readonly double[] spent = new double[components.Dimension * components.Count];
    private readonly double[] shifts = new double[components.Dimension * components.Count * components.Dimension];
    private readonly List<(int Index, double Radius, double Deviation)> near = [];
    private readonly List<int> anchors = [];

    /// <summary>Where a panel's coordinates are measured from, as a mean and a shift.</summary>
    [MethodImpl(Jit.Inline)]
    public (double Mean, double Shift) Origin(int axis, int index) =>
        (records.Data[(index * records.Stride) + 1 + axis], shifts[(((axis * count) + index) * size) + axis]);

    [MethodImpl(Jit.Hot)]
    public List<Panel> Panels(int axis)
    {
        near.Clear();
        anchors.Clear();
        for (int index = 0; index < count; index++)
        {
            double left = (reach * reach) - spent[(axis * count) + index];
            if (left > 0)
            {
                double deviation = components.Deviation(index, axis);
                near.Add((index, Math.Sqrt(left) * deviation, deviation));
                if (!HasAnchor(axis, index, AnchorRange * deviation))
                {
                    anchors.Add(index);
                }
            }
        }

        List<Panel> panels = [];
        foreach (int anchor in anchors)
        {
            Cover(axis, anchor, panels);
        }

        return panels;
    }

    /// <summary>Fixes one coordinate, which conditions the axes after it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fix(int axis, int anchor, double position)
    {
        for (int index = 0; index < count; index++)
        {
            ReadOnlySpan<double> root = records.Covariance(index);
            double score = (position - Centre(axis, index, anchor)) * root[Packed.At(axis, axis)];
            int at = (axis * count) + index;
            spent[at + count] = spent[at] + (score * score);
            for (int later = axis + 1; later < size; later++)
            {
                shifts[((at + count) * size) + later] = shifts[(at * size) + later] + (root[Packed.At(later, axis)] * score);
            }
        }
    }

    /// <summary>Writes components from <paramref name="first"/> on as one-dimensional ones along the last axis.</summary>
    [MethodImpl(Jit.Hot)]
    public void ReadLine(int anchor, int first, Factors line)
    {
        double[] data = line.Records.Data;
        for (int index = first, at = 0; at < data.Length; index++, at += 3)
        {
            data[at] = records.Weight(index) - (0.5 * spent[((size - 1) * count) + index]);
            (data[at + 1], data[at + 2]) = (Centre(size - 1, index, anchor), records[index][^1]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private double Centre(int axis, int index, int anchor)
    {
        (double mean, double shift) = Origin(axis, index);
        (double anchorMean, double anchorShift) = Origin(axis, anchor);
        return mean - anchorMean + (shift - anchorShift);
    }

    [MethodImpl(Jit.Inline)]
    private bool HasAnchor(int axis, int index, double range)
    {
        foreach (int anchor in anchors)
        {
            if (Math.Abs(Centre(axis, index, anchor)) <= range)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Lays panels over the part of the axis that is nearer to this anchor than to any other.</summary>
    [MethodImpl(Jit.Hot)]
    private void Cover(int axis, int anchor, List<Panel> panels)
    {
        (double left, double end) = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (int other in anchors)
        {
            double halfway = Centre(axis, other, anchor) / 2;
            (left, end) = (halfway < 0 ? Math.Max(left, halfway) : left, halfway > 0 ? Math.Min(end, halfway) : end);
        }

        while (left < end)
        {
            (double start, double right) = (end, end);
            foreach ((int index, double radius, double deviation) in near)
            {
                double centre = Centre(axis, index, anchor);
                if (centre + radius > left)
                {
                    start = double.MinNative(start, centre - radius);
                    right = double.MinNative(right, double.MaxNative(centre - radius, left + (span * deviation)));
                }
            }

            if (start <= left)
            {
                panels.Add(new(anchor, left, right));
            }

            left = start <= left ? Math.Max(right, Math.BitIncrement(left)) : start;
        }
    }
}

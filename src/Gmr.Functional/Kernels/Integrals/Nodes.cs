namespace Gmr.Functional.Kernels;

/// <summary>
/// The points of an integration rule, coordinate by coordinate. Each is a nearby mean plus an offset, kept apart
/// so that a narrow component far from the origin is still resolved.
/// </summary>
internal sealed class Nodes
{
    /// <summary>Rows are padded to the widest vector, with points of no volume.</summary>
    public const int Block = 8;

    public Nodes(int count, int dimension)
    {
        Count = (count + Block - 1) / Block * Block;
        (Anchors, Offsets, LogVolumes) = (new double[Count * dimension], new double[Count * dimension], new double[Count]);
        LogVolumes.AsSpan(count).Fill(double.NegativeInfinity);
    }

    public int Count { get; }

    public double[] Anchors { get; }

    public double[] Offsets { get; }

    /// <summary>An integral is the sum of the integrand times these volumes.</summary>
    public double[] LogVolumes { get; }

    /// <summary>Whether the points are a sample and not a grid.</summary>
    public bool IsSample { get; init; }

    public void Place(int point, int axis, double anchor, double offset) =>
        (Anchors[(axis * Count) + point], Offsets[(axis * Count) + point]) = (anchor, offset);
}

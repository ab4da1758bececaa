namespace Gmr.Functional.Kernels;

/// <summary>
/// Samples laid out for lanes: a row for each number of a sample, padded with samples that count for nothing.
/// A sample stands for a cell about its point, whose variance along each axis may be zero.
/// </summary>
internal sealed class SampleRows
{
    /// <summary>Lays out records whose weights are counts. Of each covariance only the diagonal is read.</summary>
    public SampleRows(Packed samples)
    {
        Samples = samples;
        Total = samples.TotalWeight();
        Length = (samples.Count + Nodes.Block - 1) / Nodes.Block * Nodes.Block;
        Counts = new double[Length];
        Points = new double[Length * Dimension];
        Cells = new double[Length * Dimension];
        for (int index = 0; index < samples.Count; index++)
        {
            Counts[index] = samples.Weight(index);
            for (int axis = 0; axis < Dimension; axis++)
            {
                Points[(axis * Length) + index] = samples.Mean(index)[axis];
                Cells[(axis * Length) + index] = samples.Covariance(index)[Packed.At(axis, axis)];
            }
        }
    }

    public Packed Samples { get; }

    public int Dimension => Samples.Dimension;

    public double Total { get; }

    /// <summary>Of each row, with its padding.</summary>
    public int Length { get; }

    public double[] Counts { get; }

    public double[] Points { get; }

    public double[] Cells { get; }
}

namespace Gmr.Functional.Kernels;

/// <summary>
/// Samples laid out for lanes, in batches. A batch has a row of counts, then a row of points and then of cells for each axis.
/// A sample stands for a cell about its point, whose variance may be zero. The last batch is padded with counts of zero.
/// </summary>
internal sealed class SampleRows
{
    /// <summary>Samples in a batch: few enough that its rows stay in the nearest cache.</summary>
    public const int Batch = 64;

    private readonly double[] batches;

    /// <summary>Lays out records whose weights are counts. Of each covariance only the diagonal is read.</summary>
    public SampleRows(Packed samples)
    {
        Samples = samples;
        Total = samples.TotalWeight();
        Length = (samples.Count + Batch - 1) / Batch * Batch;
        batches = new double[Length * Height];
        for (int index = 0; index < samples.Count; index++)
        {
            Span<double> column = batches.AsSpan((index / Batch * Batch * Height) + (index % Batch));
            column[0] = samples.Weight(index);
            for (int axis = 0; axis < Dimension; axis++)
            {
                column[(1 + axis) * Batch] = samples.Mean(index)[axis];
                column[(1 + Dimension + axis) * Batch] = samples.Covariance(index)[Packed.At(axis, axis)];
            }
        }
    }

    public Packed Samples { get; }

    public int Dimension => Samples.Dimension;

    public double Total { get; }

    /// <summary>The samples with their padding.</summary>
    public int Length { get; }

    /// <summary>Rows in a batch.</summary>
    public int Height => 1 + (2 * Dimension);

    public ReadOnlySpan<double> BatchAt(int firstSample) => batches.AsSpan(firstSample * Height, Batch * Height);
}

namespace Gmr.Functional.Kernels;

/// <summary>
/// Components in the form that densities are read from. In each record the weight has become the logarithm of the
/// peak density, and the covariance its Cholesky factor, with reciprocals on the diagonal.
/// </summary>
internal readonly record struct Factors(Packed Records)
{
    public int Count => Records.Count;

    public int Dimension => Records.Dimension;

    /// <summary>Null if a covariance is not positive definite.</summary>
    /// <param name="components">They are not changed.</param>
    /// <param name="unit">The weight that counts as 1.</param>
    public static Factors? Of(Packed components, double unit = 1)
    {
        Packed records = components.Copy();
        for (int index = 0; index < records.Count; index++)
        {
            if (!Moments.AreFinite(records[index]) || !Triangles.TryFactor(records.Covariance(index), records.Dimension))
            {
                return null;
            }

            // A share that underflows must still have a logarithm.
            records.Weight(index) = Math.Max(records.Weight(index) / unit, double.Epsilon);
        }

        return OfRoots(records);
    }

    /// <summary>Takes over records that hold Cholesky factors in place of covariances.</summary>
    public static Factors OfRoots(Packed records)
    {
        for (int index = 0; index < records.Count; index++)
        {
            double logHeight = -0.5 * records.Dimension * Moments.LogTwoPi;
            for (int axis = 0; axis < records.Dimension; axis++)
            {
                ref double diagonal = ref records.Covariance(index)[Packed.At(axis, axis)];
                logHeight -= Math.Log(diagonal);
                diagonal = 1 / diagonal;
            }

            records.Weight(index) = Math.Log(records.Weight(index)) + logHeight;
        }

        return new(records);
    }

    public Factors Concat(Factors other) => new(new(Count + other.Count, Dimension, [.. Records.All, .. other.Records.All]));

    /// <summary>The deviation along an axis, given the coordinates before it.</summary>
    public double Deviation(int index, int axis) => 1 / Records.Covariance(index)[Packed.At(axis, axis)];

    /// <summary>The logarithm of a component's weight.</summary>
    public double LogWeight(int index)
    {
        double logWeight = Records.Weight(index) + (0.5 * Dimension * Moments.LogTwoPi);
        for (int axis = 0; axis < Dimension; axis++)
        {
            logWeight += Math.Log(Deviation(index, axis));
        }

        return logWeight;
    }
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gmr.Functional.Kernels;

/// <summary>The scalar arithmetic of the backward scan, on records (c, h, L) of the terms exp(c + h'e − ½ e'Le).</summary>
internal static class LikelihoodTerms
{
    /// <summary>The likelihood of one observation: for each component of its noise, L = H'R⁻¹H and h = H'R⁻¹(y − ŷ).</summary>
    /// <param name="sensors">None may be exact, unless it is weightless.</param>
    /// <param name="observation">y.</param>
    /// <param name="centre">Where e is measured from.</param>
    public static Packed Of(Sensor[] sensors, ReadOnlySpan<double> observation, ReadOnlySpan<double> centre)
    {
        Packed evidence = new(sensors.Length, centre.Length);
        Span<double> readings = stackalloc double[observation.Length];
        for (int index = 0; index < sensors.Length; index++)
        {
            Sensor sensor = sensors[index];
            evidence.Weight(index) = sensor.LogWeight;
            sensor.Read(observation, readings);
            for (int row = 0; row < sensor.Variances.Length && sensor.LogWeight > double.NegativeInfinity; row++)
            {
                double innovation = readings[row] - sensor.Rows.Dot(row, centre);
                AddReading(evidence, index, sensor.Rows[row], innovation, sensor.Variances[row]);
            }
        }

        return evidence;
    }

    /// <summary>Drops the terms of weightless noise components, and takes the greatest c out of the rest.</summary>
    public static (Packed Terms, double LogScale) Rescale(Packed terms)
    {
        Survivors? possible = null;
        double top = double.MinValue;
        for (int index = 0; index < terms.Count; index++)
        {
            top = Math.Max(top, terms.Weight(index));
        }

        for (int index = 0; index < terms.Count; index++)
        {
            terms.Weight(index) -= top;
            if (terms.Weight(index) == double.NegativeInfinity && (possible ??= new(terms)).Count > 1)
            {
                possible.Drop(index);
            }
        }

        return (possible?.ToPacked() ?? terms, top);
    }

    /// <summary>A merge can be wider than the reference, here the identity, which would give L a negative eigenvalue.</summary>
    public static void ClipToIdentity(Packed densities)
    {
        for (int index = 0; index < densities.Count; index++)
        {
            Span<double> covariance = densities.Covariance(index);
            if (densities.Dimension == 1)
            {
                covariance[0] = Math.Min(covariance[0], 1);
            }
            else if (!FitsInIdentity(covariance, densities.Dimension))
            {
                ClipEigenvalues(covariance, densities.Dimension);
            }
        }
    }

    /// <summary>N(centre, factor × the second moment of the components about that centre).</summary>
    public static Packed About(ReadOnlySpan<double> centre, Packed components, double factor)
    {
        Packed whole = Moments.Collapse(components);
        Span<double> mean = whole.Mean(0);
        Span<double> covariance = whole.Covariance(0);
        for (int row = 0, at = 0; row < mean.Length; row++)
        {
            for (int column = 0; column <= row; column++, at++)
            {
                covariance[at] = factor * (covariance[at] + ((mean[row] - centre[row]) * (mean[column] - centre[column])));
            }
        }

        centre.CopyTo(mean);
        return whole;
    }

    private static void AddReading(Packed evidence, int index, ReadOnlySpan<SparseMatrix.Entry> row, double innovation, double variance)
    {
        evidence.Weight(index) -= 0.5 * ((innovation * (innovation / variance)) + Math.Log(variance) + DensityTable.LogTwoPi);
        foreach (SparseMatrix.Entry entry in row)
        {
            evidence.Mean(index)[entry.Column] += entry.Value * innovation / variance;
            foreach (SparseMatrix.Entry other in row)
            {
                if (other.Column <= entry.Column)
                {
                    evidence.Covariance(index)[Packed.At(entry.Column, other.Column)] += entry.Value / variance * other.Value;
                }
            }
        }
    }

    /// <summary>Whether I − Σ is positive semi-definite but for rounding, which spares nearly every term its eigenvalues.</summary>
    private static bool FitsInIdentity(ReadOnlySpan<double> covariance, int size)
    {
        double[] room = new double[covariance.Length];
        for (int row = 0, at = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++, at++)
            {
                room[at] = (row == column ? 1 + 1e-10 : 0) - covariance[at];
            }
        }

        return Moments.IsPositiveDefinite(room, size);
    }

    private static void ClipEigenvalues(Span<double> covariance, int size)
    {
        Evd<double> eigen = Packed.Unpack(covariance, size).ToMathNet().Evd(Symmetricity.Symmetric);
        Matrix<double> vectors = eigen.EigenVectors;
        for (int index = 0; index < size; index++)
        {
            double excess = eigen.EigenValues[index].Real - 1;
            for (int row = 0, at = 0; row < size && excess > 0; row++)
            {
                for (int column = 0; column <= row; column++, at++)
                {
                    covariance[at] -= excess * vectors[row, index] * vectors[column, index];
                }
            }
        }
    }
}

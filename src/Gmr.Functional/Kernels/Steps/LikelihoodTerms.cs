using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gmr.Functional.Kernels;

/// <summary>The scalar arithmetic of the backward scan, on records (c, h, L) of the terms exp(c + h'e − ½ e'Le).</summary>
internal static class LikelihoodTerms
{
    /// <summary>Twice the logarithm by which a wide merged term may rise beyond the reference.</summary>
    private const double MostRise = 10;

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
                double innovation = readings[row] - Lines.Dot(sensor.Rows[row], centre);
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

    /// <summary>
    /// A merge can be wider than the reference, here the identity, which would give L a negative eigenvalue. One that is nearly
    /// as wide and off centre would become a likelihood that rises far beyond the reference, and invents a shift to reach there.
    /// </summary>
    public static void ClipToIdentity(Packed densities)
    {
        for (int index = 0; index < densities.Count; index++)
        {
            Span<double> covariance = densities.Covariance(index);
            if (densities.Dimension == 1)
            {
                covariance[0] = Math.Min(covariance[0], Widest(densities.Mean(index)[0]));
            }
            else if (!FitsInIdentity(densities.Mean(index), covariance))
            {
                ClipEigenvalues(densities.Mean(index), covariance);
            }
        }
    }

    /// <summary>N(centre, factor × the second moment of the components about that centre).</summary>
    public static Packed About(ReadOnlySpan<double> centre, Packed components, double factor)
    {
        Packed whole = Moments.Collapse(components);
        Vectors.Add(whole.Mean(0), -1, centre);
        Triangles.AddSquare(whole.Covariance(0), 1, whole.Mean(0));
        centre.CopyTo(whole.Mean(0));
        return TermLists.Widen(whole, factor);
    }

    private static void AddReading(Packed evidence, int index, ReadOnlySpan<SparseMatrix.Entry> row, double innovation, double variance)
    {
        evidence.Weight(index) -= 0.5 * ((innovation * (innovation / variance)) + Math.Log(variance) + Moments.LogTwoPi);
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

    /// <summary>The most variance for a direction with this mean.</summary>
    private static double Widest(double mean) => Math.Max(0.5, MostRise / (MostRise + (mean * mean)));

    /// <summary>Whether I − Σ is semi-definite and the rise is small, which spares nearly every term its eigenvalues.</summary>
    private static bool FitsInIdentity(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        // With the mean as a last row, Cholesky's last pivot is what is left of the bound on m'(I − Σ)⁻¹m.
        double[] room = [.. covariance, .. mean, MostRise + (2 * Moments.Dot(mean, mean))];
        for (int row = 0, at = 0; row < mean.Length; row++)
        {
            for (int column = 0; column <= row; column++, at++)
            {
                room[at] = (row == column ? 1 + 1e-10 : 0) - covariance[at];
            }
        }

        return Triangles.TryFactor(room, mean.Length + 1);
    }

    private static void ClipEigenvalues(ReadOnlySpan<double> mean, Span<double> covariance)
    {
        int size = mean.Length;
        Evd<double> eigen = Packed.Unpack(covariance, size).ToMathNet().Evd(Symmetricity.Symmetric);
        for (int index = 0; index < size; index++)
        {
            double[] direction = eigen.EigenVectors.Column(index).ToArray();
            double excess = eigen.EigenValues[index].Real - Widest(Moments.Dot(mean, direction));
            Triangles.AddSquare(covariance, -Math.Max(excess, 0), direction);
        }
    }
}

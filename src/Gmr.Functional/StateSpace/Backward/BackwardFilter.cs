using Gmr.Functional.Kernels;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gmr.Functional;

/// <summary>One step of the backward scan: absorb an observation, step back through the noise, reduce.</summary>
internal static class BackwardFilter
{
    /// <summary>The reference Gaussian's covariance, in units of the predicted one.</summary>
    private const double ReferenceWidth = 100;

    public static BackwardStep Start(FilterStep last) => new(last.Index, last.Mean, new(1, last.Model.StateDimension), 0, isLast: true);

    /// <summary>From the likelihood at <paramref name="later"/> to that at <paramref name="earlier"/>, the step before it.</summary>
    public static BackwardStep Step(BackwardStep likelihood, FilterStep later, FilterStep earlier)
    {
        Dynamics dynamics = later.Dynamics;
        Limits.RequireRoom("one step's terms", (long)likelihood.Count * dynamics.Shocks.Count * later.Model.ObservationNoise.Count, dynamics.Shocks.Dimension);
        Span<double> drift = stackalloc double[later.Model.StateDimension];
        for (int row = 0; row < drift.Length; row++)
        {
            drift[row] = dynamics.Transition.Dot(row, earlier.Mean.AsSpan()) - likelihood.Centre[row];
        }

        Packed terms = later.Options.Run.Engine.Retreat(likelihood.Terms, Evidence(later, likelihood.Centre), dynamics, drift);
        (terms, double logScale) = terms.Count > later.Options.MaxComponents ? Reduce(terms, earlier) : Rescale(terms);
        return new(earlier.Index, earlier.Mean, WeighedTerms.Finite(terms, earlier.Index), likelihood.LogScale + logScale, isLast: false);
    }

    /// <summary>The likelihood of one observation: for each component of its noise, L = H'R⁻¹H and h = H'R⁻¹(y − ŷ).</summary>
    private static Packed Evidence(FilterStep step, ImmutableVector centre)
    {
        Sensor[] sensors = step.Model.Steps.SensorsAt(step.Index, step.Observation);
        Packed evidence = new(sensors.Length, centre.Count);
        Span<double> readings = stackalloc double[step.Observation.Count];
        for (int index = 0; index < sensors.Length; index++)
        {
            Sensor sensor = sensors[index];
            evidence.Weight(index) = sensor.LogWeight;
            sensor.Read(step.Observation.AsSpan(), readings);
            for (int row = 0; row < sensor.Variances.Length && sensor.LogWeight > double.NegativeInfinity; row++)
            {
                double variance = sensor.Variances[row] > 0 ? sensor.Variances[row] : throw new GmrException(
                    $"observationNoise, component {index + 1}", "the smoother needs a positive definite covariance here; the filter does not");
                double innovation = readings[row] - sensor.Rows.Dot(row, centre.AsSpan());
                evidence.Weight(index) -= 0.5 * ((innovation * (innovation / variance)) + Math.Log(variance) + DensityTable.LogTwoPi);
                foreach (SparseMatrix.Entry entry in sensor.Rows[row])
                {
                    evidence.Mean(index)[entry.Column] += entry.Value * innovation / variance;
                    foreach (SparseMatrix.Entry other in sensor.Rows[row])
                    {
                        evidence.Covariance(index)[Packed.At(entry.Column, other.Column)] += other.Column <= entry.Column ? entry.Value / variance * other.Value : 0;
                    }
                }
            }
        }

        return evidence;
    }

    /// <summary>Drops the terms of weightless noise components, and takes the greatest c out of the rest.</summary>
    private static (Packed Terms, double LogScale) Rescale(Packed terms)
    {
        Survivors possible = new(terms);
        double top = double.MinValue;
        for (int index = 0; index < terms.Count; index++)
        {
            top = Math.Max(top, terms.Weight(index));
        }

        for (int index = 0; index < terms.Count; index++)
        {
            if ((terms.Weight(index) -= top) == double.NegativeInfinity && possible.Count > 1)
            {
                possible.Drop(index);
            }
        }

        return (possible.Count == terms.Count ? terms : possible.ToPacked(), top);
    }

    /// <summary>
    /// Multiplies the terms by a wide reference Gaussian, merges the densities that result, and divides it out again.
    /// The merges are so judged where the state can be, and no rank has to be decided for L.
    /// </summary>
    private static (Packed Terms, double LogScale) Reduce(Packed terms, FilterStep step)
    {
        Engine engine = step.Options.Run.Engine;
        Packed predicted = Moments.Collapse(step.Dynamics.Predict(step.Before.Mixture.Whole));
        foreach (ref double entry in predicted.Covariance(0))
        {
            entry *= ReferenceWidth;
        }

        CovarianceRoot reference = CovarianceRoot.OfSpread(predicted);
        if (reference.Rank == 0)
        {
            // The state is known exactly, so only the likelihood's value there counts.
            return (new(1, terms.Dimension), new WeighedTerms(terms, engine).LogTotal);
        }

        WeighedTerms densities = new(engine.Convert(terms, new(reference.Rank, terms.Dimension, reference.Columns), toDensities: true), engine);
        Packed merged = double.IsFinite(densities.LogTotal) ? densities.Reduce(step.Options, step.Index) : throw WeighedTerms.Overflow(step.Index);
        for (int index = 0; index < merged.Count; index++)
        {
            ClipToReference(merged.Covariance(index), merged.Dimension);
        }

        return (engine.Convert(merged, SparseMatrix.Transposing(reference.Whitening()), toDensities: false), densities.LogTotal);
    }

    /// <summary>A merge can be wider than the reference, here the identity, which would give L a negative eigenvalue.</summary>
    private static void ClipToReference(Span<double> covariance, int size)
    {
        if (size == 1)
        {
            covariance[0] = Math.Min(covariance[0], 1);
        }
        else if (!FitsInIdentity(covariance, size))
        {
            ClipEigenvalues(covariance, size);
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

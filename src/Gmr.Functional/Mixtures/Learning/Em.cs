using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A mixture with weights that sum to one, and the mean log-density of the samples under it.</summary>
internal readonly record struct Scored(Packed Components, double Score);

/// <summary>Expectation and maximisation over one set of samples, whose spread is near one along each axis.</summary>
internal sealed class Em(SampleRows rows, CancellationToken cancellation)
{
    /// <summary>The count for samples that stand for an exact density: so many that no component is ever short of them.</summary>
    public const double Plenty = 1e30;

    /// <summary>The share of its trace by which a component is thickened when its samples lie exactly on a flat.</summary>
    private const double Thickness = 1e-8;

    public SampleRows Rows => rows;

    /// <summary>Whether the means stay where they start.</summary>
    public bool HoldsMeans { get; init; }

    /// <summary>
    /// A covariance from fewer samples than this can be narrow by chance alone: the more there are, the larger the clumps.
    /// </summary>
    private double LeastSupport => 2 * (rows.Dimension + 1 + Math.Log(rows.Total));

    /// <summary>
    /// Takes rounds of two steps and a leap along their path, until a round changes the score by no more than
    /// <paramref name="tolerance"/>. A leap that loses is not kept. A start that fails scores −∞.
    /// </summary>
    public Scored Climb(Packed start, int mostSteps, double tolerance)
    {
        Scored reached = new(start, double.NegativeInfinity);
        double longest = 1;
        Packed here = start;
        for (int steps = 0; steps < mostSteps && Take(here) is Step first && Take(first.Next) is Step second; steps += 3)
        {
            bool hasSettled = Math.Abs(second.Score - reached.Score) <= tolerance;
            reached = new(first.Next, second.Score);
            if (hasSettled)
            {
                break;
            }

            double length = Math.Min(longest, Extrapolation.Length(here, first.Next, second.Next));
            Step? third = Extrapolation.Leap(here, first.Next, second.Next, length) is Packed leap ? Take(leap) : null;
            bool hasGained = third?.Score >= second.Score;
            here = hasGained ? third!.Next : second.Next;
            longest = hasGained ? Math.Max(longest, 2 * length) : Math.Max(1, length / 4);
        }

        return reached;
    }

    /// <summary>Null if a covariance is not positive definite.</summary>
    private Step? Take(Packed present)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Factors.Of(present) is not Factors factors)
        {
            return null;
        }

        Packed sums = new(present.Count, present.Dimension);
        double score = ExpectationKernel.Widest.Expect(rows, factors, sums);
        return new(score, Maximise(present, sums));
    }

    /// <summary>Turns the sums into components, in place.</summary>
    private Packed Maximise(Packed present, Packed sums)
    {
        double[] pooled = new double[Packed.Triangle(rows.Dimension)];
        for (int index = 0; index < sums.Count; index++)
        {
            ToMoments(sums, index, present.Mean(index));
            Vectors.Add(pooled, sums.Weight(index) / rows.Total, sums.Covariance(index));
        }

        for (int index = 0; index < sums.Count; index++)
        {
            // A component with too few samples is made up to that number with the pooled covariance.
            double own = sums.Weight(index) / LeastSupport;
            if (own < 1)
            {
                Vectors.Scale(sums.Covariance(index), own);
                Vectors.Add(sums.Covariance(index), 1 - own, pooled);
            }

            Thicken(sums.Covariance(index));
            sums.Weight(index) /= rows.Total;
        }

        return sums;
    }

    private void ToMoments(Packed sums, int index, ReadOnlySpan<double> origin)
    {
        double count = sums.Weight(index);
        Span<double> move = sums.Mean(index);
        Span<double> covariance = sums.Covariance(index);
        for (int row = 0, at = 0; row < move.Length; row++)
        {
            move[row] = HoldsMeans ? 0 : move[row] / count;
            for (int column = 0; column <= row; column++, at++)
            {
                covariance[at] = (covariance[at] / count) - (move[row] * move[column]);
            }
        }

        Vectors.Add(move, 1, origin);
    }

    private void Thicken(Span<double> covariance)
    {
        int size = rows.Dimension;
        if (CovarianceRoot.Of(covariance, size).Rank == size)
        {
            return;
        }

        double trace = Packed.Unpack(covariance, size).Trace();
        for (int axis = 0; axis < size; axis++)
        {
            covariance[Packed.At(axis, axis)] += Thickness * trace;
        }
    }

    /// <summary>The score of a mixture, and the mixture that one step leads to from it.</summary>
    private sealed record Step(double Score, Packed Next);
}

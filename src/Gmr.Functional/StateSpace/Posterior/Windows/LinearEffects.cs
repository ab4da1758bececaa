using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>From a window's terms to a mixture of the state. The covariances of the moves are differences, and may be indefinite.</summary>
internal static class LinearEffects
{
    /// <summary>The moves of a window that was solved with its effects.</summary>
    public static Packed Of(WindowMixture window)
    {
        int size = window.Members.Count;
        Packed moves = new(window.Terms.Length, size);
        for (int index = 0; index < moves.Count; index++)
        {
            Hypothesis term = window.Terms[index];
            moves.Weight(index) = Math.Exp(term.LogWeight - window.LogTotal);
            term.Scores.Slice(size, size).CopyTo(moves.Mean(index));
            Span<double> covariance = moves.Covariance(index);
            for (int row = 0, at = 0; row < size; row++)
            {
                foreach (double information in term.Information(size + row).Slice(size, row + 1))
                {
                    covariance[at++] = -information;
                }
            }
        }

        return moves;
    }

    public static Packed Centred(Packed moves, double[] centre)
    {
        for (int index = 0; index < moves.Count; index++)
        {
            for (int row = 0; row < centre.Length; row++)
            {
                moves.Mean(index)[row] -= centre[row];
            }
        }

        return moves;
    }

    /// <summary>For each term N(u, Θ) of the moves, N(mean + Du, shared + DΘD').</summary>
    [MethodImpl(Hot)]
    public static Packed Apply(Packed moves, ImmutableMatrix effects, double[] mean, double[] shared)
    {
        int size = moves.Dimension;
        Packed result = new(moves.Count, mean.Length);
        Sheet lines = new(mean.Length, size);
        Sheet square = new(size, size);
        double[] half = Lines.New(size);
        for (int row = 0; row < mean.Length; row++)
        {
            effects.RowSpan(row).CopyTo(lines[row]);
        }

        for (int index = 0; index < moves.Count; index++)
        {
            result.Weight(index) = moves.Weight(index);
            square.Unpack(moves.Covariance(index));
            Span<double> covariance = result.Covariance(index);
            for (int row = 0, at = 0; row < mean.Length; row++)
            {
                result.Mean(index)[row] = mean[row] + Moments.Dot(moves.Mean(index), lines[row]);
                square.Combine(lines[row], half);
                for (int column = 0; column <= row; column++, at++)
                {
                    covariance[at] = shared[at] + Lines.Dot(half, lines[column]);
                }

                covariance[at - 1] = Math.Max(0, covariance[at - 1]);
            }
        }

        return result;
    }
}

using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Triangles;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional;

/// <summary>
/// A quick first gathering of pieces, so that a reduction need not price every pair of hundreds. The pieces are lined up along the
/// coordinate in which they lie furthest apart, and each run of them is merged for as long as Runnalls' bound on the loss stays small.
/// </summary>
internal static unsafe class Neighbours
{
    /// <param name="pieces">With log-weights.</param>
    /// <param name="shares">Their weights, which sum to one.</param>
    /// <param name="mostCost">The loss that one run may have.</param>
    /// <returns>The runs, with log-weights.</returns>
    [MethodImpl(Jit.Hot)]
    public static Packed Gather(Packed pieces, ReadOnlySpan<double> shares, double mostCost)
    {
        using Arena arena = Arena.Rent();
        (int size, int width) = (pieces.Dimension, pieces.Stride);
        int* order = LinedUp(pieces, shares, arena);
        double* runs = arena.Take<double>((long)pieces.Count * width);
        double* logWeights = arena.Take<double>(pieces.Count);
        double* trial = arena.Take<double>(width);
        double* factor = arena.Take<double>(width);
        (int count, int runRank, double runPeaks) = (0, 0, 0);
        for (int place = 0; place < pieces.Count; place++)
        {
            double* piece = runs + (count * width);
            pieces[order[place]].CopyTo(new(piece, width));
            logWeights[count] = piece[0];
            piece[0] = shares[order[place]];
            double ownPeak = WeightedPeak(piece, size, factor, out int rank);
            if (count > 0 && piece[0] > 0 && rank == runRank)
            {
                Copy(piece - width, trial, width);
                Moments.Merge(new(trial, width), new(piece, width), size);
                runPeaks += ownPeak;
                if (runPeaks - WeightedPeak(trial, size, factor, out int mergedRank) <= mostCost && mergedRank == rank)
                {
                    Copy(trial, piece - width, width);
                    logWeights[count - 1] = double.NaN;
                    continue;
                }
            }

            (runRank, runPeaks) = (rank, ownPeak);
            count++;
        }

        Packed gathered = new(count, size, new Span<double>(runs, count * width).ToArray());
        for (int index = 0; index < count; index++)
        {
            gathered.Weight(index) = double.IsNaN(logWeights[index]) ? Math.Log(gathered.Weight(index)) : logWeights[index];
        }

        return gathered;
    }

    /// <summary>A record's weight times the logarithm of its density at its mean. Only those of one rank can be compared.</summary>
    [MethodImpl(Jit.Inline)]
    private static double WeightedPeak(double* record, int size, double* factor, out int rank)
    {
        Copy(record + 1 + size, factor, Packed.Triangle(size));
        Factor(factor, size);
        rank = Rank(factor, size);
        return record[0] * LogPeak(factor, size);
    }

    private static int* LinedUp(Packed pieces, ReadOnlySpan<double> shares, Arena arena)
    {
        int along = pieces.Dimension == 1 ? 0 : MostSpread(pieces, shares);
        Span<double> keys = new(arena.Take<double>(pieces.Count), pieces.Count);
        int* order = arena.Take<int>(pieces.Count);
        for (int index = 0; index < pieces.Count; index++)
        {
            keys[index] = pieces.Mean(index)[along];
            order[index] = index;
        }

        keys.Sort(new Span<int>(order, pieces.Count));
        return order;
    }

    /// <summary>The coordinate whose variance between the pieces is greatest beside that within them.</summary>
    private static int MostSpread(Packed pieces, ReadOnlySpan<double> shares)
    {
        int best = 0;
        double most = 0;
        for (int row = 0; row < pieces.Dimension; row++)
        {
            double mean = 0, between = 0, within = 0;
            for (int index = 0; index < pieces.Count; index++)
            {
                mean += shares[index] * pieces.Mean(index)[row];
            }

            for (int index = 0; index < pieces.Count; index++)
            {
                double deviation = pieces.Mean(index)[row] - mean;
                between += shares[index] * deviation * deviation;
                within += shares[index] * pieces.Covariance(index)[Packed.At(row, row)];
            }

            (best, most) = between / within > most ? (row, between / within) : (best, most);
        }

        return best;
    }
}

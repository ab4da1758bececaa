using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Triangles;

namespace Gmr.Functional.Kernels;

/// <summary>
/// A quick first gathering of pieces, so that a reduction need not price every pair of hundreds. The pieces are lined up along the
/// coordinate in which they lie furthest apart, and each run of them is merged for as long as Runnalls' bound on the loss stays
/// small.
/// </summary>
internal static unsafe class Neighbours
{
    /// <param name="pieces">With log-weights.</param>
    /// <param name="shares">Their weights, which sum to one.</param>
    /// <param name="mostCost">The loss that one run may have.</param>
    /// <returns>The runs, with log-weights.</returns>
    public static Packed Gather(Packed pieces, ReadOnlySpan<double> shares, double mostCost) =>
        pieces.Dimension == 1 ? Gather<ScalarShape>(pieces, shares, mostCost) : Gather<AnyShape>(pieces, shares, mostCost);

    [MethodImpl(Jit.Hot)]
    private static Packed Gather<TShape>(Packed pieces, ReadOnlySpan<double> shares, double mostCost)
        where TShape : struct, IShape
    {
        using Arena arena = Arena.Rent();
        int size = TShape.Known(pieces.Dimension);
        int width = Packed.Width(size);
        int* order = LinedUp(pieces, shares, arena);
        double* runs = arena.Take<double>((long)(pieces.Count + 1) * width);
        double* logWeights = arena.Take<double>(pieces.Count);
        double* ownPeaks = arena.Take<double>(pieces.Count);
        double* factor = arena.Take<double>(width);
        int rank = size == 1 ? 1 : CovarianceRoot.Of(pieces.Covariance(0), size).Rank;
        for (int place = 0; place < pieces.Count; place++)
        {
            double* piece = runs + ((place + 1) * width);
            fixed (double* record = &pieces.Weight(order[place]))
            {
                Copy(record, piece, width);
            }

            logWeights[place] = piece[0];
            piece[0] = shares[order[place]];
            ownPeaks[place] = piece[0] * Peak(piece, size, rank, factor);
        }

        // The runs grow in the room of the pieces that they have taken in, and the slot after the last holds each trial.
        int count = 0;
        double runPeaks = 0;
        for (int place = 0; place < pieces.Count; place++)
        {
            double* piece = runs + ((place + 1) * width);
            double* trial = runs + (count * width);
            if (count > 0 && piece[0] > 0)
            {
                Merge(trial - width, piece, trial, size);
                runPeaks += ownPeaks[place];
                if (runPeaks - (trial[0] * Peak(trial, size, rank, factor)) <= mostCost)
                {
                    Copy(trial, trial - width, width);
                    logWeights[count - 1] = double.NaN;
                    continue;
                }
            }

            Copy(piece, trial, width);
            runPeaks = ownPeaks[place];
            logWeights[count++] = logWeights[place];
        }

        Packed gathered = new(count, size, new Span<double>(runs, count * width).ToArray());
        for (int index = 0; index < count; index++)
        {
            gathered.Weight(index) = double.IsNaN(logWeights[index]) ? Math.Log(gathered.Weight(index)) : logWeights[index];
        }

        return gathered;
    }

    [MethodImpl(Jit.Inline)]
    private static void Merge(double* run, double* piece, double* into, int size)
    {
        into[0] = run[0] + piece[0];
        double reciprocal = 1 / into[0];
        double share = piece[0] * reciprocal;
        double rest = run[0] * reciprocal;
        for (int row = 1, at = 1 + size; row <= size; row++)
        {
            double apart = piece[row] - run[row];
            into[row] = run[row] + (share * apart);
            for (int column = 1; column <= row; column++, at++)
            {
                into[at] = (rest * run[at]) + (share * (piece[at] + (rest * apart * (piece[column] - run[column]))));
            }
        }
    }

    /// <summary>
    /// The logarithm of a record's density at its mean, but for a constant; NaN if it is of another rank, which no cost then
    /// passes.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static double Peak(double* record, int size, int rank, double* factor)
    {
        if (size == 1)
        {
            return record[2] > 0 ? -0.5 * Math.Log(record[2]) : double.NaN;
        }

        Copy(record + 1 + size, factor, Packed.Triangle(size));
        Factor(factor, size);
        double logPeak = LogPeak(factor, size, out int own);
        return own == rank ? logPeak : double.NaN;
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

            best = between / within > most ? row : best;
            most = between / within > most ? between / within : most;
        }

        return best;
    }
}

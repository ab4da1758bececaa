using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Splitting can make thousands of terms, and a reduction's time grows as their square. This brings them down to a few for each
/// one kept.
/// </summary>
internal static class Pieces
{
    /// <summary>A batch holds at least this many terms, and four for each one to be kept.</summary>
    private const int LeastBatch = 64;

    /// <summary>
    /// Merges runs of near neighbours, and then, while too many are left, each batch of neighbours down to a quarter.
    /// </summary>
    /// <param name="terms">With normalised log-weights.</param>
    /// <param name="shares">Their weights.</param>
    /// <param name="fineness">Says what a run may lose.</param>
    /// <param name="options">How many are to be kept in the end, and by what criterion.</param>
    /// <param name="step">For messages.</param>
    public static WeighedTerms Thin(Packed terms, double[] shares, Fineness fineness, FilterOptions options, long step)
    {
        Packed left = Neighbours.Gather(terms, shares, fineness.GatheringCost);
        int batch = Math.Max(LeastBatch, 4 * options.MaxComponents);
        while (left.Count > 2 * batch)
        {
            FilterOptions quarter = options with { MaxComponents = batch / 4 };
            List<Packed> reduced = [];
            for (int first = 0; first < left.Count; first += batch)
            {
                Packed neighbours = TermLists.Slice(left, first, Math.Min(batch, left.Count - first));
                if (StepTerms.Reduced(neighbours, isInPieces: false, quarter, step) is Packed kept)
                {
                    reduced.Add(kept);
                }
            }

            left = TermLists.Join(reduced);
        }

        return new(left, options.Run.Engine);
    }
}

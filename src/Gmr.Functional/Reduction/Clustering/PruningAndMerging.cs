using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The reduction of the GM-PHD filter (Vo and Ma 2006), which keeps peaks apart and gives up weight to do so.</summary>
public static class PruningAndMerging
{
    /// <summary>
    /// Drops the light components. Then the heaviest of those left takes in every one near it, again and again.
    /// The results come heaviest first. Weight that is dropped is not made up, and none may be left.
    /// </summary>
    /// <param name="mixture">The intensity.</param>
    /// <param name="minWeight">T: a lighter component is dropped.</param>
    /// <param name="mergeWithin">U: a component joins the heaviest if δ'Σ⁻¹δ ≤ U, with Σ the joining one's covariance.</param>
    /// <param name="maxComponents">J: only this many of the heaviest results are kept.</param>
    /// <exception cref="GmrException">A threshold is negative or NaN, or <paramref name="maxComponents"/> is below 1.</exception>
    public static Mixture PruneAndMerge(
        this Mixture mixture, double minWeight, double mergeWithin = 4, int maxComponents = int.MaxValue)
    {
        Validation.RequireNotNegative("mergeWithin", mergeWithin);
        Validation.Require(maxComponents >= 1, "maxComponents", "at least 1", maxComponents);
        Packed records = CommonRange.Weighted(mixture.PruneBelow(minWeight).Packed);
        int[] peaks = Absorb(records, mergeWithin);
        return Reduction.Finite(records.Pick([.. peaks.OrderByDescending(peak => records.Weight(peak)).Take(maxComponents)]));
    }

    /// <summary>Merges in place, and says which records hold the results.</summary>
    private static int[] Absorb(Packed records, double mergeWithin)
    {
        Gate[] waiting =
        [
            .. Enumerable.Range(0, records.Count)
                .OrderByDescending(index => records.Weight(index))
                .Select(index => new Gate(index, CovarianceRoot.Of(records.Covariance(index), records.Dimension))),
        ];
        List<int> peaks = [];
        for (int count = waiting.Length; count > 0;)
        {
            int peak = waiting[0].Index;
            double[] centre = records.Mean(peak).ToArray();
            int left = 0;
            foreach (Gate gate in waiting.AsSpan(1, count - 1))
            {
                if (gate.SquaredDistance(records.Mean(gate.Index), centre) <= mergeWithin)
                {
                    Moments.Merge(records[peak], records[gate.Index], records.Dimension);
                }
                else
                {
                    waiting[left++] = gate;
                }
            }

            peaks.Add(peak);
            count = left;
        }

        return [.. peaks];
    }

    private readonly record struct Gate(int Index, CovarianceRoot Root)
    {
        /// <summary>
        /// A point is off a singular component's flat if it misses by more than this share of the numbers involved.
        /// </summary>
        private const double Rounding = 1e-12;

        /// <summary>δ'Σ⁻¹δ, which is infinite where δ leaves the range of Σ.</summary>
        public double SquaredDistance(ReadOnlySpan<double> mean, ReadOnlySpan<double> point)
        {
            Span<double> whitened = stackalloc double[mean.Length];
            double square = Root.Whiten(mean, point, whitened);
            if (Root.Rank == mean.Length)
            {
                return square;
            }

            Span<double> reached = stackalloc double[mean.Length];
            point.CopyTo(reached);
            Root.Colour(whitened, reached);
            for (int axis = 0; axis < mean.Length; axis++)
            {
                if (Math.Abs(reached[axis] - mean[axis]) > Rounding * (Math.Abs(mean[axis]) + Math.Abs(point[axis])))
                {
                    return double.PositiveInfinity;
                }
            }

            return square;
        }
    }
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>k-means over components: it lets a component leave the cluster that an early merge put it in.</summary>
public static class Refinement
{
    private const int MostRounds = 200;

    /// <summary>The share of the whole covariance by which singular components are widened, for pricing alone.</summary>
    private const double SingularBlur = 1e-8;

    /// <summary>
    /// Gives each component of <paramref name="mixture"/> to the component of <paramref name="reduced"/> from which its KL
    /// divergence is least, merges each cluster afresh, and repeats until none moves. The weighted sum of those divergences
    /// never rises, and it bounds the divergence of the whole. The total weight, the mean and the covariance are kept.
    /// </summary>
    /// <param name="mixture">The original.</param>
    /// <param name="reduced">The start, from any reduction. The result has at most as many components.</param>
    /// <param name="options">Cancellation.</param>
    /// <exception cref="GmrException">The dimensions differ, or only the start is empty.</exception>
    public static Mixture Refine(this Mixture mixture, Mixture reduced, RunOptions? options = null)
    {
        Mixture.RequireSameDimension(mixture, reduced);
        if (mixture.IsEmpty)
        {
            return mixture;
        }

        Packed start = reduced.Occupied;
        Packed originals = CommonRange.Weighted(mixture.Packed);
        CommonRange range = CommonRange.Of(originals);
        if (range.Rank == 0)
        {
            return mixture.Reduce(1);
        }

        Packed members = range.Project(originals);
        Packed centres = range.Project(start);
        if (CommonRange.Regular(members).Count < members.Count)
        {
            double[] blur = Blur.For(members, SingularBlur);
            members = Blur.Apply(blur, members);
            centres = Blur.Apply(blur, centres);
        }

        int[] homes = Settle(members, centres, options ?? RunOptions.Default);
        return Reduction.Finite(CommonRange.Weighted(Gather(originals, homes, centres.Count)));
    }

    private static int[] Settle(Packed members, Packed centres, RunOptions run)
    {
        double[] logVolumes = [.. Enumerable.Range(0, members.Count).Select(index => RootOf(members, index).LogDeterminant)];
        int[] homes = [];
        for (int round = 0; round < MostRounds; round++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            int[] next = Assign(members, logVolumes, centres);
            if (next.AsSpan().SequenceEqual(homes))
            {
                break;
            }

            homes = next;
            centres = Gather(members, homes, centres.Count);
        }

        run.Reached(1);
        return homes;
    }

    /// <summary>Each member's nearest centre. A centre that none chooses is given the member that is worst served.</summary>
    private static int[] Assign(Packed members, double[] logVolumes, Packed centres)
    {
        int[] homes = new int[members.Count];
        double[] least = [.. Enumerable.Repeat(double.PositiveInfinity, members.Count)];
        for (int centre = 0; centre < centres.Count; centre++)
        {
            CovarianceRoot root = RootOf(centres, centre);
            if (root.Rank < centres.Dimension)
            {
                continue;
            }

            ImmutableMatrix precision = root.Precision();
            double logVolume = root.LogDeterminant;
            for (int member = 0; member < members.Count; member++)
            {
                double spread = SpreadAbout(members, member, centres.Mean(centre), precision);
                double divergence = 0.5 * (logVolume - logVolumes[member] + spread - members.Dimension);
                if (divergence < least[member])
                {
                    (homes[member], least[member]) = (centre, divergence);
                }
            }
        }

        int[] unchosen = [.. Enumerable.Range(0, centres.Count).Except(homes)];
        IEnumerable<int> worst = Enumerable.Range(0, members.Count).OrderByDescending(member => members.Weight(member) * least[member]);
        foreach ((int centre, int member) in Enumerable.Zip(unchosen, worst))
        {
            homes[member] = centre;
        }

        return homes;
    }

    /// <summary>tr(V⁻¹(Σ + δδ')).</summary>
    private static double SpreadAbout(Packed members, int member, ReadOnlySpan<double> centre, ImmutableMatrix precision)
    {
        ReadOnlySpan<double> mean = members.Mean(member);
        ReadOnlySpan<double> covariance = members.Covariance(member);
        double sum = 0;
        for (int row = 0; row < mean.Length; row++)
        {
            ReadOnlySpan<double> entries = precision.RowSpan(row);
            for (int column = 0; column < mean.Length; column++)
            {
                double apart = (mean[row] - centre[row]) * (mean[column] - centre[column]);
                sum += entries[column] * (covariance[Packed.At(row, column)] + apart);
            }
        }

        return sum;
    }

    private static Packed Gather(Packed members, int[] homes, int count)
    {
        Packed centres = new(count, members.Dimension);
        for (int member = 0; member < members.Count; member++)
        {
            Moments.Merge(centres[homes[member]], members[member], members.Dimension);
        }

        return centres;
    }

    private static CovarianceRoot RootOf(Packed records, int index) =>
        CovarianceRoot.Of(records.Covariance(index), records.Dimension);
}

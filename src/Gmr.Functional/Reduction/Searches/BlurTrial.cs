using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Chooses the shape of the blur. The whole covariance is longest across the very gaps between clusters, and can hide them.
/// So each trial reduction lends the next the shape within its small clusters, and the one whose clusters fit best is kept.
/// </summary>
/// <param name="Widening">What the components were widened by.</param>
/// <param name="Score">The least Schwarz criterion of the trial's last orders, with each point given wholly to its cluster.</param>
/// <param name="Within">The pooled covariance within about √n clusters.</param>
internal sealed record BlurTrial(double[] Widening, double Score, Mixture Within)
{
    private const int Trials = 5;
    private const int MostTried = 1024;

    /// <summary>The share of the whole covariance that keeps a blur regular where clusters are flat.</summary>
    private const double LeastShare = 1e-3;

    public static double[] BestBlur(Packed components, RunOptions run)
    {
        double[] whole = Blur.For(components, share: 1);
        CovarianceRoot spread = CovarianceRoot.OfSpread(Moments.Collapse(components));
        if (spread.Rank < 2 || components.Count < 16 * spread.Rank)
        {
            return whole;
        }

        int[] order = [.. Enumerable.Range(0, components.Count)];
        new Random(0).Shuffle(order);
        Packed some = components.Pick(order.AsSpan(0, Math.Min(order.Length, MostTried)));
        List<BlurTrial> trials = [];
        for (double[] blur = whole; trials.Count < Trials && Run(some, blur, spread, run) is BlurTrial trial;)
        {
            trials.Add(trial);
            double size = trial.Within.Affine(spread.Whitening()).Covariance.Trace() / spread.Rank;
            double[] within = trial.Within.Packed.Covariance(0).ToArray();
            blur = size > 0 ? [.. Enumerable.Zip(within, whole, (inside, all) => (inside / size) + (LeastShare * all))] : whole;
        }

        return trials.MinBy(trial => trial.Score)?.Widening ?? whole;
    }

    private static BlurTrial? Run(Packed components, double[] blur, CovarianceRoot spread, RunOptions run)
    {
        Survivors left = new(components.Copy());
        using BlurredSearch? search = BlurredSearch.Open(left, blur, run);
        BlurTrial? trial = null;
        while (left.Count > 1 && search?.Cheapest() is { Cost: < double.PositiveInfinity } pick)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            left.Merge(pick.First, pick.Second);
            search.Merge(pick.First, pick.Second);
            if (left.Count <= Math.Pow(components.Count, 0.45))
            {
                double score = Schwarz(left.ToPacked().Marginal(spread.Pivots), components.Count);
                trial = new(blur, Math.Min(score, trial?.Score ?? score), trial?.Within ?? Pooled(left.ToPacked()));
            }
        }

        return trial;
    }

    /// <summary>Each cluster borrows one point's worth of the pooled covariance, so that a lone point has a density.</summary>
    private static double Schwarz(Packed clusters, int points)
    {
        double[] pooled = Pooled(clusters).Packed.Covariance(0).ToArray();
        double total = clusters.TotalWeight();
        double score = clusters.Count * clusters.Stride * Math.Log(points);
        for (int index = 0; index < clusters.Count; index++)
        {
            double share = clusters.Weight(index) / total;
            double[] own = clusters.Covariance(index).ToArray();
            double[] covariance = [.. Enumerable.Zip(own, pooled, (inside, shared) => inside + (shared / (share * points)))];
            CovarianceRoot root = CovarianceRoot.Of(covariance, clusters.Dimension);
            if (root.Rank < clusters.Dimension)
            {
                return double.PositiveInfinity;
            }

            score += share * points * (root.LogDeterminant - (2 * Math.Log(share)));
        }

        return score;
    }

    private static Mixture Pooled(Packed clusters)
    {
        Packed centred = clusters.Copy();
        for (int index = 0; index < centred.Count; index++)
        {
            centred.Mean(index).Clear();
        }

        return new(Moments.Collapse(centred));
    }
}

using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>Reduction that is free to move every weight, mean and covariance, where merging can only join components.</summary>
public static class Optimization
{
    private static readonly Criterion[] Starts =
        [Criteria.Bound, Criteria.Pearson, Criteria.PearsonUnweighted, Criteria.Runnalls, Criteria.Kitagawa, Criteria.Salmond];

    /// <summary>
    /// The mixture of at most <paramref name="order"/> components and the same total weight that has the least
    /// <see cref="Divergence.Kl"/> from this one, as far as a deterministic search from many starts can find.
    /// It is never further than the reduction by the six criteria from <see cref="Criteria.Bound"/> to <see cref="Criteria.Salmond"/>,
    /// or by <paramref name="criterion"/>.
    /// </summary>
    /// <param name="mixture">The mixture to approximate.</param>
    /// <param name="order">The most components in the result.</param>
    /// <param name="criterion">Its reduction is one more start.</param>
    /// <param name="options">Threads share the starts.</param>
    /// <exception cref="GmrException">
    /// The order is below 1, a component has no density in the mixture's range, or the problem is too large.
    /// </exception>
    public static Mixture Optimize(this Mixture mixture, int order, Criterion? criterion = null, RunOptions? options = null)
    {
        RunOptions run = options ?? RunOptions.Default;
        if (mixture.IsEmpty)
        {
            return mixture.Reduce(order, null, run);
        }

        Packed weighted = CommonRange.Weighted(mixture.Packed);
        CommonRange range = CommonRange.Of(weighted);
        if (order <= 1 || order >= weighted.Count || range.Rank == 0)
        {
            // Here merging is exact, or keeps the moments, which is the best that one Gaussian can do.
            return mixture.Reduce(order, null, run);
        }

        range.RequireDensities(mixture.Packed, "", "the optimiser");
        OptimumSearch search = new(range.Project(weighted), order, run);
        Criterion?[] criteria = [.. Starts, criterion];
        Mixture[] starts = [.. criteria.OfType<Criterion>().Select(start => mixture.Reduce(order, start, run.Silent())).Distinct()];
        (int start, Packed? better) = search.From(Array.ConvertAll(starts, start => range.Project(CommonRange.Weighted(start.Packed))));
        run.Reached(1);
        return better is Packed found ? new(range.Lift(found)) : starts[start];
    }

    /// <summary><see cref="Optimize"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryOptimize(this Mixture mixture, int order, Criterion? criterion = null, RunOptions? options = null) =>
        Attempt.Run(() => mixture.Optimize(order, criterion, options));
}

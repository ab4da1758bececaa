using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// Sequential reduction: merge the cheapest pair, again and again. Ties go to the lowest indices. The total weight,
/// the mean and the covariance are kept. Where no criterion is given it is <see cref="Criteria.Bound"/>.
/// </summary>
/// <remarks>
/// <see cref="Reduce"/> is <c>mixture.MergeSteps().Take(count − order).Aggregate(mixture, Reduction.Merge)</c>, to the bit.
/// It only saves the copy that each pure merge makes.
/// </remarks>
public static class Reduction
{
    /// <summary>Pricing every pair once is about this share of a whole reduction's work.</summary>
    private const double FirstPricing = 0.3;

    /// <summary>The mixture with two components merged into one, which takes the lower place. The indices count from 0.</summary>
    /// <exception cref="GmrException">The indices are equal or out of range, or the merged covariance overflows.</exception>
    public static Mixture Merge(this Mixture mixture, int first, int second)
    {
        MergeCandidate.RequirePair(mixture, first, second);
        return Apply(mixture, [new(Math.Min(first, second), Math.Max(first, second), 0)]);
    }

    /// <summary>The mixture with a step's pair merged: the function that a reduction folds over <see cref="MergeSteps"/>.</summary>
    /// <exception cref="GmrException">The step was made for another mixture.</exception>
    public static Mixture Merge(this Mixture mixture, MergeStep step) => step.ApplyTo(mixture);

    /// <summary>The mixture with at most <paramref name="order"/> components.</summary>
    /// <exception cref="GmrException">The order is below 1, or the criterion gave NaN.</exception>
    public static Mixture Reduce(this Mixture mixture, int order, Criterion? criterion = null, RunOptions? options = null) =>
        Apply(mixture, Picks(mixture, order, criterion, options));

    /// <summary>The mixture before the first merge that costs over <paramref name="maxCost"/> or that the criterion leaves out.</summary>
    /// <exception cref="GmrException">The cost is NaN, or the criterion gave NaN.</exception>
    public static Mixture ReduceWithin(this Mixture mixture, double maxCost, Criterion? criterion = null, RunOptions? options = null)
    {
        if (double.IsNaN(maxCost))
        {
            throw new GmrException("maxCost", "is NaN");
        }

        Mixture reduced = Apply(mixture, Merges(mixture, 1, criterion, options)
            .TakeWhile(merge => merge.Pick.Cost <= maxCost && !merge.Cursor.FellBack).Select(merge => merge.Pick));
        options?.Progress?.Report(1);
        return reduced;
    }

    /// <summary>Every merge down to one component, made lazily. The sequence may be enumerated again.</summary>
    public static IEnumerable<MergeStep> MergeSteps(this Mixture mixture, Criterion? criterion = null, RunOptions? options = null)
    {
        MergeStep? step = null;
        foreach ((Pick pick, MergeCursor cursor) in Merges(mixture, 1, criterion, options?.Silent()))
        {
            yield return step = new(mixture, step, pick, cursor);
        }
    }

    /// <summary>For each component that <see cref="Reduce"/> gives, the indices of the original components that went into it.</summary>
    /// <exception cref="GmrException">The order is below 1, or the criterion gave NaN.</exception>
    public static IReadOnlyList<IReadOnlyList<int>> Clusters(
        this Mixture mixture, int order, Criterion? criterion = null, RunOptions? options = null) =>
        Gather(mixture.Count, Picks(mixture, order, criterion, options));

    /// <summary><see cref="Reduce"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryReduce(this Mixture mixture, int order, Criterion? criterion = null, RunOptions? options = null) =>
        Attempt.Run(() => mixture.Reduce(order, criterion, options));

    /// <summary><see cref="ReduceWithin"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryReduceWithin(
        this Mixture mixture, double maxCost, Criterion? criterion = null, RunOptions? options = null) =>
        Attempt.Run(() => mixture.ReduceWithin(maxCost, criterion, options));

    /// <summary>The fold, in place on one copy.</summary>
    internal static Mixture Apply(Mixture mixture, IEnumerable<Pick> picks) =>
        Finite(picks.Aggregate(new Survivors(mixture.Packed.Copy()), (left, pick) => left.Merge(pick.First, pick.Second)).ToPacked());

    internal static Mixture Finite(Packed merged) =>
        Moments.AreFinite(merged.All)
            ? new(merged)
            : throw new GmrException("mixture", "its means are so far apart that a merged covariance overflows");

    /// <summary>The same fold, over who went where: for each component, the place of its cluster among those that are left.</summary>
    internal static int[] Homes(int count, IEnumerable<Pick> picks)
    {
        int[] home = [.. Enumerable.Range(0, count)];
        foreach (Pick pick in picks)
        {
            home[pick.Second] = pick.First;
        }

        // A component always joins a lower one, whose final home is known by then.
        for (int label = 0, next = 0; label < count; label++)
        {
            home[label] = home[label] == label ? next++ : home[home[label]];
        }

        return home;
    }

    internal static IReadOnlyList<IReadOnlyList<int>> Gather(int count, IEnumerable<Pick> picks)
    {
        int[] home = Homes(count, picks);
        IEnumerable<IGrouping<int, int>> clusters = Enumerable.Range(0, count).GroupBy(label => home[label]);
        return new ValueList<IReadOnlyList<int>>([.. clusters.Select(cluster => new ValueList<int>([.. cluster]))]);
    }

    private static IEnumerable<Pick> Picks(Mixture mixture, int order, Criterion? criterion, RunOptions? options) => order >= 1
        ? Merges(mixture, order, criterion, options).Select(merge => merge.Pick)
        : throw new GmrException("order", $"must be at least 1, not {order}");

    private static IEnumerable<(Pick Pick, MergeCursor Cursor)> Merges(Mixture mixture, int order, Criterion? criterion, RunOptions? run)
    {
        run ??= RunOptions.Default;
        Survivors survivors = new(mixture.Packed.Copy());
        using MergeCursor cursor = new(survivors, mixture.TotalWeight, mixture, criterion ?? Criteria.Bound, run.Part(0, FirstPricing));
        double pairs = ((double)mixture.Count * mixture.Count) - ((double)order * order);
        for (int left = mixture.Count; left > order; left--)
        {
            yield return (cursor.Next(), cursor);
            if (run.Progress is not null && (left < 256 || left % 64 == 0) && left > order + 1)
            {
                run.Reached(1 - ((1 - FirstPricing) * (((double)left * left) - ((double)order * order)) / pairs));
            }
        }

        run.Reached(1);
    }
}

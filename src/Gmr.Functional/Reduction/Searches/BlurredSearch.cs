using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Chooses among components that have no density, by Runnalls' criterion on copies that are each widened by about the whole
/// mixture's covariance. Near points then merge as in Ward's clustering, and large clusters by their shapes too. A narrower
/// blur lets chance streaks of points outweigh the gaps between clusters.
/// </summary>
internal sealed class BlurredSearch(Survivors copies, IMergeSearch search) : IMergeSearch
{
    /// <summary>Null if even the copies cannot be priced, as when all lie at one point.</summary>
    public static BlurredSearch? Open(Survivors survivors, RunOptions run) =>
        Open(survivors, BlurTrial.BestBlur(survivors.ToPacked(), run.Silent()), run);

    /// <inheritdoc cref="Open(Survivors, RunOptions)"/>
    public static BlurredSearch? Open(Survivors survivors, double[] blur, RunOptions run)
    {
        Survivors copies = new(Blur.Apply(blur, survivors.Records));
        for (int label = 0; label < survivors.Records.Count; label++)
        {
            if (!survivors.IsAlive(label))
            {
                copies.Drop(label);
            }
        }

        IMergeSearch? search = Criteria.BuiltIn(Criteria.Runnalls)!.Open(copies, () => new(copies.ToPacked()), run);
        return search is null ? null : new(copies, search);
    }

    public Pick Cheapest() => search.Cheapest();

    public void Merge(int first, int second)
    {
        copies.Merge(first, second);
        search.Merge(first, second);
    }

    public void Dispose() => search.Dispose();
}

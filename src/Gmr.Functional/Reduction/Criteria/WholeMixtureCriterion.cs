using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A criterion whose cost is a divergence from the original mixture to the whole mixture after the merge.</summary>
/// <param name="name">What the command calls it.</param>
/// <param name="divergence">The plain form.</param>
/// <param name="open">The search, given components that have densities and the range that they are projected on.</param>
internal sealed class WholeMixtureCriterion(
    string name, Func<Mixture, Mixture, double> divergence, Func<Packed, CommonRange, RunOptions, IMergeSearch> open) : BuiltInCriterion(name)
{
    public override double Cost(MergeCandidate pair)
    {
        Packed original = CommonRange.Weighted(pair.Original.Packed);
        CommonRange range = CommonRange.Of(original);
        Packed merged = new Survivors(pair.Current.Packed.Copy()).Merge(pair.FirstIndex, pair.SecondIndex).ToPacked();
        return range.Rank == 0 ? 0
            : HaveDensities(range.Project(original)) && Moments.AreFinite(merged.All) && HaveDensities(range.Project(CommonRange.Weighted(merged)))
                ? divergence(pair.Original, new(merged))
                : double.PositiveInfinity;
    }

    public override IMergeSearch? Open(Survivors survivors, Func<Mixture> original, RunOptions run)
    {
        Packed components = survivors.ToPacked();
        CommonRange range = CommonRange.Of(components);
        Packed projected = range.Project(components);
        return range.Rank == 0 ? null : new Relabelled(HaveDensities(projected) ? open(projected, range, run) : null, survivors.Labels());
    }

    private static bool HaveDensities(Packed components) => CommonRange.Regular(components).Count == components.Count;

    /// <summary>Carries labels to a search that numbers its components from 0. With no search, every pair is left out.</summary>
    private sealed class Relabelled(IMergeSearch? search, int[] labels) : IMergeSearch
    {
        public Pick Cheapest() => search?.Cheapest() is { First: >= 0 } pick ? new(labels[pick.First], labels[pick.Second], pick.Cost) : Pick.None;

        public void Merge(int first, int second) => search?.Merge(Array.BinarySearch(labels, first), Array.BinarySearch(labels, second));

        public void Dispose() => search?.Dispose();
    }
}

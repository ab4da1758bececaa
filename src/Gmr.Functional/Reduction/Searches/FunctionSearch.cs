using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The search for a criterion that has no vector form. As in the vector one, the lighter of a pair remembers it,
/// and a stale memory is priced again only when it comes to the top.
/// </summary>
internal sealed class FunctionSearch : IMergeSearch
{
    private readonly Criterion criterion;
    private readonly Survivors survivors;
    private readonly RunOptions run;
    private readonly List<int> labels;
    private readonly Pick[] cheapest;
    private readonly bool[] stale;
    private ReductionView view;

    public FunctionSearch(Criterion criterion, Mixture original, Survivors survivors, RunOptions run)
    {
        (this.criterion, this.survivors, this.run, labels) = (criterion, survivors, run, [.. survivors.Labels()]);
        Component?[] components = new Component?[survivors.Records.Count];
        labels.ForEach(label => components[label] = Component.At(survivors.Records, label));
        (view, cheapest, stale) = (new(original, components), new Pick[components.Length], new bool[components.Length]);
        PriceAll(run);
    }

    public Pick Cheapest()
    {
        while (true)
        {
            int owner = labels.Aggregate((best, label) => Precedes(cheapest[label], cheapest[best]) ? label : best);
            if (!stale[owner])
            {
                return cheapest[owner];
            }

            Offer(owner, labels.Count, ownPairsOnly: true);
        }
    }

    public void Merge(int first, int second)
    {
        bool everyCostMayChange = view.WasSurveyed;
        view = view.After(first, second, Component.At(survivors.Records, first));
        labels.Remove(second);
        if (everyCostMayChange)
        {
            PriceAll(run.Silent());
            return;
        }

        foreach (int label in labels)
        {
            (int one, int other, _) = cheapest[label];
            stale[label] |= one == first || one == second || other == first || other == second;
        }

        Offer(first, labels.Count, ownPairsOnly: false);
    }

    public void Dispose()
    {
    }

    private static bool Precedes(Pick left, Pick right) =>
        left.Cost < right.Cost || (left.Cost == right.Cost && (left.First, left.Second).CompareTo((right.First, right.Second)) < 0);

    private void PriceAll(RunOptions progress)
    {
        for (int index = 0; index < labels.Count; index++)
        {
            progress.Reached((double)index * index / labels.Count / labels.Count);
            Offer(labels[index], index, ownPairsOnly: false);
        }
    }

    private void Offer(int label, int among, bool ownPairsOnly)
    {
        (cheapest[label], stale[label]) = (Pick.None, false);
        for (int index = 0; index < among; index++)
        {
            int other = labels[index];
            int owner = survivors.Records.Weight(other) < survivors.Records.Weight(label) ? other : label;
            if (other != label && (owner == label || !ownPairsOnly)
                && Price(Math.Min(label, other), Math.Max(label, other)) is Pick pick && Precedes(pick, cheapest[owner]))
            {
                (cheapest[owner], stale[owner]) = (pick, false);
            }
        }
    }

    private Pick Price(int first, int second) => criterion(new(view, first, second)) switch
    {
        double.NaN => throw new GmrException(
            $"components {view.IndexOf(first) + 1} and {view.IndexOf(second) + 1} of {labels.Count}",
            "the criterion gave NaN; give infinity to leave a pair out"),
        double cost => new(first, second, cost),
    };
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The search for a criterion that has no vector form. As in the vector one, the lighter of a pair remembers it,
/// and a stale memory is priced again only when it comes to the top.
/// </summary>
internal sealed class PlainSearch : IMergeSearch
{
    private readonly IPairPrices prices;
    private readonly Packed records;
    private readonly RunOptions run;
    private readonly List<int> labels;
    private readonly Pick[] cheapest;
    private readonly bool[] stale;

    public PlainSearch(IPairPrices prices, Survivors survivors, RunOptions run)
    {
        this.prices = prices;
        this.run = run;
        records = survivors.Records;
        labels = [.. survivors.Labels()];
        cheapest = new Pick[records.Count];
        stale = new bool[records.Count];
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
        bool everyCostMayChange = prices.Merge(first, second);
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
            int owner = records.Weight(other) < records.Weight(label) ? other : label;
            if (other == label || (ownPairsOnly && owner != label))
            {
                continue;
            }

            int first = Math.Min(label, other);
            int second = Math.Max(label, other);
            Pick pick = new(first, second, prices.Price(first, second, toBeat: cheapest[owner].Cost));
            if (Precedes(pick, cheapest[owner]))
            {
                (cheapest[owner], stale[owner]) = (pick, false);
            }
        }
    }
}

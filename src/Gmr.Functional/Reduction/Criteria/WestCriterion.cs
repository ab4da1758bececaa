using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The lightest component joins the one whose mean is nearest; every other pair is left out.</summary>
internal sealed class WestCriterion() : BuiltInCriterion("west")
{
    public override bool NeedsDensities => false;

    public override double Cost(MergeCandidate pair)
    {
        ImmutableVector weights = pair.Current.Weights;
        int lightest = weights.AsSpan().IndexOf(weights.Min());
        return lightest == pair.FirstIndex || lightest == pair.SecondIndex
            ? SquaredDistance(pair.Original.Spread, pair.First.Mean.AsSpan(), pair.Second.Mean.AsSpan())
            : double.PositiveInfinity;
    }

    public override IMergeSearch Open(Survivors survivors, Func<Mixture> original, RunOptions run) =>
        new Search(survivors, original().Spread);

    /// <summary>δ'P⁻¹δ.</summary>
    private static double SquaredDistance(CovarianceRoot spread, ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        spread.Whiten(first, second, stackalloc double[first.Length]);

    /// <summary>It remembers nothing: one pass finds the lightest, and one its neighbour.</summary>
    private sealed class Search(Survivors survivors, CovarianceRoot spread) : IMergeSearch
    {
        public Pick Cheapest()
        {
            Packed records = survivors.Records;
            int[] labels = survivors.Labels();
            int lightest = labels.MinBy(label => records.Weight(label));
            Pick nearest = Pick.None;
            foreach (int label in labels)
            {
                double cost = SquaredDistance(spread, records.Mean(lightest), records.Mean(label));
                if (label != lightest && cost < nearest.Cost)
                {
                    nearest = new(Math.Min(label, lightest), Math.Max(label, lightest), cost);
                }
            }

            return nearest;
        }

        public void Merge(int first, int second)
        {
        }
    }
}

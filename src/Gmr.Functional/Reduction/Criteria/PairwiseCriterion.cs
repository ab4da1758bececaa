using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A criterion that needs the pair alone. Its function and its search run the same formula at different widths.</summary>
internal sealed class PairwiseCriterion(string name, PairCriterion formula) : BuiltInCriterion(name)
{
    public override bool NeedsDensities => formula != PairCriterion.Salmond;

    /// <summary>A singular pair is priced in its own range; if one of the two is singular even there, the cost is infinite.</summary>
    public override double Cost(MergeCandidate pair)
    {
        Packed two = pair.Pair;
        double weight = two.TotalWeight();
        if (Math.Min(two.Weight(0), two.Weight(1)) <= MergeCursor.Weightless * weight)
        {
            return 0;
        }

        if (formula != PairCriterion.Salmond && PairEngine<Lanes64>.Price(new(formula, weight), two) is double regular)
        {
            return regular;
        }

        CovarianceRoot range = formula == PairCriterion.Salmond ? pair.Original.Spread : CovarianceRoot.OfSpread(Moments.Collapse(two));
        return range.Rank == 0 ? 0 : PairEngine<Lanes64>.Price(new(formula, weight, range), two) ?? double.PositiveInfinity;
    }

    public override IMergeSearch? Open(Survivors survivors, Func<Mixture> original, RunOptions run)
    {
        int[] labels = survivors.Labels();
        double weight = 0;
        foreach (int label in labels)
        {
            weight += survivors.Records.Weight(label);
        }

        if (formula != PairCriterion.Salmond && run.Engine.OpenSearch(new(formula, weight), survivors.Records, labels, run) is IMergeSearch regular)
        {
            return regular;
        }

        CovarianceRoot range = original().Spread;
        return range.Rank == 0 ? null : run.Engine.OpenSearch(new(formula, weight, range), survivors.Records, labels, run);
    }
}

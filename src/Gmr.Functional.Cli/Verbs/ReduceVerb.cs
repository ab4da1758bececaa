using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr reduce</c>.</summary>
internal static class ReduceVerb
{
    /// <summary>Vo and Ma's own choice: two deviations.</summary>
    private const double UsualMergeDistance = 4;

    public static void Run(Request request, Outputs outputs)
    {
        Func<Mixture, ProgressLine, Reduced> reduce = MethodOf(request);
        Mixture original = MixtureFile.From(request.ReadJson(request.Source!));
        Reduced reduced = ProgressLine.During(request, "Reducing", progress =>
        {
            Reduced found = reduce(original, progress);
            Pictures.IfWanted(request, outputs)?.OfReduction(found);
            return found;
        });
        bool everyStep = request.Has(Flag.Steps);
        outputs.Finish(request.Format,
            json => ReductionWriter.Json(json, reduced, everyStep),
            text => ReductionTable.Write(text, reduced, everyStep),
            text => ReductionWriter.Text(text, reduced, everyStep));
    }

    /// <summary>Checks the options before any file is read.</summary>
    private static Func<Mixture, ProgressLine, Reduced> MethodOf(Request request)
    {
        request.Exclude(Flag.To, "since each says where to stop", Flag.MaxCost);
        request.Exclude(Flag.Optimize, "which does not work merge by merge", Flag.Steps, Flag.MaxCost, Flag.Refine);
        request.Exclude(Flag.Refine, "which moves components after the merges", Flag.Steps);
        int? order = request.Whole(Flag.To, 1, Limits.Components);
        if (Array.Find([Flag.Prune, Flag.MergeWithin], request.Has) is string flag)
        {
            request.Exclude(flag, "which prices no pairs", Flag.Criterion, Flag.MaxCost, Flag.Steps, Flag.Optimize, Flag.Refine);
            double minWeight = request.NonNegative(Flag.Prune) ?? 0;
            double mergeWithin = request.NonNegative(Flag.MergeWithin) ?? UsualMergeDistance;
            return (original, _) =>
                new(original, original.PruneAndMerge(minWeight, mergeWithin, order ?? int.MaxValue), ReductionMethod.PrunedAndMerged);
        }

        double? maxCost = request.NonNegative(Flag.MaxCost);
        if (order is null && maxCost is null)
        {
            throw request.Missing($"{Flag.To} N or {Flag.MaxCost} COST");
        }

        Criterion criterion = request.Criterion;
        if (request.Has(Flag.Optimize))
        {
            return (original, progress) => Optimize(original, order ?? 1, criterion, request.Run(progress));
        }

        return (original, progress) =>
        {
            Reduced merged = Merge(original, order ?? 1, maxCost, criterion, request.Run(), progress);
            return request.Has(Flag.Refine)
                ? merged with { Mixture = original.Refine(merged.Mixture), Method = ReductionMethod.Refined }
                : merged;
        };
    }

    private static Reduced Optimize(Mixture original, int order, Criterion criterion, RunOptions run)
    {
        Mixture best = original.Optimize(order, criterion, run);
        return new(original, best, ReductionMethod.Optimised) { Divergence = Divergence.Kl(original, best) };
    }

    private static Reduced Merge(
        Mixture original, int order, double? maxCost, Criterion criterion, RunOptions run, ProgressLine progress)
    {
        List<MergeStep> merges = [];
        foreach (MergeStep merge in original.MergeSteps(criterion, run).Take(original.Count - order))
        {
            if (maxCost is not null && (merge.Cost > maxCost || merge.IsFallback))
            {
                break;
            }

            merges.Add(merge);
            progress.Report((double)merges.Count / (original.Count - order));
        }

        Mixture result = merges.Count > 0 ? merges[^1].Mixture : original;
        return new(original, result, ReductionMethod.Merged) { Criterion = Criteria.NameOf(criterion), Merges = merges };
    }
}

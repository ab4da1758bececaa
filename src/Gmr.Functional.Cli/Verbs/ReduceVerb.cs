using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr reduce</c>.</summary>
internal static class ReduceVerb
{
    public static void Run(Request request, Outputs outputs)
    {
        request.Exclude(Flag.To, "since each says where to stop", Flag.MaxCost);
        request.Exclude(Flag.Optimize, "which does not work merge by merge", Flag.Steps, Flag.MaxCost);
        double? maxCost = request.NonNegative(Flag.MaxCost);
        int order = request.Whole(Flag.To, 1, Limits.Components) ?? (maxCost is null ? throw request.Missing($"{Flag.To} N or {Flag.MaxCost} COST") : 1);
        Criterion criterion = request.Criterion;
        Mixture original = MixtureFile.From(request.ReadJson(request.Source!));
        Reduced reduced;
        try
        {
            using ProgressLine progress = new(request.Terminal, "Reducing");
            reduced = request.Has(Flag.Optimize)
                ? Optimize(original, order, criterion, request.Run(progress))
                : Merge(original, order, maxCost, criterion, request.Run(), progress);
            if (request.WantsPictures)
            {
                new Pictures(request, outputs).OfReduction(reduced);
            }
        }
        catch (GmrException fault)
        {
            throw fault.Within(request.SourceName);
        }

        ReductionWriter.Write(reduced, request.Has(Flag.Steps), request.Format, outputs);
    }

    private static Reduced Optimize(Mixture original, int order, Criterion criterion, RunOptions run)
    {
        Mixture best = original.Optimize(order, criterion, run);
        return new(original, best, null, [], Divergence.Kl(original, best));
    }

    private static Reduced Merge(Mixture original, int order, double? maxCost, Criterion criterion, RunOptions run, ProgressLine progress)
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

        return new(original, merges.Count > 0 ? merges[^1].Mixture : original, Criteria.NameOf(criterion), merges, null);
    }
}

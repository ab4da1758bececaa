using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>A reduction in each format. JSON holds indices into its lists, from 0; text and CSV number components from 1.</summary>
internal static class ReductionWriter
{
    private const int RowsShown = 40;
    private const int OriginalsShown = 12;

    public static string Headline(Reduced reduced)
    {
        string before = $"{Words.Count(reduced.Original.Count, "component")} in {Words.Count(reduced.Mixture.Dimension, "dimension")}";
        int order = reduced.Mixture.Count;
        string merged = $"Reduced {before} to {order} by the {reduced.Criterion} criterion";
        return reduced switch
        {
            { Divergence: double divergence } =>
                $"Optimised {before} down to {order}. The KL divergence from the original is {Words.Number(divergence)}.",
            { Method: ReductionMethod.PrunedAndMerged } =>
                $"Pruned and merged {before} to {order}, with a total weight of {Words.Number(reduced.Mixture.TotalWeight)} "
                + $"left of {Words.Number(reduced.Original.TotalWeight)}.",
            { Merges: [] } => $"Left {before} unchanged, since no merge was called for.",
            { Method: ReductionMethod.Refined } => $"{merged}, and refined them by k-means.",
            _ => $"{merged}. The dearest merge cost {Words.Number(reduced.Merges.Max(merge => merge.Cost))}.",
        };
    }

    public static void WriteComponents(TextWriter text, Mixture mixture, IReadOnlyList<IReadOnlyList<int>>? clusters)
    {
        Words.Table(text, ComponentRows(mixture, clusters));
        Words.More(text, mixture.Count, RowsShown);
    }

    /// <summary>A heading and the first components, for a person.</summary>
    public static List<string[]> ComponentRows(Mixture mixture, IReadOnlyList<IReadOnlyList<int>>? clusters)
    {
        List<string[]> rows = [["component", "weight", "mean", "standard deviation", clusters is null ? "" : "made of"]];
        for (int index = 0; index < Math.Min(mixture.Count, RowsShown); index++)
        {
            Component component = mixture[index];
            double Deviation(int axis) => Math.Sqrt(component.Covariance[axis, axis]);
            string mean = Words.Coordinates(mixture.Dimension, axis => Words.Number(component.Mean[axis], Deviation(axis) / 10));
            string deviation = Words.Coordinates(mixture.Dimension, axis => Words.Number(Deviation(axis)));
            IReadOnlyList<int> originals = clusters?[index] ?? [];
            string more = originals.Count > OriginalsShown ? $" … ({originals.Count} in all)" : "";
            string madeOf = Words.Numbered(originals.Take(OriginalsShown)) + more;
            rows.Add([$"{index + 1}", Words.Number(component.Weight), mean, deviation, madeOf]);
        }

        return rows;
    }

    public static void Json(JsonSink json, Reduced reduced, bool everyStep)
    {
        if (reduced.Criterion is not null)
        {
            json.Text("criterion", reduced.Criterion);
        }

        if (reduced.Divergence is double divergence)
        {
            json.Number("divergence", divergence);
        }

        if (!everyStep)
        {
            MixtureJson(json, reduced.Mixture, reduced.Clusters);
            return;
        }

        json.Objects("steps", reduced.Merges, merge =>
        {
            json.Vector("merged", [merge.First, merge.Second]);
            json.Number("cost", merge.Cost);
            json.Flag("fallback", merge.IsFallback);
            json.Object("mixture", inner => MixtureJson(inner, merge.Mixture, merge.Clusters));
        });
    }

    private static void MixtureJson(JsonSink json, Mixture mixture, IReadOnlyList<IReadOnlyList<int>>? clusters)
    {
        MixtureFile.Put(json, mixture);
        if (clusters is not null)
        {
            json.Vectors("clusters", clusters.Select(cluster => ImmutableVector.Create([.. cluster])));
        }
    }

    public static void Text(TextWriter text, Reduced reduced, bool everyStep)
    {
        text.WriteLine(Headline(reduced));
        int fallbacks = reduced.Merges.Count(merge => merge.IsFallback);
        if (fallbacks > 0)
        {
            text.WriteLine($"The criterion left out every pair at {Words.Count(fallbacks, "merge")}, where a fall-back chose.");
        }

        if (everyStep && reduced.Merges.Count > 0)
        {
            text.WriteLine();
            static string Cost(MergeStep merge) => Words.Number(merge.Cost) + (merge.IsFallback ? " (fall-back)" : "");
            static string[] Row(MergeStep merge) => [$"{merge.First + 1} + {merge.Second + 1}", Cost(merge), $"{merge.Order}"];
            Words.Table(text, [["merged", "cost", "left"], .. reduced.Merges.Select(Row)]);
        }

        text.WriteLine();
        WriteComponents(text, reduced.Mixture, reduced.Clusters);
    }
}

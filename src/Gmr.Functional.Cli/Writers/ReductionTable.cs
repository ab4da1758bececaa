using System.Globalization;

namespace Gmr.Functional.Cli;

/// <summary>A reduction as CSV: a row for each component, after each merge if every step is wanted. No cell holds a user's text.</summary>
internal static class ReductionTable
{
    public static void Write(TextWriter text, Reduced reduced, bool everyStep)
    {
        int[] axes = [.. Enumerable.Range(1, reduced.Mixture.Dimension)];
        text.WriteLine(string.Join(',', [
            everyStep ? "order,first,second,cost,component,weight" : "component,weight",
            .. axes.Select(axis => $"mean_{axis}"),
            .. axes.SelectMany(row => axes.Select(column => $"covariance_{row}_{column}")),
            "originals"]));
        if (!everyStep)
        {
            WriteComponents(text, "", reduced.Mixture, reduced.Clusters);
            return;
        }

        foreach (MergeStep merge in reduced.Merges)
        {
            WriteComponents(text, $"{merge.Order},{merge.First + 1},{merge.Second + 1},{Exact(merge.Cost)},", merge.Mixture, merge.Clusters);
        }
    }

    private static void WriteComponents(TextWriter text, string prefix, Mixture mixture, IReadOnlyList<IReadOnlyList<int>>? clusters)
    {
        for (int index = 0; index < mixture.Count; index++)
        {
            Component component = mixture[index];
            double[] numbers = [component.Weight, .. component.Mean, .. Enumerable.Range(0, mixture.Dimension).SelectMany(component.Covariance.Row)];
            text.WriteLine($"{prefix}{index + 1},{string.Join(',', numbers.Select(Exact))},{Words.Numbered(clusters?[index] ?? [])}");
        }
    }

    private static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);
}

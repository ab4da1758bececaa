using System.Globalization;

namespace Gmr.Functional.Cli;

/// <summary>A reduction as CSV: a row for each component, after each merge if every step is wanted. No cell holds a user's text.</summary>
internal static class ReductionTable
{
    public static void Write(TextWriter text, Reduced reduced, bool everyStep)
    {
        text.WriteLine($"{(everyStep ? "order,first,second,cost," : "")}{Heading(reduced.Mixture.Dimension)},originals");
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

    /// <summary>A mixture that was not made of other components.</summary>
    public static void Write(TextWriter text, Mixture mixture)
    {
        text.WriteLine(Heading(mixture.Dimension));
        for (int index = 0; index < mixture.Count; index++)
        {
            text.WriteLine(Row(mixture, index));
        }
    }

    private static void WriteComponents(TextWriter text, string prefix, Mixture mixture, IReadOnlyList<IReadOnlyList<int>>? clusters)
    {
        for (int index = 0; index < mixture.Count; index++)
        {
            text.WriteLine($"{prefix}{Row(mixture, index)},{Words.Numbered(clusters?[index] ?? [])}");
        }
    }

    private static string Heading(int dimension)
    {
        int[] axes = [.. Enumerable.Range(1, dimension)];
        IEnumerable<string> covariances = axes.SelectMany(row => axes.Select(column => $"covariance_{row}_{column}"));
        return string.Join(',', ["component", "weight", .. axes.Select(axis => $"mean_{axis}"), .. covariances]);
    }

    private static string Row(Mixture mixture, int index)
    {
        Component component = mixture[index];
        double[] numbers = [component.Weight, .. component.Mean, .. Enumerable.Range(0, mixture.Dimension).SelectMany(component.Covariance.Row)];
        return $"{index + 1},{string.Join(',', numbers.Select(Exact))}";
    }

    private static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);
}

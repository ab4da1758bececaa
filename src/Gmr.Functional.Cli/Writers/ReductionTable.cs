using System.Globalization;

namespace Gmr.Functional.Cli;

/// <summary>A row of CSV for each component, after each merge if every step is wanted. No cell holds a user's text.</summary>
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
            string prefix = $"{merge.Order},{merge.First + 1},{merge.Second + 1},{Exact(merge.Cost)},";
            WriteComponents(text, prefix, merge.Mixture, merge.Clusters);
        }
    }

    /// <summary>A mixture that was not made of other components.</summary>
    public static void Write(TextWriter text, Mixture mixture)
    {
        text.WriteLine(Heading(mixture.Dimension));
        WriteRows(text, mixture, (_, row) => row);
    }

    private static void WriteComponents(TextWriter text, string prefix, Mixture mixture, IReadOnlyList<IReadOnlyList<int>>? clusters) =>
        WriteRows(text, mixture, (index, row) => $"{prefix}{row},{Words.Numbered(clusters?[index] ?? [])}");

    private static string Heading(int dimension)
    {
        int[] axes = [.. Enumerable.Range(1, dimension)];
        IEnumerable<string> covariances = axes.SelectMany(row => axes.Select(column => $"covariance_{row}_{column}"));
        return string.Join(',', ["component", "weight", .. axes.Select(axis => $"mean_{axis}"), .. covariances]);
    }

    private static void WriteRows(TextWriter text, Mixture mixture, Func<int, string, string> framed)
    {
        foreach ((int index, Component part) in mixture.Components.Index())
        {
            double[] numbers = [index + 1, part.Weight, .. part.Mean, .. part.Covariance.ToArray().Cast<double>()];
            text.WriteLine(framed(index, string.Join(',', numbers.Select(Exact))));
        }
    }

    private static string Exact(double value) => value.ToString(CultureInfo.InvariantCulture);
}

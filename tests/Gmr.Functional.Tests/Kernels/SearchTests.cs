using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional.Tests;

/// <summary>The three searches against each other. The table is also held to the plain reduction.</summary>
[Trait("Area", "Kernels")]
public class SearchTests
{
    private static readonly int[] Widths = [1, 2, 4, 8];

    /// <summary>A weight, a coordinate of a mean and a variance, from standard normal draws.</summary>
    private static readonly Dictionary<string, Func<Func<double>, (double Weight, double Mean, double Variance)>> Shapes = new()
    {
        ["alike"] = draw => (Math.Exp(draw()), 2 * draw(), Math.Exp(draw() / 4)),
        ["samples whose costs are rounding"] = draw => (1, draw(), 30),
        ["specks"] = draw => (Math.Exp(draw() / 4), draw(), 1e-12),
        ["of every size"] = draw => (Math.Exp(12 * draw()), draw() * Math.Exp(2 * draw()), Math.Exp(4 * draw())),
        ["about one mean"] = draw => (Math.Exp(draw()), 0, Math.Exp(draw())),
        ["a lattice with twins"] = draw => (1, Math.Round(20 * draw()), 1),
    };

    public static TheoryData<string> Names => [.. PlainReduction.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_table_makes_the_same_merges_to_the_bit(string name)
    {
        foreach (var (shape, index) in Shapes.Keys.Select((shape, index) => (shape, index)))
        {
            Compare(shape, 256, 1 + (index % 2), name, 4, SearchKind.Table);
            foreach (int lanes in Widths)
            {
                Compare(shape, 96 - (11 * index) - lanes, 1, name, lanes, SearchKind.Table);
                Compare(shape, 20 + index + lanes, 3, name, lanes, SearchKind.Table);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_tree_makes_the_same_merges_to_the_bit(string name)
    {
        foreach (var (shape, index) in Shapes.Keys.Select((shape, index) => (shape, index)))
        {
            Compare(shape, 1100 + index, 1, name, 4, SearchKind.Tree);
            Compare(shape, 300 + index, 1, name, Widths[index % 4], SearchKind.Tree);
        }

        Compare("alike", 600, 2, name, 4, SearchKind.Tree);
        Compare("specks", 300, 3, name, 4, SearchKind.Tree);
    }

    [Fact]
    public void Indices_hold_in_a_large_mixture()
    {
        var mixture = Draw("alike", 5000, 1);
        List<int> labels = [.. Enumerable.Range(0, mixture.Count)];
        List<int>[] clusters = [.. labels.Select(label => new List<int> { label })];
        foreach (var step in mixture.MergeSteps().Take(4900))
        {
            clusters[labels[step.First]].AddRange(clusters[labels[step.Second]]);
            labels.RemoveAt(step.Second);
        }

        Assert.Equal(mixture.Clusters(100).Select(cluster => cluster.ToArray()), labels.Select(label => clusters[label].Order().ToArray()));
    }

    private static void Compare(string shape, int count, int dimension, string name, int lanes, SearchKind kind)
    {
        var mixture = Draw(shape, count, dimension);
        IEnumerable<(string, int, int, double, bool)> Merges(SearchKind search) => mixture
            .MergeSteps(Criteria.Named(name), new() { Engine = Engine.WithLanes(lanes), Search = search })
            .Select(step => (shape, step.First, step.Second, step.Cost, step.IsFallback));

        Assert.Equal(Merges(SearchKind.Rows).ToList(), Merges(kind).ToList());
    }

    private static Mixture Draw(string shape, int count, int dimension)
    {
        Normal normal = new(new Random(count));
        return Mixture.Create(Enumerable.Range(0, count).Select(_ =>
        {
            var axes = Enumerable.Range(0, dimension).Select(_ => Shapes[shape](normal.Sample)).ToArray();
            var covariance = ImmutableMatrix.Diagonal([.. axes.Select(axis => axis.Variance)]);
            return Component.Create(axes[0].Weight, axes.Select(axis => axis.Mean).ToArray(), covariance);
        }));
    }
}

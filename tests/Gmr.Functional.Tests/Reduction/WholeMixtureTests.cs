using Gmr.Functional.Generators;
using static Gmr.Functional.Tests.DivergenceTests;

namespace Gmr.Functional.Tests;

public class WholeMixtureTests
{
    [Fact]
    public void Kl_gives_the_printed_column_in_two_dimensions()
    {
        double[] printed = [0.000143, 0.000300, 0.001051, 0.002010, 0.005754, 0.014775, 0.039786, 0.091505, 0.180119];
        Assert.Equal(printed, Examples.PaperPlane.MergeSteps(Criteria.Kl).Select(step => Math.Round(Divergence.Kl(Examples.PaperPlane, step.Mixture), 6)));
    }

    [Fact]
    public void Kl_costs_keep_their_digits()
    {
        MergeStep[] steps = [.. Examples.PaperLine.MergeSteps(Criteria.Kl)];
        Within(2e-3, 9.80e-14, steps[0].Cost);
        Assert.All(steps, step => Within(1e-7, Divergence.Kl(Examples.PaperLine, step.Mixture), step.Cost));
    }

    [Theory]
    [InlineData("isd", 1, 1e-7)]
    [InlineData("isd", 5, 1e-9)]
    [InlineData("kl", 1, 1e-5)]
    [InlineData("kl", 2, 1e-2)]
    public void The_search_makes_the_merges_of_the_plain_function(string name, int dimension, double tolerance) =>
        Generate.Mixture(6, dimension).ForAll(
            mixture =>
            {
                var criterion = Criteria.Named(name);
                foreach (var (plain, fast) in mixture.MergeSteps(pair => criterion(pair)).Zip(mixture.MergeSteps(criterion)))
                {
                    Assert.Equal((plain.First, plain.Second), (fast.First, fast.Second));
                    Within(tolerance, plain.Cost, fast.Cost);
                }
            },
            cases: 4);

    [Theory]
    [InlineData(1, 1e-2)]
    [InlineData(6, 5e-2)]
    public void Kl_counts_the_mass_that_a_merge_puts_between_distant_parts(int dimension, double tolerance)
    {
        var mixture = Widened(Mixture.Univariate([1, 2, 3, 1e-6], [0, 1e3, 5e3, -1e5], [1, 2, 1, 1]), dimension);
        Assert.All(mixture.MergeSteps(Criteria.Kl), step => Within(tolerance, Divergence.Kl(mixture, step.Mixture), step.Cost));
    }

    [Theory]
    [InlineData("isd", 2)]
    [InlineData("kl", 2)]
    [InlineData("isd", 13)]
    [InlineData("kl", 13)]
    public void Units_change_no_merge_even_where_determinants_underflow(string name, int dimension) =>
        Generate.Mixture(6, dimension).ForAll(
            mixture => Assert.All([1e-100, 1e100], unit => Assert.Equal(Pairs(mixture, name), Pairs(Heavier(Scaled(mixture, unit, 50 * unit), 1e20), name))),
            cases: 1);

    [Theory]
    [InlineData("isd")]
    [InlineData("kl")]
    public void Degenerate_mixtures_reduce(string name)
    {
        Assert.Equal(Pairs(Examples.PaperLine.Reduce(8), name), Pairs(Examples.PaperLine.Reduce(8).Affine(new double[,] { { 0 }, { 3 }, { -4 } }), name));
        Assert.Equal([(0, 1, false), (0, 1, false), (0, 1, false)], Pairs(Mixture.Univariate([1, 2, 3, 4], [1, 1, 1, 1], [2, 2, 2, 2]), name));

        // Wherever the weight of 1e-140 goes, the cost is below rounding, so the lowest pair wins the tie.
        Assert.Equal([(0, 1, false), (0, 3, false), (0, 2, false), (0, 1, false)], Pairs(Mixture.Univariate([1, 0, 1, 1, 1e-140], [0, 3, 9, 1, 9], [1, 0, 1, 1, 1]), name));
        Assert.All(Mixture.Univariate([1, 1, 1], [0, 1, 5], [1, 0, 1]).MergeSteps(Criteria.Named(name)), step => Assert.True(step.IsFallback));
    }

    [Theory]
    [InlineData("isd")]
    [InlineData("kl")]
    public void They_serve_the_filter(string name)
    {
        double[] series = [0.1, -0.4, 0.3, 40, 41, 39.5, 40.2, 43];
        double exact = Examples.LevelShift.LogLikelihood(series, new() { MaxComponents = 256 });
        Within(1e-3, exact, Examples.LevelShift.Smooth(series, new() { MaxComponents = 8, Criterion = Criteria.Named(name) }).LogLikelihood);
    }

    [Theory]
    [InlineData("isd")]
    [InlineData("kl")]
    public void A_size_that_would_not_finish_is_refused(string name)
    {
        double[] values = [.. Enumerable.Range(1, 5000).Select(value => (double)value)];
        Assert.Contains("5000", Assert.Throws<GmrException>(() => Mixture.Univariate(values, values, values).Reduce(4, Criteria.Named(name))).Cause);
    }

    private static (int, int, bool)[] Pairs(Mixture mixture, string name) =>
        [.. mixture.MergeSteps(Criteria.Named(name)).Select(step => (step.First, step.Second, step.IsFallback))];
}

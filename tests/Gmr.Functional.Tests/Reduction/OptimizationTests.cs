using Gmr.Functional.Generators;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Tests.DivergenceTests;

namespace Gmr.Functional.Tests;

public class OptimizationTests
{
    /// <summary>Each bound is the printed optimum plus half a unit of its last digit.</summary>
    [Theory]
    [InlineData(1, 14, 2.945e-13)]
    [InlineData(1, 7, 2.555e-7)]
    [InlineData(1, 4, 0.000249425)]
    [InlineData(1, 3, 0.004352545)]
    [InlineData(2, 7, 0.0002585)]
    [InlineData(2, 2, 0.0846085)]
    public void It_reaches_the_printed_optimum(int dimension, int order, double printed)
    {
        var mixture = dimension == 1 ? Examples.PaperLine : Examples.PaperPlane;
        var best = mixture.Optimize(order, options: new() { Threads = 2 });
        Assert.Equal(order, best.Count);
        Assert.InRange(Divergence.Kl(mixture, best), 0, printed);
    }

    [Fact]
    public void The_gradient_is_the_slope_of_the_value() =>
        Generate.Mixture(4, 3).ForAll(
            mixture =>
            {
                var g = Factors.Of(mixture.Packed, mixture.TotalWeight)!.Value;
                var nodes = SampleRule.Over(g, 500, 0);
                var objective = new KlObjective(nodes, NodeKernel.Widest.LogDensity(nodes, g), mixture.Reduce(2).Packed);
                double[] point = [.. Enumerable.Range(1, objective.Size).Select(at => 0.1 * Math.Sin(at))], gradient = new double[objective.Size];
                double Moved(int at, double step) => objective.Evaluate([.. point.Select((value, index) => index == at ? value + step : value)], new double[point.Length]);
                objective.Evaluate(point, gradient);
                Near.Equal(Enumerable.Range(0, point.Length).Select(at => (Moved(at, 1e-6) - Moved(at, -1e-6)) / 2e-6), gradient, 1e-6);
            },
            cases: 5);

    [Fact]
    public void It_keeps_the_moments_and_is_never_worse_than_a_start() =>
        Generate.Mixture(7, 1).ForAll(
            mixture =>
            {
                var best = mixture.Optimize(3, Criteria.Kl);
                Within(1e-14, mixture.TotalWeight, best.TotalWeight);
                Near.Moments(mixture.Mean, mixture.Covariance, best.Mean, best.Covariance, 1e-4);
                Assert.All(Criteria.Names.Except(["isd"]), name => Assert.InRange(Divergence.Kl(mixture, best), 0, Divergence.Kl(mixture, mixture.Reduce(3, Criteria.Named(name)))));
            },
            cases: 8);

    [Fact]
    public void A_sample_finds_the_optimum_of_the_one_coordinate_that_matters()
    {
        var line = Examples.PaperLine.Reduce(5);
        var wide = Widened(line, 4);
        Within(0.05, Divergence.Kl(line, line.Optimize(3)), Divergence.Kl(wide, wide.Optimize(3, options: new() { Threads = 2 })));
    }

    [Fact]
    public void Units_weights_and_a_null_space_change_nothing()
    {
        Mixture Moved(Mixture line) => Heavier(line.Affine(new double[,] { { 0 }, { 3e-60 }, { -4e40 } }, [7, 1e-57, 0]), 1e9);
        var (expected, actual) = (Moved(Examples.PaperLine.Optimize(3)), Moved(Examples.PaperLine).Optimize(3));
        Assert.InRange(Divergence.Kl(expected, actual) / 1e9, 0, 1e-10);
    }

    [Fact]
    public void Threads_change_no_bit_and_progress_rises_to_one()
    {
        var progress = new ProgressLog();
        Assert.Equal(Examples.PaperLine.Optimize(5), Examples.PaperLine.Optimize(5, options: new() { Threads = 3, Progress = progress }));
        progress.AssertRoseToOne();
    }

    [Fact]
    public void Edges_give_a_plain_answer_or_a_clear_error()
    {
        Assert.Equal(Examples.PaperLine, Examples.PaperLine.Optimize(16));
        Assert.Equal(Examples.PaperLine.Reduce(1), Examples.PaperLine.Optimize(1));
        Assert.True(Examples.PaperLine.TryOptimize(0).IsFail);
        Assert.Equal("component 2", Assert.Throws<GmrException>(() => Mixture.Univariate([1, 1, 1], [0, 1, 5], [1, 0, 1]).Optimize(2)).Place);
        Assert.ThrowsAny<OperationCanceledException>(() => Examples.PaperLine.Optimize(4, options: new() { Cancellation = new(true) }));
        double[] values = [.. Enumerable.Range(1, 200_000).Select(value => (double)value)];
        Assert.Contains("too long", Assert.Throws<GmrException>(() => Mixture.Univariate(values, values, values).Optimize(100)).Cause);
    }
}

using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

public class ReductionTests
{
    private static readonly Mixture Three = Mixture.Univariate([1, 2, 3], [0, 1, 9], [1, 1, 1]);

    public static TheoryData<string> Names => [.. PlainReduction.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Ties_go_to_the_lowest_indices(string name)
    {
        var even = Mixture.Univariate(Enumerable.Repeat(0.3, 100), Enumerable.Range(0, 100).Select(index => (double)index), Enumerable.Repeat(0.7, 100));
        Assert.Equal((0, 1), Pair(even.MergeSteps(Criteria.Named(name)).First()));

        var heavyMiddle = Mixture.Create(Examples.Plane(0.1, -1, 0.3, 1, 2, 0.5), Examples.Plane(0.7, 0, 0, 1, 2, 0.5), Examples.Plane(0.1, 1, -0.3, 1, 2, 0.5));
        var mirrored = Mixture.Create(heavyMiddle.Components.Reverse());
        Assert.Equal(Pair(heavyMiddle.MergeSteps(Criteria.Named(name)).First()), Pair(mirrored.MergeSteps(Criteria.Named(name)).First()));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Weightless_components_vanish_first(string name) =>
        Assert.Equal(Three, Mixture.Univariate([0, 0, 1, 2, 0, 3], [50, -7, 0, 1, 1e9, 9], [0, 9, 1, 1, 1, 1]).Reduce(3, Criteria.Named(name)));

    [Theory]
    [MemberData(nameof(Names))]
    public void Point_masses_merge_with_their_neighbours(string name)
    {
        Near.Mixtures(Mixture.Univariate([2, 2], [0.5, 10.5], [0.25, 0.25]), Mixture.Univariate([1, 1, 1, 1], [0, 10, 1, 11], [0, 0, 0, 0]).Reduce(2, Criteria.Named(name)), 1e-15);
        Assert.Equal(Mixture.Univariate([3], [4], [0]), Mixture.Univariate([1, 1, 1], [4, 4, 4], [0, 0, 0]).Reduce(1, Criteria.Named(name)));
    }

    [Fact]
    public void Pearson_falls_back_to_runnalls_when_every_pair_is_left_out()
    {
        var mixture = Mixture.Univariate([0.99, 0.01], [0, 0], [1, 101]);
        var step = Assert.Single(mixture.MergeSteps(Criteria.Pearson));
        Assert.True(step.IsFallback);
        Near.Equal((Math.Log(2) - (0.01 * Math.Log(101))) / 2, step.Cost, 1e-15);
        Assert.Equal(mixture, mixture.ReduceWithin(1e9, Criteria.Pearson));
    }

    [Fact]
    public void Clusters_far_apart_on_a_diagonal_keep_both_their_coordinates()
    {
        var mixture = Mixture.Create(
            Examples.Plane(1, 0, 0, 1, 1, 0), Examples.Plane(1, 3, -3, 1, 1, 0), Examples.Plane(1, 1, 1, 1, 1, 0), Examples.Plane(1, 1e9, 1e9, 1, 1, 0));
        Assert.Equal([[0, 2], [1], [3]], mixture.Clusters(3));
        Assert.Equal([[0, 1, 2], [3]], mixture.Clusters(2));
        Near.Equal(2.5e8, mixture.Reduce(1).Mean[0], 2);
    }

    [Fact]
    public void A_cost_stops_the_reduction_just_before_it_is_passed()
    {
        var steps = Examples.PaperLine.MergeSteps().ToList();
        Assert.Equal(steps.TakeWhile(step => step.Cost <= 1e-4).Last().Mixture, Examples.PaperLine.ReduceWithin(1e-4));
        Assert.Equal(Three, Three.ReduceWithin(0));
        Assert.Equal(Three, Three.Reduce(5));
    }

    [Fact]
    public void Lambdas_and_combinators_choose_the_pair()
    {
        Criterion farthest = pair => -Math.Abs(pair.First.Mean[0] - pair.Second.Mean[0]);
        Criterion never = _ => double.PositiveInfinity;
        Assert.Equal([[0, 2], [1]], Three.Clusters(2, farthest));
        Assert.Equal([[0, 2], [1]], Three.Clusters(2, Criteria.Bound.Min(farthest)));
        Assert.Equal([[0, 2], [1]], Three.Clusters(2, never.OrElse(farthest)));
        Assert.Equal([[0, 1], [2]], Three.Clusters(2, never));
        Assert.Equal([[0], [1, 2]], Three.Clusters(2, Criteria.Runnalls.Weighted(pair => pair.First.Weight == 1 ? double.PositiveInfinity : 0)));
    }

    [Fact]
    public void A_lambda_that_reads_the_current_mixture_is_asked_again_after_each_merge()
    {
        var steps = Examples.PaperLine.MergeSteps(pair => Math.Abs(pair.FirstIndex - (pair.Current.Count % 3)) - pair.SecondIndex).Take(10);
        Assert.Equal(Enumerable.Range(0, 10).Select(done => ((16 - done) % 3, 15 - done)), steps.Select(Pair));
    }

    [Fact]
    public void About_n_squared_pairs_are_priced_even_when_weights_differ_wildly() =>
        Generate.Mixture(300, 1).ForAll(mixture =>
        {
            int calls = 0;
            var uneven = Mixture.Create(mixture.Components.Select(part => part with { Weight = Math.Exp(-20 * part.Weight) }));
            uneven.Reduce(1, pair => (0 * ++calls) + Criteria.Runnalls(pair));
            Assert.InRange(calls, 300 * 299 / 2, 300 * 300 * 3 / 2);
        }, cases: 1);

    [Fact]
    public void Bad_requests_are_named()
    {
        Assert.Equal("order", Assert.Throws<GmrException>(() => Three.Reduce(0)).Place);
        Assert.Contains("NaN", Assert.Throws<GmrException>(() => Three.Reduce(1, _ => double.NaN)).Cause);
        Assert.Contains("runnalls", Assert.Throws<GmrException>(() => Criteria.Named("runnals")).Cause);
        Assert.Contains("overflow", Assert.Throws<GmrException>(() => Mixture.Univariate([1, 1], [-1e200, 1e200], [1, 1]).Reduce(1)).Cause);
        Assert.Equal("order", Three.TryReduce(-1).Match(_ => "", error => ((GmrError)error).Place));
    }

    [Fact]
    public void A_long_reduction_reports_progress_and_can_be_cancelled() =>
        Generate.Mixture(1000, 1).ForAll(mixture =>
        {
            ProgressLog log = new();
            Assert.Equal(mixture.Reduce(10), mixture.Reduce(10, options: new() { Progress = log }));
            log.AssertRoseToOne();

            using CancellationTokenSource source = new();
            Assert.Throws<OperationCanceledException>(() => mixture.Reduce(10, options: new() { Cancellation = source.Token, Progress = new ProgressLog(_ => source.Cancel()) }));
        }, cases: 1);

    private static (int, int) Pair(MergeStep step) => (step.First, step.Second);
}

using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

/// <summary>West's, the Wasserstein criterion, pruning and merging, k-means, and point masses.</summary>
public class OtherReducerTests
{
    [Fact]
    public void West_merges_the_lightest_into_its_nearest()
    {
        var mixture = Mixture.Univariate([5, 4, 1, 3], [0, 0.1, 7, 10], [1, 1, 1, 1]);
        Assert.Equal([(2, 3), (0, 1), (0, 1)], mixture.MergeSteps(Criteria.West).Select(step => (step.First, step.Second)));
        Near.Equal(9 / mixture.Covariance[0, 0], mixture.MergeSteps(Criteria.West).First().Cost, 1e-14);
    }

    [Fact]
    public void The_wasserstein_cost_is_the_formula_in_matrix_roots() =>
        Generate.AnyMixture(4, 5).ForAll(mixture =>
        {
            var whitening = Dense.Root(mixture.Covariance.ToMathNet()).Inverse();
            var white = mixture.Affine(whitening);
            double factor = white.Weights[0] * white.Weights[1] / (white.Weights[0] + white.Weights[1]);
            Near.Equal(factor * Dense.SquaredWasserstein(white[0], white[1]), Criteria.Wasserstein(MergeCandidate.Of(mixture, 0, 1)), 1e-11);
        });

    [Theory]
    [InlineData("west")]
    [InlineData("wasserstein")]
    public void The_search_makes_the_merges_of_the_plain_function(string name) =>
        Generate.AnyMixture(16).ForAll(mixture =>
        {
            var criterion = Criteria.Named(name);
            Assert.Equal(mixture.MergeSteps(pair => criterion(pair)), mixture.MergeSteps(criterion));
        }, cases: 15);

    [Fact]
    public void Pruning_and_merging_follows_the_printed_table() =>
        Generate.AnyMixture(30, 3).ForAll(mixture =>
        {
            var left = mixture.Components.Where(part => part.Weight > 0.1).ToList();
            List<Component> merged = [];
            while (left.Count > 0)
            {
                var heaviest = left.MaxBy(part => part.Weight)!;
                var near = left.FindAll(part => (part.Mean - heaviest.Mean).Dot(part.Covariance.Inverse() * (part.Mean - heaviest.Mean)) <= 4);
                merged.Add(near.Aggregate((a, b) => a.Merge(b)));
                left.RemoveAll(near.Contains);
            }

            var expected = Mixture.Intensity(mixture.Dimension, merged.OrderByDescending(part => part.Weight).Take(5));
            Near.Mixtures(expected, mixture.PruneAndMerge(0.1, 4, 5), 1e-12);
        });

    [Fact]
    public void A_singular_component_joins_only_along_its_range()
    {
        Component heavy = Examples.Plane(2, 0, 0, 1, 1, 0);
        Assert.Equal(1, Mixture.Create(heavy, Examples.Plane(1, 1, 1, 1, 1, 1)).PruneAndMerge(0).Count);
        Assert.Equal(2, Mixture.Create(heavy, Examples.Plane(1, 1, 0.9, 1, 1, 1)).PruneAndMerge(0).Count);
        Assert.Equal(2, Mixture.Univariate([1, 1, 1], [3, 3, 3.001], [0, 0, 0]).PruneAndMerge(0).Count);
    }

    [Fact]
    public void Refining_keeps_the_moments_and_never_raises_its_objective() =>
        Generate.AnyMixture(30, 3).ForAll(mixture =>
        {
            double Objective(Mixture centres) => mixture.Components.Sum(part => part.Weight * centres.Components.Min(centre => Dense.Kl(part, centre)));
            var start = mixture.Reduce(4, Criteria.West);
            var refined = mixture.Refine(start);
            Assert.InRange(refined.Count, 1, 4);
            Assert.InRange(Objective(refined), -1e-12, Objective(start) + 1e-12);
            Near.Equal(mixture.TotalWeight, refined.TotalWeight, 1e-13);
            Near.Moments(mixture.Mean, mixture.Covariance, refined.Mean, refined.Covariance, 1e-12);
            Near.Mixtures(refined, mixture.Refine(refined), 1e-12);
        });

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void Refining_mends_a_bad_start(double variance)
    {
        var mixture = Mixture.Univariate([1, 1, 1, 1], [0, 1, 10, 11], Enumerable.Repeat(variance, 4));
        var expected = Mixture.Univariate([2, 2], [0.5, 10.5], [variance + 0.25, variance + 0.25]);
        Near.Mixtures(expected, mixture.Refine(Mixture.Univariate([1, 1], [-3, 14], [9, 9])), 1e-14);
        Assert.Equal(2, mixture.Refine(Mixture.Univariate([1, 1], [5, 900], [9, 9])).Count);
    }

    [Theory]
    [InlineData(1, 8, "bound")]
    [InlineData(1, 2, "pearson")]
    [InlineData(2, 8, "bound")]
    [InlineData(2, 3, "kl")]
    [InlineData(1, 3, "wasserstein")]
    [InlineData(4, 5, "runnalls")]
    public void Raw_samples_reduce_to_their_clusters(int dimension, int order, string name)
    {
        ImmutableVector Centre(int cluster) => Enumerable.Range(0, dimension).Select(axis => 14.0 * (cluster * (axis + 1) % 11)).ToArray();
        var unit = ImmutableMatrix.Identity(dimension);
        var points = Enumerable.Range(0, order).SelectMany(cluster => Mixture.Normal(Centre(cluster), unit).Sample(40, cluster));
        var masses = Mixture.Create(points.Select(point => Component.Create(1, point, 0 * unit)));
        var expected = Enumerable.Range(0, order).Select(cluster => Enumerable.Range(40 * cluster, 40));
        Assert.Equal(expected, masses.Clusters(order, Criteria.Named(name)));
    }

    [Fact]
    public void Samples_beside_one_gaussian_reduce_to_their_clusters_too()
    {
        var points = Mixture.Normal(0, 1).Sample(30, 1).Concat(Mixture.Normal(20, 1).Sample(30, 2));
        var mixture = Mixture.Create(points.Select(point => Component.Create(1, point, 0)).Append(Component.Create(1, 20, 1)));
        Assert.Equal([30, 31], mixture.Reduce(2).Weights.ToArray());
    }

    [Fact]
    public void Only_twins_among_point_masses_merge_within_a_cost() =>
        Assert.Equal(
            Mixture.Univariate([2, 1, 1], [0, 1, 5], [0, 0, 0]),
            Mixture.Univariate([1, 1, 1, 1], [0, 1, 0, 5], [0, 0, 0, 0]).ReduceWithin(1e9));
}

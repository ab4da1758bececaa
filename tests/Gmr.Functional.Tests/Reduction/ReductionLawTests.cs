using CsCheck;
using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

public class ReductionLawTests
{
    public static TheoryData<string> Names => [.. PlainReduction.Names, "west", "wasserstein"];

    [Fact]
    public void Merges_keep_weight_mean_and_covariance() =>
        Generate.AnyMixture().ForAll(mixture =>
        {
            double total = mixture.Weights.Sum();
            var mean = mixture.Components.Select(part => part.Weight / total * part.Mean.ToMathNet()).Aggregate((a, b) => a + b);
            var second = mixture.Components
                .Select(part => part.Weight / total * (part.Covariance.ToMathNet() + part.Mean.ToMathNet().OuterProduct(part.Mean.ToMathNet())))
                .Aggregate((a, b) => a + b);
            foreach (var reduced in mixture.MergeSteps().Select(step => step.Mixture).Append(Mixture.Create(mixture.Components.Aggregate((a, b) => a.Merge(b)))))
            {
                Near.Equal(total, reduced.TotalWeight, 1e-14 * total);
                Near.Moments(mean, second - mean.OuterProduct(mean), reduced.Mean, reduced.Covariance, 1e-12);
            }
        });

    [Theory]
    [InlineData(1, 0.1, 40)]
    [InlineData(2, 0.35, 6)]
    public void Chi_square_equals_its_quadrature_and_bound_is_at_least_the_kl(int dimension, double spacing, int cases) =>
        Generate.Mixture(2, dimension).Where(pair => Criteria.PearsonUnweighted(MergeCandidate.Of(pair, 0, 1)) < 0.8).ForAll(pair =>
        {
            var (merged, candidate) = (pair.Reduce(1), MergeCandidate.Of(pair, 0, 1));
            var axis = Enumerable.Range(0, (int)(80 / spacing)).Select(index => (index * spacing) - 40).ToArray();
            var points = dimension == 1 ? axis.Select(x => (ImmutableVector)x) : axis.SelectMany(x => axis.Select(y => ImmutableVector.Create(x, y)));
            var logs = points.Select(point => (G: pair.LogDensity(point), F: merged.LogDensity(point))).ToArray();
            double cell = Math.Pow(spacing, dimension);

            Near.Equal((cell * logs.Sum(log => Math.Exp((2 * log.G) - log.F))) - pair.TotalWeight, Criteria.Pearson(candidate), 1e-7);
            Assert.InRange(Criteria.Bound(candidate), cell * logs.Sum(log => Math.Exp(log.G) * (log.G - log.F)), Criteria.Runnalls(candidate) * (1 + 1e-9));
        }, cases);

    [Theory]
    [MemberData(nameof(Names))]
    public void Units_origin_and_total_weight_change_no_merge(string name) =>
        Generate.AnyMixture(30).SelectMany(mixture => Gen.Select(Gen.Const(mixture), Generate.Vector(mixture.Dimension, 60), Generate.Number(-60, 60))).ForAll(drawn =>
        {
            var (mixture, exponents, weightExponent) = drawn;
            double[] units = [.. exponents.Select(exponent => Math.Pow(10, exponent))];
            var moved = Mixture.Create(mixture.Affine(ImmutableMatrix.Diagonal(units), units.Select(unit => 1e6 * unit).ToArray())
                .Components.Select(part => part with { Weight = part.Weight * Math.Pow(10, weightExponent) }));
            Assert.Equal(Pairs(mixture, name), Pairs(moved, name));
        }, cases: 20);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_shared_null_space_changes_no_merge(string name) =>
        Generate.Mixture(14, 2).ForAll(mixture =>
        {
            var embedded = mixture.Affine(new double[,] { { 1, 0 }, { 0, 0 }, { 0.3, -2 }, { 0, 1 } }, [0, 0.1, 7, 0]);
            Assert.Equal(Pairs(mixture, name), Pairs(embedded, name));
            Assert.All(embedded.Reduce(3, Criteria.Named(name)).Components, part => Assert.Equal((0.1, 0.0), (part.Mean[1], part.Covariance[1, 1])));
        }, cases: 10);

    [Fact]
    public void Clusters_hold_what_went_into_each_component() =>
        Generate.AnyMixture(20).ForAll(mixture =>
        {
            var clusters = mixture.Clusters(2);
            Assert.Equal(Enumerable.Range(0, mixture.Count), clusters.SelectMany(cluster => cluster).Order());
            Near.Mixtures(Mixture.Create(clusters.Select(cluster => cluster.Select(index => mixture[index]).Aggregate((a, b) => a.Merge(b)))), mixture.Reduce(2), 1e-12);
        });

    [Fact]
    public void Steps_can_be_enumerated_twice_and_at_once() =>
        Generate.AnyMixture().ForAll(mixture =>
        {
            var steps = mixture.MergeSteps();
            Assert.All(steps.Zip(steps), pair => Assert.Equal(pair.Item1, pair.Item2));
            Assert.All(steps, step => Assert.Equal((mixture.Reduce(step.Order), mixture.Clusters(step.Order)), (step.Mixture, step.Clusters)));
        }, cases: 10);

    private static IEnumerable<(int, int)> Pairs(Mixture mixture, string name) => mixture.MergeSteps(Criteria.Named(name)).Select(step => (step.First, step.Second));
}

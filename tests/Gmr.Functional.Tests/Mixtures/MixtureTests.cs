using CsCheck;
using Gmr.Functional.Generators;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional.Tests;

public class MixtureTests
{
    [Fact]
    public void The_density_is_the_textbook_sum() =>
        Generate.AnyMixture().SelectMany(mixture => Generate.Vector(mixture.Dimension).Select(point => (mixture, point))).ForAll(drawn =>
        {
            double expected = drawn.mixture.Components.Sum(part =>
            {
                var (deviation, covariance) = (drawn.point.ToMathNet() - part.Mean.ToMathNet(), part.Covariance.ToMathNet());
                return part.Weight * Math.Exp(-(deviation * covariance.Solve(deviation)) / 2) / Math.Sqrt((2 * Math.PI * covariance).Determinant());
            });
            Near.Equal(expected, drawn.mixture.Density(drawn.point), 1e-11 * expected);
        });

    [Fact]
    public void The_log_density_holds_where_the_density_underflows() =>
        Near.Equal(Math.Log(0.25) + Normal.PDFLn(0, 2, 1000), Mixture.Univariate([0.75, 0.25], [0, 0], [1, 4]).LogDensity(1000), 1e-9);

    [Fact]
    public void Quantiles_invert_the_cdf_far_into_both_tails() =>
        Gen.Select(Generate.AnyMixture(), Generate.Number(-14, -0.31), Generate.Number(-6, 0)).ForAll(drawn =>
        {
            double tail = Math.Pow(10, drawn.Item2);
            var mixture = Mixture.Create(drawn.Item1.Marginal(0).Components.Select(part =>
                Component.Create(part.Weight, part.Mean, part.Covariance[0, 0] * Math.Pow(10, drawn.Item3))));
            double Mass(double value, int side) =>
                mixture.Components.Sum(part => part.Weight * Normal.CDF(side * part.Mean[0], Math.Sqrt(part.Covariance[0, 0]), side * value)) / mixture.TotalWeight;

            Near.Equal(tail, Mass(mixture.Quantile(tail), 1), 1e-9 * tail);
            Near.Equal(1 - (1 - tail), Mass(mixture.Quantile(1 - tail), -1), 1e-9 * tail);
            Near.Equal(Mass(0.3, 1), mixture.Cdf(0.3), 1e-14);
        }, cases: 300);

    [Fact]
    public void Point_masses_are_steps_in_the_cdf()
    {
        var steps = Mixture.Univariate([0.25, 0.5, 0.25], [-1, 0, 7], [0, 0, 0]);
        Assert.Equal([-1, -1, 0, 0, 0, 7], steps.Quantiles([0.1, 0.25, 0.3, 0.5, 0.75, 0.8]));
        Assert.Equal([0.25, 0.75], [steps.Cdf(-0.001), steps.Cdf(0)]);
    }

    [Fact]
    public void Samples_are_seeded_and_have_the_moments()
    {
        var mixture = Examples.PaperPlane;
        var draws = mixture.Sample(100_000, seed: 1).ToArray();
        var empirical = Mixture.Multivariate(draws.Select(_ => 1.0), draws, draws.Select(_ => ImmutableMatrix.Diagonal(0, 0)));
        Near.Moments(mixture.Mean, mixture.Covariance, empirical.Mean, empirical.Covariance, 0.02);
        Assert.Equal(draws[..5], mixture.Sample(5, seed: 1));
        Assert.NotEqual(draws[..5], mixture.Sample(5, seed: 2));
        Assert.All(Gaussian.Create([0, 1], new double[,] { { 1, 2 }, { 2, 4 } }).Sample(5, 1), draw => Near.Equal(1 + (2 * draw[0]), draw[1], 1e-14));
    }

    [Fact]
    public void Affine_maps_and_marginals_carry_the_moments() =>
        Gen.Select(Generate.Mixture(4, 3), Generate.Matrix(2, 3), Generate.Vector(2)).ForAll(drawn =>
        {
            var (mixture, matrix, offset) = drawn;
            var (map, mapped) = (matrix.ToMathNet(), mixture.Affine(matrix, offset));
            Near.Moments((map * mixture.Mean.ToMathNet()) + offset.ToMathNet(), map * mixture.Covariance.ToMathNet() * map.Transpose(), mapped.Mean, mapped.Covariance, 1e-12);
            Assert.Equal(mixture.Affine(new double[,] { { 0, 0, 1 }, { 1, 0, 0 } }), mixture.Marginal(2, 0));
        });

    [Fact]
    public void Pruning_keeps_the_total_weight_and_the_heaviest()
    {
        var mixture = Mixture.Univariate([6, 2, 8], [0, 1, 2], [1, 1, 1]);
        Near.Mixtures(Mixture.Univariate([48.0 / 7, 64.0 / 7], [0, 2], [1, 1]), mixture.Prune(0.2), 1e-15);
        Assert.Equal(Mixture.Univariate([16], [2], [1]), mixture.Prune(1));
    }

    [Fact]
    public void Records_copy_their_input_compare_by_value_and_print()
    {
        double[] mean = [1, 2];
        var gaussian = Gaussian.Create(mean, ImmutableMatrix.Identity(2));
        mean[0] = gaussian.Mean.ToArray()[1] = 9;
        var twin = Gaussian.Create([1, 2], new double[,] { { 1, 0 }, { 0, 1 } });
        Assert.Equal((twin, twin.GetHashCode()), (gaussian, gaussian.GetHashCode()));
        Assert.NotEqual(gaussian, Gaussian.Create(mean, ImmutableMatrix.Identity(2)));
        Assert.Equal("Mixture [0.25 × N(1.5, 2)]", Mixture.Univariate([0.25], [1.5], [2]).ToString());
    }

    [Theory]
    [InlineData(-1, 0, 1, 0, 0, "weight")]
    [InlineData(double.NaN, 0, 1, 0, 0, "weight")]
    [InlineData(1, double.PositiveInfinity, 1, 0, 0, "mean")]
    [InlineData(1, 0, -1e-300, 0, 0, "negative variance")]
    [InlineData(1, 0, 1, 0.5, 0.4, "not symmetric")]
    [InlineData(1, 0, 1e-40, 2e-20, 2e-20, "not positive semi-definite")]
    [InlineData(1, 0, 0, 1e-30, 1e-30, "not positive semi-definite")]
    public void A_bad_component_is_named_with_its_fault(double weight, double mean, double variance, double upper, double lower, string cause)
    {
        var error = Mixture.TryMultivariate([1, weight], [[0, 0], [mean, 0]], [ImmutableMatrix.Identity(2), new[,] { { variance, upper }, { lower, 1 } }])
            .Match(_ => null!, failure => (GmrError)failure);
        Assert.Equal("component 2", error.Place);
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void Wrong_shapes_are_refused()
    {
        Assert.Contains("2 weights, 1 means", Assert.Throws<GmrException>(() => Mixture.Univariate([1, 1], [0], [1, 1])).Cause);
        Assert.Contains("no components", Assert.Throws<GmrException>(() => Mixture.Create()).Cause);
        Assert.Equal("weights", Assert.Throws<GmrException>(() => Mixture.Univariate([0], [0], [1])).Place);
        Assert.Equal("point", Assert.Throws<GmrException>(() => Examples.PaperPlane.Density(1)).Place);
        Assert.Contains("singular", Assert.Throws<GmrException>(() => Mixture.Normal(0, 0).Density(0)).Cause);
        Assert.Contains("512", Assert.Throws<GmrException>(() => Gaussian.Create(new double[513], 1)).Cause);
    }
}

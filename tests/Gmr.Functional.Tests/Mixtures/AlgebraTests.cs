using CsCheck;
using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

public class AlgebraTests
{
    private static Gen<(Mixture, Mixture)> Two(int dimension) => Gen.Select(Generate.Mixture(3, dimension), Generate.Mixture(2, dimension));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void A_product_times_its_constant_is_the_product_of_the_densities(int dimension) =>
        Gen.Select(Two(dimension), Generate.Vector(dimension)).ForAll(drawn =>
        {
            var ((first, second), point) = drawn;
            var (product, logConstant) = first.Product(second);
            Near.Equal(1, product.TotalWeight, 1e-14);
            Near.Equal(first.LogDensity(point) + second.LogDensity(point), product.LogDensity(point) + logConstant, 1e-11);
        });

    [Fact]
    public void A_product_keeps_its_digits_far_out_and_beside_a_vague_factor()
    {
        var (far, logConstant) = Mixture.Normal(0, 1).Product(Mixture.Normal(2000, 1));
        Near.Mixtures(Mixture.Normal(1000, 0.5), far, 1e-12);
        Near.Equal(-1e6 - (Math.Log(4 * Math.PI) / 2), logConstant, 1e-9);
        Near.Mixtures(Mixture.Normal(3, 1e-6), Mixture.Normal(1e12, 1e30).Product(Mixture.Normal(3, 1e-6)).Product, 1e-12);
        Assert.Equal(Mixture.Normal(3, 0), Mixture.Normal(0, 1).Product(Mixture.Normal(3, 0)).Product);
        Assert.Equal("components 1 and 1", Assert.Throws<GmrException>(() => Mixture.Normal(0, 0).Product(Mixture.Normal(0, 0))).Place);
    }

    [Fact]
    public void A_conditional_times_the_marginal_is_the_joint() =>
        Gen.Select(Generate.Mixture(4, 4), Generate.Vector(4)).ForAll(drawn =>
        {
            var (mixture, x) = drawn;
            double conditional = mixture.Condition([3, 1], [x[3], x[1]]).LogDensity([x[0], x[2]]);
            Near.Equal(mixture.LogDensity(x), conditional + mixture.Marginal(3, 1).LogDensity([x[3], x[1]]), 1e-11);
        });

    [Fact]
    public void Conditioning_knows_what_is_determined_and_refuses_what_is_not_defined()
    {
        var line = Mixture.Normal(1, 0.7).Affine([[1], [0.3]]);
        var known = line.Condition([0], 2);
        Near.Equal(0.6, known.Mean[0], 1e-15);
        Assert.Equal(0, known.Covariance[0, 0]);
        Assert.Equal("coordinates", Assert.Throws<GmrException>(() => line.Condition([0, 1], [1, 1])).Place);
        Assert.Equal("values", Assert.Throws<GmrException>(() => line.Condition([0], double.NaN)).Place);
        Assert.Equal("component 1", Assert.Throws<GmrException>(() => Mixture.Normal(0, 0).Joint(line).Condition([0], 0)).Place);
    }

    [Fact]
    public void A_sum_has_the_convolution_for_its_density() =>
        Gen.Select(Two(1), Generate.Vector(1)).ForAll(drawn =>
        {
            var ((first, second), point) = drawn;
            Near.Equal(Dense.Integral(1, x => first.Density(x) * second.Density(point - x)), first.Convolve(second).Density(point), 1e-12);
        }, cases: 10);

    [Fact]
    public void A_joint_factorises_and_its_sum_is_the_convolution() =>
        Gen.Select(Two(2), Generate.Mixture(2, 3), Generate.Vector(2), Generate.Vector(3)).ForAll(drawn =>
        {
            var ((first, second), wide, x, y) = drawn;
            Near.Equal(first.LogDensity(x) + wide.LogDensity(y), first.Joint(wide).LogDensity([.. x, .. y]), 1e-11);
            Near.Mixtures(first.Convolve(second), first.Joint(second).Affine([[1, 0, 1, 0], [0, 1, 0, 1]]), 1e-14);
        });

    [Fact]
    public void The_modes_on_a_line_are_the_peaks_of_a_fine_grid() =>
        Generate.Mixture(6, 1).Select(mixture => Mixture.Create(mixture.Components.Select(Narrowed))).ForAll(mixture =>
        {
            var grid = Enumerable.Range(-4000, 8001).Select(index => (X: index / 1000.0, Y: mixture.LogDensity(index / 1000.0))).ToArray();
            var peaks = grid.Where((at, index) => index is > 0 and < 8000 && at.Y > grid[index - 1].Y && at.Y >= grid[index + 1].Y);
            Near.Equal(peaks.OrderByDescending(at => at.Y).Select(at => at.X), mixture.Modes().Select(mode => mode[0]), 1e-3);
        });

    [Fact]
    public void Modes_are_found_where_no_mean_is_and_not_in_valleys()
    {
        var crossed = Mixture.Create(Examples.Plane(1, 1, 0, 1, 0.02, 0), Examples.Plane(1, 0, 1, 0.02, 1, 0));
        Assert.Equal(3, crossed.Modes().Count);
        Assert.InRange(crossed.Modes()[0].Norm(), 0, 0.05);

        Assert.Equal(2, Mixture.Univariate([1, 1], [-1.01, 1.01], [1, 1]).Modes().Count);
        Near.Equal(0, Assert.Single(Mixture.Univariate([1, 1], [-1, 1], [1, 1]).Modes())[0], 1e-3);
        Near.Equal([2, 7], Assert.Single(Mixture.Normal([2, 7], ImmutableMatrix.Diagonal(3, 0)).Modes()), 1e-14);
    }

    [Fact]
    public void Modes_follow_the_units_and_the_origin() =>
        Generate.Mixture(5, 3).ForAll(mixture =>
        {
            var (units, origin) = (ImmutableMatrix.Diagonal(1e-20, 1, 1e30), ImmutableVector.Create(0, 1e6, 0));
            var moved = mixture.Affine(units, origin).Modes().Select(mode => units.Inverse() * (mode - origin));
            Near.Equal(mixture.Modes().SelectMany(mode => mode), moved.SelectMany(mode => mode), 1e-7);
        }, cases: 10);

    [Theory]
    [InlineData(1, 1e-9)]
    [InlineData(2, 1e-6)]
    public void Entropy_is_its_integral(int dimension, double tolerance) =>
        Generate.Mixture(3, dimension).ForAll(mixture =>
        {
            var shape = mixture.Normalize();
            Near.Equal(Dense.Integral(dimension, x => -shape.Density(x) * shape.LogDensity(x)), mixture.Entropy(), tolerance);
        }, cases: 4);

    [Fact]
    public void Entropy_of_separate_peaks_and_of_a_point_mass()
    {
        Near.Equal(Math.Log(2) + (Math.Log(2 * Math.PI * Math.E) / 2), Mixture.Univariate([1, 1], [0, 1e4], [1, 1]).Entropy(), 1e-9);
        Assert.Equal(double.NegativeInfinity, Mixture.Univariate([1, 1], [0, 1], [1, 0]).Entropy());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Cauchy_schwarz_is_its_integral(int dimension) =>
        Two(dimension).ForAll(drawn =>
        {
            var (a, b) = drawn;
            double Inner(Mixture f, Mixture g) => Dense.Integral(dimension, x => f.Density(x) * g.Density(x));
            Near.Equal(-Math.Log(Inner(a, b) / Math.Sqrt(Inner(a, a) * Inner(b, b))), Divergence.CauchySchwarz(a, b), 1e-8);
            Assert.Equal(0, Divergence.CauchySchwarz(a, a));
        }, cases: 3);

    [Fact]
    public void Wasserstein_between_equal_weights_is_the_best_permutation() =>
        Gen.Int[1, 4].SelectMany(dimension => Generate.Component(dimension).Array[10]).ForAll(parts =>
        {
            Mixture Even(Component[] some) => Mixture.Create(some.Select(part => part with { Weight = 1 }));
            var costs = parts[..5].Select(first => parts[5..].Select(second => Dense.SquaredWasserstein(first, second)).ToArray()).ToArray();
            double Best(int row, int[] free) => row == 5 ? 0 : free.Min(column => costs[row][column] + Best(row + 1, [.. free.Except([column])]));
            Near.Equal(Math.Sqrt(Best(0, [0, 1, 2, 3, 4]) / 5), Divergence.Wasserstein(Even(parts[..5]), Even(parts[5..])), 1e-10);
        }, cases: 20);

    [Fact]
    public void Wasserstein_between_point_masses_on_a_line_matches_their_quantiles() =>
        Gen.Select(Generate.Mixture(17, 1), Generate.Mixture(9, 1)).ForAll(drawn =>
        {
            Mixture Points(Mixture mixture) => Mixture.Create(mixture.Components.Select(part => Component.Create(part.Weight, part.Mean, 0)));
            var (a, b) = (Points(drawn.Item1), Points(drawn.Item2));
            double[] levels = [0, .. new[] { a, b }.SelectMany(side => side.Components.Select(part => side.Cdf(part.Mean[0]))).Order()];
            double cost = levels.Zip(levels.Skip(1), (low, high) => high - low < 1e-14
                ? 0
                : (high - low) * Math.Pow(a.Quantile((low + high) / 2) - b.Quantile((low + high) / 2), 2)).Sum();
            Near.Equal(Math.Sqrt(cost), Divergence.Wasserstein(a, b), 1e-11);
        }, cases: 20);

    [Fact]
    public void Wasserstein_is_a_metric() =>
        Gen.Select(Two(3), Generate.Mixture(6, 3)).ForAll(drawn =>
        {
            var ((a, b), c) = drawn;
            Assert.Equal(0, Divergence.Wasserstein(c, c));
            Near.Equal(Divergence.Wasserstein(a, c), Divergence.Wasserstein(c, a), 1e-12);
            Assert.InRange(Divergence.Wasserstein(a, b), 0, Divergence.Wasserstein(a, c) + Divergence.Wasserstein(c, b));
        }, cases: 20);

    private static Component Narrowed(Component part) => Component.Create(part.Weight, part.Mean, 0.2 * part.Covariance);
}

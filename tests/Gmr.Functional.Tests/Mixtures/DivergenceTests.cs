using Gmr.Functional.Generators;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional.Tests;

public class DivergenceTests
{
    private static readonly Mixture Line = Examples.PaperLine, ShortLine = Line.Reduce(3);

    /// <summary>A relative comparison, since a divergence may be 1e-14.</summary>
    internal static void Within(double tolerance, double expected, double actual) =>
        Assert.True(Math.Abs((actual / expected) - 1) <= tolerance, $"{actual} is not within {tolerance} of {expected}");

    /// <summary>The same mixture with independent standard normal coordinates added, sheared with determinant 1.</summary>
    internal static Mixture Widened(Mixture line, int dimension, double shear = 0.5) =>
        Mixture.Create(line.Components.Select(part => Component.Create(
                part.Weight, (double[])[part.Mean[0], .. new double[dimension - 1]], ImmutableMatrix.Diagonal([part.Covariance[0, 0], .. Enumerable.Repeat(1.0, dimension - 1)]))))
            .Affine(ImmutableMatrix.Of(dimension, dimension, (row, column) => row == column ? 1 : row == 0 ? shear : 0));

    internal static Mixture Scaled(Mixture mixture, double unit, double origin = 0) =>
        mixture.Affine(ImmutableMatrix.Diagonal([.. Enumerable.Repeat(unit, mixture.Dimension)]), Enumerable.Repeat(origin, mixture.Dimension).ToArray());

    internal static Mixture Heavier(Mixture mixture, double factor) => Mixture.Create(mixture.Components.Select(part => part with { Weight = part.Weight * factor }));

    [Theory]
    [InlineData(1, 1e-12)]
    [InlineData(2, 1e-10)]
    [InlineData(3, 1e-8)]
    [InlineData(4, 5e-3)]
    [InlineData(13, 1e-2)]
    public void Kl_between_Gaussians_is_the_closed_form(int dimension, double tolerance) =>
        Generate.Mixture(2, dimension).ForAll(
            two =>
            {
                var (g, f) = (two[0].Gaussian, two[1].Gaussian);
                var (precision, distance) = (f.Covariance.ToMathNet().Inverse(), g.Mean.ToMathNet() - f.Mean.ToMathNet());
                var ratio = precision * g.Covariance.ToMathNet();
                double expected = (ratio.Trace() - dimension - Math.Log(ratio.Determinant()) + (distance * precision * distance)) / 2;
                Within(tolerance, expected, Divergence.Kl(g.ToMixture(), f.ToMixture()));
            },
            cases: 4);

    [Theory]
    [InlineData(1e-7, 1, 5e-15)]
    [InlineData(1e9, 1, 5e17)]
    [InlineData(0, 1e40, 45.551701859880914)]
    [InlineData(0, 1e-40, 5e39)]
    public void Kl_keeps_its_digits_at_any_distance_and_width(double mean, double variance, double expected) =>
        Within(1e-7, expected, Divergence.Kl(Mixture.Normal(0, 1), Mixture.Normal(mean, variance)));

    [Fact]
    public void Both_equal_a_fine_sum_where_the_logarithm_has_a_crease()
    {
        var (g, f) = (Mixture.Normal(0.3, 9), Mixture.Univariate([0.7, 0.3], [-5, 4], [0.04, 0.05]));
        double[] axis = [.. Enumerable.Range(-60_000, 120_001).Select(step => step * 0.0005)];
        Within(1e-9, axis.Sum(x => g.Density(x) * (g.LogDensity(x) - f.LogDensity(x))) * 0.0005, Divergence.Kl(g, f));
        Within(1e-11, axis.Sum(x => Math.Pow(g.Density(x) - f.Density(x), 2)) * 0.0005, Divergence.Isd(g, f));
        Within(1e-6, Divergence.Kl(g, f), Divergence.Kl(Widened(g, 2), Widened(f, 2)));
        Within(1e-4, Divergence.Kl(g, f), Divergence.Kl(Widened(g, 3), Widened(f, 3)));
    }

    [Theory]
    [InlineData(1e20, 1)]
    [InlineData(1, 1e-60)]
    public void Parts_that_do_not_overlap_give_the_divergence_of_their_weights(double mean, double variance)
    {
        double expected = (0.5 * Math.Log(0.5 / 0.9)) + (0.5 * Math.Log(0.5 / 0.1));
        foreach (var (dimension, tolerance) in new[] { (1, 1e-11), (2, 1e-10), (3, 1e-8), (5, 1e-3) })
        {
            Mixture Parts(double share) =>
                Mixture.Create(Widened(Mixture.Normal(0, 1), dimension)[0] with { Weight = share }, Scaled(Widened(Mixture.Normal(0, 1), dimension), Math.Sqrt(variance), mean)[0] with { Weight = 1 - share });
            Within(tolerance, expected, Divergence.Kl(Parts(0.5), Parts(0.9)));
        }
    }

    [Fact]
    public void Thin_ridges_that_cross_are_resolved()
    {
        Mixture Cross(double share) => Mixture.Create(Examples.Plane(share, 0, 0, 1, 1, 1 - 1e-12), Examples.Plane(1 - share, 0, 0, 1, 1, 1e-12 - 1));
        Within(1e-4, (0.5 * Math.Log(0.5 / 0.9)) + (0.5 * Math.Log(0.5 / 0.1)), Divergence.Kl(Cross(0.5), Cross(0.9)));
    }

    [Theory]
    [InlineData(1, 1e-11)]
    [InlineData(6, 1e-3)]
    public void Mass_that_only_the_second_has_counts(int dimension, double tolerance) =>
        Within(tolerance, -Math.Log(0.75), Divergence.Kl(Widened(Mixture.Normal(0, 1), dimension), Widened(Mixture.Univariate([0.75, 0.25], [0, 500], [1, 1]), dimension)));

    [Theory]
    [InlineData(2, 1e-8)]
    [InlineData(3, 1e-6)]
    [InlineData(4, 5e-3)]
    [InlineData(13, 2e-2)]
    public void Coordinates_that_the_two_share_add_nothing(int dimension, double tolerance)
    {
        Within(tolerance, Divergence.Kl(Line, ShortLine), Divergence.Kl(Widened(Line, dimension), Widened(ShortLine, dimension)));
        Within(1e-10, Divergence.Isd(Line, ShortLine) * Math.Pow(Normal.PDF(0, Math.Sqrt(2), 0), dimension - 1), Divergence.Isd(Widened(Line, dimension), Widened(ShortLine, dimension)));
    }

    [Theory]
    [InlineData(1e-120, 0)]
    [InlineData(1e120, 0)]
    [InlineData(1, 1e8)]
    public void Units_and_origin_change_only_the_unit_of_a_density(double unit, double origin)
    {
        var (g, f) = (Examples.PaperPlane, Examples.PaperPlane.Reduce(6));
        Within(1e-6, Divergence.Kl(g, f), Divergence.Kl(Scaled(g, unit, origin), Scaled(f, unit, origin)));
        Within(1e-6, Divergence.Isd(g, f) / unit / unit, Divergence.Isd(Scaled(g, unit, origin), Scaled(f, unit, origin)));
    }

    [Fact]
    public void Weights_count_as_they_are()
    {
        Within(1e-11, 1e200 * Divergence.Kl(Line, ShortLine), Divergence.Kl(Heavier(Line, 1e200), Heavier(ShortLine, 1e200)));
        Within(1e-11, 9 * Divergence.Isd(Line, ShortLine), Divergence.Isd(Heavier(Line, 3), Heavier(ShortLine, 3)));
        Within(1e-11, Line.TotalWeight * (2 - Math.Log(3)), Divergence.Kl(Line, Heavier(Line, 3)));
    }

    [Fact]
    public void A_shared_null_space_is_left_out()
    {
        Mixture Embedded(Mixture line) => line.Affine(new double[,] { { 0 }, { 3 }, { -4 } }, [7, 1, 2]);
        Within(1e-9, Divergence.Kl(Line, ShortLine), Divergence.Kl(Embedded(Line), Embedded(ShortLine)));
        Within(1e-9, Divergence.Isd(Line, ShortLine) / 5, Divergence.Isd(Embedded(Line), Embedded(ShortLine)));
        Within(1e-11, 2 - Math.Log(3), Divergence.Kl(Mixture.Normal(2, 0), Heavier(Mixture.Normal(2, 0), 3)));
        Within(1e-11, 4, Divergence.Isd(Mixture.Normal(2, 0), Heavier(Mixture.Normal(2, 0), 3)));
    }

    [Fact]
    public void Point_masses_are_infinitely_far_or_refused()
    {
        var (smooth, spiked) = (Mixture.Normal(0, 1), Mixture.Univariate([0.75, 0.25], [0, 1], [1, 0]));
        Assert.Equal(double.PositiveInfinity, Divergence.Kl(spiked, smooth));
        Assert.Equal(double.PositiveInfinity, Divergence.Kl(smooth, Mixture.Normal(0, 0)));
        Within(1e-11, -Math.Log(0.75), Divergence.Kl(smooth, spiked));
        Assert.Equal("second mixture, component 2", Assert.Throws<GmrException>(() => Divergence.Isd(smooth, spiked)).Place);
        Assert.Equal("first mixture, component 2", Assert.Throws<GmrException>(() => Divergence.Kl(spiked, Heavier(spiked, 2))).Place);
        Assert.True(Divergence.TryKl(Line, Examples.PaperPlane).IsFail);
        Assert.True(Divergence.TryIsd(Line, Examples.PaperPlane).IsFail);
    }

    [Fact]
    public void Many_components_on_a_line_are_still_integrated()
    {
        // Unit Gaussians about normally weighted means add up to one Gaussian.
        double[] means = [.. Enumerable.Range(-10_000, 20_001).Select(step => step / 1000.0)];
        var many = Mixture.Univariate(means.Select(mean => Normal.PDF(0, 1, mean) / 1000), means, means.Select(_ => 1.0));
        Within(1e-10, (1 - Math.Log(2)) / 2, Divergence.Kl(many, Mixture.Normal(0, 1)));
    }
}

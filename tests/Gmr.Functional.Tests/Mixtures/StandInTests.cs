namespace Gmr.Functional.Tests;

public class StandInTests
{
    /// <summary>Each with its distribution function in closed form, and the error that the manual states.</summary>
    private static readonly Dictionary<string, (Func<StandIn> Make, Func<double, double> Cdf, double Stated)> Laws = new()
    {
        ["Cauchy"] = (() => StandIn.Cauchy(3), x => 0.5 + (Math.Atan(x / 3) / Math.PI), 0.02),
        ["t, 2"] = (() => StandIn.StudentT(2), x => 0.5 + (x / (2 * Math.Sqrt(2 + (x * x)))), 0.005),
        ["Laplace"] = (() => StandIn.Laplace(0.5), x => x < 0 ? Math.Exp(2 * x) / 2 : 1 - (Math.Exp(-2 * x) / 2), 0.003),
        ["Gumbel"] = (() => StandIn.Of(x => 7 * Math.Exp(-x - Math.Exp(-x)), -5, 40), x => Math.Exp(-Math.Exp(-x)), 0.005),
        ["uniform"] = (() => StandIn.Of(_ => 1, 0, 2), x => Math.Clamp(x / 2, 0, 1), 0.06),
    };

    public static TheoryData<string> Names => [.. Laws.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_stated_error_is_the_total_variation(string name)
    {
        var (make, cdf, stated) = Laws[name];
        var standIn = make();
        double[] gaps = [.. Enumerable.Range(-20000, 40001).Select(index => Math.Sinh(index / 1000.0)).Select(x => cdf(x) - standIn.Mixture.Cdf(x))];
        double variation = gaps.Zip(gaps.Skip(1), (left, right) => Math.Abs(right - left)).Sum() / 2;
        Near.Equal(variation, standIn.Error, 0.02 * variation);
        Assert.InRange(standIn.Error, 0, stated);
        Near.Equal(1, standIn.Mixture.TotalWeight, 1e-14);
    }

    [Fact]
    public void More_components_come_closer() =>
        Assert.Equal([12, 8, 6, 4, 2, 1], new[] { 1, 2, 4, 6, 8, 12 }.OrderBy(order => StandIn.Cauchy(order: order).Error));

    [Fact]
    public void A_mixture_stands_for_itself_even_in_a_range_far_too_wide()
    {
        var truth = Mixture.Univariate([0.3, 0.7], [-2, 1], [0.25, 4]);
        Near.Mixtures(truth, StandIn.Of(x => truth.Density(x), -2000, 3000, order: 2), 1e-3);
    }

    [Fact]
    public void A_cauchy_trend_has_the_likelihood_of_a_grid_filter()
    {
        double[] series = [0.1, -0.6, 0.4, 0.2, 5.3, 4.6, 5.1, 5.5];
        var model = StateSpaceModel.Create(1, 1, StandIn.Cauchy(0.2, order: 10), Mixture.Normal(0, 1), Mixture.Normal(0, 1));

        double[] grid = [.. Enumerable.Range(-250, 601).Select(index => 0.04 * index)];
        double Bell(double x) => Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI);
        double[] density = [.. grid.Select(Bell)];
        foreach (double y in series)
        {
            double[] before = density;
            density = [.. grid.Select(x => Bell(y - x) * grid.Zip(before, (from, mass) => 0.04 * mass * 0.2 / Math.PI / (0.04 + ((x - from) * (x - from)))).Sum())];
        }

        Near.Equal(Math.Log(0.04 * density.Sum()), model.LogLikelihood(series), 0.03);
    }

    [Fact]
    public void What_is_no_law_is_refused()
    {
        Assert.Equal("degreesOfFreedom", Assert.Throws<GmrException>(() => StandIn.StudentT(0)).Place);
        Assert.Equal("scale", Assert.Throws<GmrException>(() => StandIn.Laplace(-1)).Place);
        Assert.Equal("order", Assert.Throws<GmrException>(() => StandIn.Cauchy(order: 0)).Place);
        Assert.Equal("range", Assert.Throws<GmrException>(() => StandIn.Of(_ => 1, 0, double.PositiveInfinity)).Place);
        Assert.Contains("is -", Assert.Throws<GmrException>(() => StandIn.Of(Math.Sin, 0, 4)).Cause);
        Assert.Contains("integrates to 0", Assert.Throws<GmrException>(() => StandIn.Of(_ => 0, 0, 1)).Cause);
    }
}

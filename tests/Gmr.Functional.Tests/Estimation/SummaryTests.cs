namespace Gmr.Functional.Tests;

public class SummaryTests
{
    [Fact]
    public void Thousands_of_components_keep_their_moments_and_quantiles()
    {
        double[] draws = [.. Mixture.Normal(0, 1).Sample(3000, seed: 1).Select(draw => draw[0])];
        var law = Mixture.Univariate(
            [.. draws.Select((_, index) => index % 3 == 0 ? 1.0 : 4)],
            [.. draws.Select((draw, index) => (0.3 * draw) + (index % 3 == 0 ? 8 : 0))],
            [.. draws.Select((_, index) => index % 5 == 0 ? 9.0 : 1)]);
        var few = law.Summarised(8);

        Assert.Equal(8, few.Count);
        Assert.Equal(law.Mean[0], few.Mean[0], 1e-10);
        Assert.Equal(law.Covariance[0, 0], few.Covariance[0, 0], 1e-10);
        Assert.All(new[] { 0.025, 0.5, 0.975 }, probability => Assert.Equal(law.Quantiles([probability])[0], few.Quantiles([probability])[0], 0.02));
    }

    [Fact]
    public void Equal_point_masses_become_one() =>
        Assert.Equal(1, Mixture.Univariate([.. Enumerable.Repeat(1.0, 100)], new double[100], new double[100]).Summarised(8).Count);
}

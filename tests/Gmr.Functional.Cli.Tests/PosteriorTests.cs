using Gmr.Functional.IO;

namespace Gmr.Functional.Cli.Tests;

/// <summary>A seasonal series with events in its first season, which a filter loses.</summary>
public class PosteriorTests : Workbench
{
    private const string Series = "./y.csv --model ./model.json";

    public PosteriorTests()
    {
        var parts =
            (Structure.LevelWithSlope(0.01, 1e-4).WithShifts(0.02, 64) + Structure.Seasonal(12, 0.01)).WithNoise(1).WithOutliers(0.03, 80);
        var model = parts.ToModel(Mixture.Normal(new double[13], ImmutableMatrix.Identity(13) * 25));
        ModelFile.Write(Here("model.json"), model);
        Random random = new(4);
        var (up, down, shift) = (random.Next(13), random.Next(26), 1 + random.Next(13));
        var values = model.Simulate(96, seed: 4)
            .Select((step, n) => step.Observation[0] + (n == up ? 9 : 0) - (n == down ? 8 : 0) + (n >= shift ? 7 : 0));
        Put("y.csv", "y\n" + string.Concat(values.Select(value => FormattableString.Invariant($"{value}\n"))));
    }

    [Fact]
    public void Smoothing_forecasting_and_drawing_share_a_posterior()
    {
        var smoothed = Json($"smooth {Series} --criterion runnalls");
        Assert.Equal("windows", (string)smoothed["smoother"]!);
        Assert.Equal((double)smoothed["logLikelihood"]!, (double)Json($"forecast {Series} --horizon 1")["logLikelihood"]!);
        var paths = Json($"draw {Series} --seed 1 --paths 400")["paths"]!.AsArray();
        foreach (var (n, step) in smoothed["steps"]!.AsArray().Index())
        {
            double deviation = Math.Sqrt((double)step!["covariance"]![0]![0]!);
            Assert.Equal((double)step["mean"]![0]!, paths.Average(path => (double)path!["states"]![n]![0]!), 0.25 * deviation);
        }

        Assert.Equal("", Run($"smooth {Series}").Error);
        Assert.Equal(2, Json($"draw {Series} --seed 1 --paths 1 --horizon 2 --smoother windows")["times"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("smooth", "--smoother two-filter", "try --smoother auto")]
    [InlineData("draw", "--smoother two-filter --seed 1 --paths 5", "try --smoother auto")]
    [InlineData("forecast", "--smoother two-filter --horizon 1", "try --smoother auto")]
    [InlineData("filter", "-f csv", "try gmr smooth")]
    [InlineData("filter", "--lag 6 -f json", "try gmr smooth")]
    public void Whatever_rests_on_the_filter_gives_a_notice(string verb, string options, string advice)
    {
        Assert.Matches($"the approximation is poor.*{advice}", Run($"{verb} {Series} {options}").Error);
        Assert.Equal("", Run($"{verb} data/nile.csv --model data/nile-level-shift.json {options}").Error);
    }

    [Fact]
    public void A_method_that_cannot_serve_is_refused()
    {
        Assert.Contains("windows cannot serve this model", Refusal("smooth data/radar.csv --model data/radar.json --smoother windows"));
        Assert.Contains("two-filter", Refusal($"smooth {Series} --smoother best"));
    }
}

using System.Text.Json.Nodes;

namespace Gmr.Functional.Cli.Tests;

public class ScaleTests : Workbench
{
    public ScaleTests()
    {
        var values = Mixture.Normal(0, 1).Sample(90, seed: 1)
            .Select((noise, step) => Math.Round((step is >= 40 and < 48 ? 60 : 12) + (2 * noise[0])));
        Put("y.csv", "y\n" + string.Concat(values.Select((value, step) => $"{(step == 70 ? 0 : (int)value)}\n")));
    }

    [Theory]
    [InlineData("--episodes")]
    [InlineData("--counts")]
    [InlineData("--counts --bounds ,80")]
    [InlineData("--log --bounds 0,100")]
    [InlineData("--bounds 0,")]
    [InlineData("--learnt-noise")]
    public void A_fit_is_saved_with_its_flags_and_serves_every_verb(string flags)
    {
        Gmr($"smooth ./y.csv {flags} -o ./fit.json --report ./report.html");
        var fit = JsonNode.Parse(Get("fit.json"))!;
        Assert.Equal(3, (int)fit["formatVersion"]!);
        Assert.True(JsonNode.DeepEquals(fit["steps"], Json($"smooth ./y.csv {fit["flags"]}")["steps"]));
        Assert.True(JsonNode.DeepEquals(fit["steps"], Json("smooth ./y.csv -m ./fit.json")["steps"]));
        Assert.InRange((double)Json("forecast ./y.csv -m ./fit.json --horizon 2")["steps"]![0]!["forecast"]!["median"]![0]!, 9, 15);
        foreach (string line in new[] { "forecast ./y.csv --horizon 2", "filter ./y.csv", "draw ./y.csv --seed 1 --paths 2",
            "simulate --length 3 --seed 1" })
        {
            string[] rows = Gmr($"{line} -m ./fit.json -f csv").TrimEnd().Split('\n');
            Assert.Single(rows.Select(row => row.Split(',').Length).Distinct());
        }
    }

    [Fact]
    public void An_episode_has_its_end()
    {
        var found = Json("smooth ./y.csv --episodes")["events"]![0]!;
        Assert.Equal(("episode", "41", "48"), ((string)found["kind"]!, (string)found["time"]!, (string)found["until"]!));
        Assert.EndsWith(",episode_probability", Gmr("smooth ./y.csv --episodes -f csv").Split('\n')[0].TrimEnd());
        Assert.DoesNotContain("regime", Gmr("smooth ./y.csv --episodes"));
    }

    [Theory]
    [InlineData("--bounds 1,", "line 72.*below the lower bound")]
    [InlineData("--bounds 5", "--bounds")]
    [InlineData("--bounds 5,1", "--bounds")]
    [InlineData("--counts --log", "--log")]
    [InlineData("--counts --bounds 0,99.5", "whole number of trials")]
    public void What_does_not_suit_is_refused(string flags, string message) => Assert.Matches(message, Refusal($"smooth ./y.csv {flags}"));
}

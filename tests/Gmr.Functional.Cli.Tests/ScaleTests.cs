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

    [Fact]
    public void A_saved_fit_keeps_its_closed_days_and_its_filter_sees_an_outage()
    {
        string[] rows = [.. Mixture.Normal(100, 4).Sample(70, seed: 2).Select((value, day) => day % 7 == 6 ? "0" : $"{value[0]:F0}")];
        Put("early.csv", "y\n" + string.Join('\n', rows[..60]));
        Put("late.csv", "y\n" + string.Join('\n', rows[60..]));
        Put("outage.csv", "y\n" + string.Join('\n', rows[..23]) + "\n0");
        Gmr("fit ./early.csv --auto -o ./fit.json");
        Gmr("filter ./early.csv -m ./fit.json --save-state ./state.json");
        var steps = Json("forecast ./late.csv -m ./fit.json --resume ./state.json --horizon 7")["steps"]!.AsArray();
        Assert.Equal([1, 1, 1, 1, 1, 1, 0], steps.Select(step => Math.Round((double)step!["forecast"]!["median"]![0]! / 100, 1)));

        string text = Gmr("filter ./outage.csv -m ./fit.json");
        Assert.Matches(@"1 step looked like.*\s+24: outlier over 99%", text);
        Assert.DoesNotContain("missing", text);
    }

    [Fact]
    public void A_lone_zero_has_its_probability_in_its_own_row()
    {
        var smoothed = Json("smooth ./y.csv --log --bounds 0,");
        var zero = smoothed["events"]!.AsArray().Single(found => (string)found!["time"]! == "71")!;
        string[][] table = [.. Gmr("smooth ./y.csv --log --bounds 0, -f csv").Split('\n').Select(row => row.TrimEnd().Split(','))];
        string chance = table[71][Array.IndexOf(table[0], "outlier_probability")];
        Assert.Equal((double)zero["probability"]!, double.Parse(chance, System.Globalization.CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("--bounds 1,", "line 72.*below the lower bound")]
    [InlineData("--bounds 5", "--bounds")]
    [InlineData("--bounds 5,1", "--bounds")]
    [InlineData("--counts --log", "--log")]
    [InlineData("--counts --bounds 0,99.5", "whole number of trials")]
    public void What_does_not_suit_is_refused(string flags, string message) => Assert.Matches(message, Refusal($"smooth ./y.csv {flags}"));
}

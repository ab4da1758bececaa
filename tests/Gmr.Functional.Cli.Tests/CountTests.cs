using Gmr.Functional.IO;

namespace Gmr.Functional.Cli.Tests;

public class CountTests : Workbench
{
    private const string Binomial = """{"kind": "binomial", "trials": 12}""";

    [Theory]
    [InlineData("""{"kind": "poisson"}""")]
    [InlineData("""{"kind": "negative-binomial", "size": 3}""")]
    [InlineData(Binomial)]
    public void A_family_is_read_back_from_version_3(string family)
    {
        var model = ModelFile.Parse(Model(family));
        var text = ModelFile.Format(model);
        Assert.Contains("\"formatVersion\": 3", text);
        Assert.DoesNotContain("observationNoise", text);
        Assert.Contains("\"formatVersion\": 1", ModelFile.Format(model.WithFamily(null)));
        var noisy = model.With(observationNoise: Mixture.Normal(0, 1)).WithFamily(Family.NegativeBinomial(7));
        var both = StateSpaceModel.Switching([0.5, 0.5], ImmutableMatrix.Identity(2), noisy, model);
        Assert.All([model, noisy, both], each => Assert.Equal(each, ModelFile.Parse(ModelFile.Format(each))));
    }

    [Theory]
    [InlineData("""{"kind": "gamma"}""", "family, kind: must be")]
    [InlineData("""{"kind": "poisson", "size": 2}""", "size: does not belong")]
    [InlineData("""{"kind": "binomial"}""", "\"trials\" is missing")]
    [InlineData("""{"kind": "negative-binomial", "size": 0}""", "family, size: ")]
    public void A_wrong_family_is_refused(string family, string words)
    {
        Put("model.json", Model(family));
        Assert.Contains(words, Refusal("simulate --model ./model.json --length 3 --seed 1"));
    }

    [Fact]
    public void Forecasts_are_whole_and_a_wrong_value_names_its_line()
    {
        Put("model.json", Model(Binomial));
        Put("counts.csv", "y\n0\n1\n0\n0\n");
        Assert.Matches(@" 0 and \d\n", Gmr("forecast ./counts.csv --model ./model.json --horizon 1"));
        Put("counts.csv", "y\n0\n13\n");
        Assert.Contains("line 3", Refusal("smooth ./counts.csv --model ./model.json"));
    }

    [Fact]
    public void A_checkpoint_knows_its_family()
    {
        var model = ModelFile.Parse(Model(Binomial));
        var state = model.Step(model.Start(), 3.0).State;
        CheckpointFile.Write(Here("state.json"), state, model, FilterOptions.Default);
        Assert.Equal(state, CheckpointFile.Read(Here("state.json"), model, FilterOptions.Default));
        var other = model.WithFamily(Family.Binomial(13));
        Assert.Throws<GmrException>(() => CheckpointFile.Read(Here("state.json"), other, FilterOptions.Default));
    }

    private static string Model(string family) => $$"""
        {"F": 1, "H": 1, "family": {{family}},
         "systemNoise": {"weights": [1], "means": [0], "covariances": [0.01]},
         "initial": {"weights": [1], "means": [0], "covariances": [1]} }
        """;
}

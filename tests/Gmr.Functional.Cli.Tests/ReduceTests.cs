using System.Text.Json;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli.Tests;

public class ReduceTests : Workbench
{
    private const string TwoNearAndOneFar = """{"weights": [1, 2, 1], "means": [0, 50, 2], "covariances": [1, 1, 1]}""";

    [Fact]
    public void The_result_is_a_mixture_that_says_which_originals_it_holds()
    {
        var output = Gmr("reduce - --to 2 --format json", TwoNearAndOneFar);
        Assert.Equal(Mixture.Univariate([2, 2], [1, 50], [2, 1]), MixtureFile.Parse(output));
        Assert.Contains("\"clusters\": [[0, 2], [1]]", output);
    }

    [Fact]
    public void A_reduction_may_be_refined()
    {
        var original = MixtureFile.Read(Sample("kitagawa-2d.json"));
        var refined = MixtureFile.Parse(Gmr("reduce data/kitagawa-2d.json --to 3 --criterion west --refine -f json"));
        Assert.Equal(original.Refine(original.Reduce(3, Criteria.West)), refined);
        Assert.Contains("--steps: cannot be used with --refine", Refusal("reduce - --to 1 --refine --steps"));
    }

    [Fact]
    public void Pruning_and_merging_may_leave_nothing()
    {
        Mixture Result(string options) => MixtureFile.Parse(Gmr($"reduce - {options} -f json", TwoNearAndOneFar));
        Assert.Equal(Mixture.Univariate([2, 2], [50, 1], [1, 2]), Result("--prune 0.5"));
        Assert.Equal(Mixture.Univariate([2, 1], [50, 0], [1, 1]), Result("--merge-within 3.9 --to 2"));
        Assert.Equal(Mixture.Empty(1), Result("--prune 3"));
        Assert.StartsWith("Left 0 components", Gmr("reduce - --to 2", MixtureFile.Format(Mixture.Empty(1))));
        Assert.Contains("--criterion: cannot be used with --prune", Refusal("reduce - --prune 1 --criterion west"));
    }

    [Fact]
    public void Each_step_has_its_pair_its_cost_and_its_mixture()
    {
        var steps = Json("reduce - --to 1 --steps --criterion Runnalls", TwoNearAndOneFar)["steps"]!.AsArray();
        Assert.Equal([[0, 2], [0, 1]], steps.Select(step => step!["merged"].Deserialize<int[]>()!));
        Assert.Equal(Math.Log(2), (double)steps[0]!["cost"]!, 1e-12);
        Assert.Equal(4, (double)steps[1]!["mixture"]!["weights"]![0]!);
    }

    [Theory]
    [InlineData(0.0, "bound")]
    [InlineData(0.001, "bound")]
    [InlineData(1e300, "pearson")]
    public void A_cost_stops_the_command_where_it_stops_the_library(double cost, string criterion) =>
        Assert.Equal(
            MixtureFile.Read(Sample("kitagawa-1d.json")).ReduceWithin(cost, Criteria.Named(criterion)),
            MixtureFile.Parse(Gmr(FormattableString.Invariant($"reduce data/kitagawa-1d.json --max-cost {cost} --criterion {criterion} -f json"))));

    [Fact]
    public void Optimising_beats_merging_and_says_how_close_it_came()
    {
        var original = MixtureFile.Read(Sample("kitagawa-1d.json"));
        var best = Json("reduce data/kitagawa-1d.json --to 3 --optimize");
        Assert.Equal(Divergence.Kl(original, MixtureFile.Parse(best.ToJsonString())), (double)best["divergence"]!);
        Assert.True((double)best["divergence"]! < Divergence.Kl(original, original.Reduce(3)));
    }

    [Fact]
    public void CSV_has_a_row_for_each_component()
    {
        Assert.Equal("component,weight,mean_1,covariance_1_1,originals\n1,2,1,2,1 3\n2,2,50,1,2\n", Gmr("reduce - --to 2 -f csv", TwoNearAndOneFar));
        Assert.Matches(@"\Aorder,first,second,cost,component,.*\n2,1,3,[\d.]+,1,2,1,2,1 3\n.*\n1,1,2,[\d.]+,1,4,25.5,601.75,1 2 3\n\z", Gmr("reduce - --to 1 --steps -f csv", TwoNearAndOneFar));
    }

    [Fact]
    public void Text_numbers_components_from_one()
    {
        var text = Gmr("reduce - --to 2", TwoNearAndOneFar);
        Assert.StartsWith("Reduced 3 components in 1 dimension to 2 by the bound criterion.", text);
        Assert.Matches(@"\n  1 +2 +1\.000 +1\.4142 +1 3\n", text);
    }

    [Fact]
    public void An_order_above_the_count_changes_nothing() =>
        Assert.Equal(MixtureFile.Parse(TwoNearAndOneFar), MixtureFile.Parse(Gmr("reduce - --to 9 -f json", TwoNearAndOneFar)));

    [Fact]
    public void Threads_change_no_digit()
    {
        var means = Mixture.Normal(0, 9).Sample(1500, seed: 1).Select(draw => draw[0]).ToList();
        MixtureFile.Write(Here("big.json"), Mixture.Univariate(means.Select(Math.Abs), means, means.Select(mean => 2 + Math.Sin(40 * mean))));
        Assert.Equal(Gmr("reduce ./big.json --to 20 --threads 1 -f json"), Gmr("reduce ./big.json --to 20 --threads 3 -f json"));
    }
}

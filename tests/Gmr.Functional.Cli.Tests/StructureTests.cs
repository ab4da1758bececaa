using System.Globalization;
using System.Text.Json.Nodes;

namespace Gmr.Functional.Cli.Tests;

/// <summary>The flags of a structure, the choice of one, and what a saved fit keeps.</summary>
public class StructureTests : Workbench
{
    private static readonly double[] Noise = [.. Mixture.Normal(0, 1).Sample(700, seed: 21).Select(draw => draw[0])];

    [Fact]
    public void Auto_names_flags_that_repeat_its_choice()
    {
        Put("s.csv", Months(0, 60));
        var chosen = Json("smooth ./s.csv --auto --columns sales");
        Assert.True((bool)chosen["structure"]!["log"]!);
        Assert.Equal(12, (double)chosen["structure"]!["seasons"]![0]!["period"]!);
        var repeated = Json($"smooth ./s.csv --columns sales {chosen["flags"]}");
        Assert.Equal(chosen["structure"]!.ToJsonString(), repeated["structure"]!.ToJsonString());
        Assert.Equal((double)chosen["logLikelihood"]!, (double)repeated["logLikelihood"]!, 0.5);
    }

    [Fact]
    public void A_saved_fit_keeps_its_scale_its_regressor_and_its_parts_and_a_forecast_resumes()
    {
        Put("early.csv", Months(0, 48));
        Put("all.csv", Months(0, 60, future: 3));
        Put("late.csv", Months(48, 60, future: 3));
        Gmr("fit ./early.csv --log --trend 2 --seasonal 12:2 --regressors price --noise gaussian -o ./fit.json");
        Assert.Equal(-0.01, (double)JsonNode.Parse(Get("fit.json"))!["coefficients"]![0]!["value"]!, 0.006);

        var step = Json("smooth ./all.csv --model ./fit.json")["steps"]![55]!;
        double Part(string name) => (double)step["parts"]![name]!["mean"]!;
        Assert.Equal(1, Part("trend") * Part("season") * Part("regression") * Part("remainder") / (double)step["observation"]![0]!, 2e-3);
        Assert.StartsWith("time,observation,estimate,sd,lower95,lower68,median,upper68,upper95,system_noise_1", Gmr("smooth ./all.csv --model ./fit.json -f csv"));

        Gmr("filter ./early.csv --model ./fit.json --save-state ./state.json");
        var whole = Json("forecast ./all.csv --model ./fit.json --horizon 3")["steps"]!.AsArray();
        var resumed = Json("forecast ./late.csv --model ./fit.json --resume ./state.json --horizon 3")["steps"]!.AsArray();
        Assert.Equal(["2015-01", "2015-02", "2015-03"], resumed.Select(each => (string)each!["time"]!));
        Assert.Equal(Median(whole[2]), Median(resumed[2]), 1e-6);
        Assert.Equal(1, Median(whole[2]) / Sales(62), 0.05);
        Assert.Contains("price", Refusal("forecast ./all.csv --model ./fit.json --horizon 4"));
    }

    [Fact]
    public void Uneven_times_make_a_long_gap_no_shift()
    {
        double[] times = [.. Enumerable.Range(0, 60).Select(step => step + (0.4 * Math.Sin(step)) + (step >= 20 ? 30 : 0))];
        Put("s.csv", Table("t,y", 60, step => [times[step], (2 * times[step]) + Noise[step] + (step >= 40 ? 12 : 0)]));
        var found = Assert.Single(Json("smooth ./s.csv --trend 2 --irregular")["events"]!.AsArray())!;
        Assert.Equal(times[40], double.Parse((string)found["time"]!, CultureInfo.InvariantCulture));
    }

    [Fact]
    public void A_misfit_is_said_first_with_what_to_try()
    {
        Put("s.csv", Table("y", 80, step => [step + (0.3 * Noise[step])]));
        var outcome = Run("smooth ./s.csv --report ./r.html");
        Assert.Contains("Try --auto or --trend 2", outcome.Error);
        Assert.Matches(@"\ASmoothed [^\n]+\n\nTake what follows with care", outcome.Output);
        Assert.Matches(@"</h1>\s*<p>The model does not fit", Get("r.html"));
        Assert.Contains("Autocorrelation of the errors", Get("r.html"));
    }

    [Fact]
    public void A_long_list_begins_with_the_largest_event()
    {
        Put("s.csv", Table("y", 700, step => [Noise[step] + (step % 20 == 10 ? 12 : 0) + (step >= 680 ? 40 : 0)]));
        Assert.Contains("the largest first:\n  681: the level rose by", Gmr("smooth ./s.csv"));
    }

    [Fact]
    public void No_shifts_is_said_only_when_they_were_looked_for()
    {
        Put("m.json", """{"F":1,"H":1,"systemNoise":{"weights":[0.5,0.5],"means":[0,0],"covariances":[1,900]},"observationNoise":{"weights":[1],"means":[0],"covariances":[1e4]},"initial":{"weights":[1],"means":[0],"covariances":[1e7]}}""");
        Assert.DoesNotContain("Found", Gmr("smooth data/nile.csv --model ./m.json"));
        Assert.DoesNotContain("no shifts", Gmr("smooth data/nile.csv --noise outliers"));
    }

    [Theory]
    [InlineData("--seasonal 12:7", "from 1 to 6 harmonics")]
    [InlineData("--seasonal 1.5", "from 2")]
    [InlineData("--seasonal 4 --seasonal 4", "twice")]
    [InlineData("--trend 1 --damped", "needs a slope")]
    [InlineData("--auto --model data/nile-level-shift.json", "nothing to fit")]
    public void Flags_that_make_no_structure_are_refused(string flags, string cause) => Assert.Contains(cause, Refusal($"smooth data/nile.csv {flags}"));

    [Fact]
    public void A_value_with_no_logarithm_is_refused_at_its_line() => Assert.Contains("line 4", Refusal("smooth - --log", "y\n1\n2\n0\n4\n5\n6\n"));

    private static double Median(JsonNode? step) => (double)step!["forecast"]!["median"]![0]!;

    private static double Price(int step) => 10 + Noise[100 + step];

    private static double Sales(int step) => 100 * Math.Exp((0.03 * step) + (0.3 * Math.Sin(Math.PI * step / 6)) - (0.01 * Price(step)));

    private static string Months(int first, int end, int future = 0) => "month,sales,price\n" + string.Concat(Enumerable.Range(first, end + future - first).Select(step =>
        FormattableString.Invariant($"{2010 + (step / 12)}-{(step % 12) + 1:00},{(step < end ? Sales(step) * Math.Exp(0.01 * Noise[step]) : (double?)null)},{Price(step)}\n")));

    private static string Table(string header, int rows, Func<int, double[]> row) =>
        string.Concat(Enumerable.Range(0, rows).Select(step => string.Join(',', row(step).Select(value => value.ToString(CultureInfo.InvariantCulture))) + "\n").Prepend(header + "\n"));
}

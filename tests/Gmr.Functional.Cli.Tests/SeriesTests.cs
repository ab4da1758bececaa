using System.Globalization;
using System.Text.Json.Nodes;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli.Tests;

public class SeriesTests : Workbench
{
    private const string Model = "--model data/nile-level-shift.json";

    private static readonly StateSpaceModel NileModel = ModelFile.Read(Sample("nile-level-shift.json"));
    private static readonly IReadOnlyList<double> Nile = SeriesFile.Read(Sample("nile.csv")).Values;

    [Fact]
    public void The_main_job_names_1899_and_writes_the_report()
    {
        Assert.Matches(@"Found 1 shift and no outliers:\n  1899: the level fell by 2[45]\d ", Gmr("smooth data/nile.csv --report ./nile.html --plot ./nile.svg"));
        Assert.Contains("<td>1899</td><td>shift</td>", Get("nile.html"));
        Assert.Contains(Get("nile.svg"), Get("nile.html"));
    }

    [Theory]
    [InlineData("filter")]
    [InlineData("smooth")]
    public void JSON_and_CSV_hold_the_librarys_numbers(string verb)
    {
        IStateEstimate expected = verb == "filter" ? NileModel.Filter(Nile).ElementAt(28) : NileModel.Smooth(Nile).Steps[28];
        var json = Json($"{verb} data/nile.csv {Model}");
        Assert.Equal(NileModel.LogLikelihood(Nile), (double)json["logLikelihood"]!);
        var step = json["steps"]![28]!;
        Assert.Equal(
            ("1899", expected.Mean[0], expected.Covariance[0, 0], expected.SystemNoiseProbabilities[1], 1),
            ((string)step["time"]!, (double)step["mean"]![0]!, (double)step["covariance"]![0]![0]!, (double)step["systemNoiseProbabilities"]![1]!, (double)step["observationNoiseProbabilities"]![0]!));

        var row = Table(Gmr($"{verb} data/nile.csv {Model} -f csv"))[28];
        Assert.Equal((1899, 774, expected.SystemNoiseProbabilities[1]), (row["time"], row["observation"], row["system_noise_2_probability"]));
        Assert.Equal(expected.Mean[0], row["estimate"], 1e-9);
        Assert.Equal(0.025, expected.Mixture.Cdf(row["lower95"]), 1e-9);
        Assert.Equal(0.84, expected.Mixture.Cdf(row["upper68"]), 1e-9);
    }

    [Fact]
    public void A_saved_fit_is_a_model()
    {
        Gmr("fit data/nile.csv --noise shifts -o ./fit.json");
        Gmr("smooth data/nile.csv --noise shifts -o ./smoothed.json");
        var (fit, direct) = (JsonNode.Parse(Get("fit.json"))!, JsonNode.Parse(Get("smoothed.json"))!);
        Assert.Equal(8 - (2 * (double)fit["logLikelihood"]!), (double)fit["aic"]!, 1e-9);
        Assert.Equal(("shift", "1899"), ((string)direct["events"]![0]!["kind"]!, (string)direct["events"]![0]!["time"]!));
        Assert.All(["fit", "smoothed"], name => Assert.True(JsonNode.DeepEquals(direct["steps"], Json($"smooth data/nile.csv -m ./{name}.json")["steps"])));
    }

    [Fact]
    public void A_seasonal_table_has_its_parts()
    {
        var input = string.Concat(Enumerable.Range(0, 30).Select(step => string.Create(CultureInfo.InvariantCulture, $"{10 + (3 * (step % 3)) + (0.1 * Math.Sin(step * step))}\n")));
        var row = Table(Gmr("smooth - --seasonal 3 --noise gaussian -f csv", input))[8];
        Assert.Equal(13, row["trend"], 0.1);
        Assert.Equal(3, row["season"], 0.1);
        Assert.Equal(row["observation"] - row["season"], row["adjusted"], 1e-9);
        Assert.InRange(row["trend"], row["trend_lower95"], row["trend_upper95"]);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(24)]
    public void A_forgotten_season_is_pointed_out(int period)
    {
        var noise = Mixture.Normal(0, 0.01).Sample(8 * period, seed: 1);
        var input = string.Concat(noise.Select((draw, step) => string.Create(CultureInfo.InvariantCulture, $"{(0.3 * step) + (5 * Math.Sin(1 + (2 * Math.PI * step / period))) + draw[0]}\n")));
        Assert.Contains($"try --seasonal {period}\n", Run("fit - --noise gaussian", input).Error);
        Assert.Equal("", Run("fit data/nile.csv --noise gaussian").Error);
    }

    [Fact]
    public void A_forecast_goes_on_in_the_files_own_times()
    {
        var expected = NileModel.Forecast(NileModel.Filter(Nile).Last().State, 3).Last().Observation;
        var row = Table(Gmr($"forecast data/nile.csv {Model} --horizon 3 -f csv"))[2];
        Assert.Equal((1973, expected.Mean[0], expected.Quantile(0.975)), (row["time"], row["forecast"], row["upper95"]));
        Assert.Equal(expected, MixtureFile.Parse(Json($"forecast data/nile.csv {Model} --horizon 3")["steps"]![2]!["forecast"]!["mixture"]!.ToJsonString()));
    }

    [Fact]
    public void A_simulation_reads_back_as_a_series() =>
        Assert.Equal(NileModel.Simulate(20, 5).Select(step => step.Observation), SeriesFile.Parse(Gmr($"simulate {Model} --length 20 --seed 5 -f csv")).Observations);

    [Theory]
    [InlineData("reduce data/kitagawa-2d.json --to 3")]
    [InlineData("filter data/nile.csv --noise gaussian")]
    [InlineData("smooth data/nile.csv " + Model)]
    [InlineData("fit data/nile.csv --noise gaussian")]
    [InlineData("forecast data/nile.csv --noise gaussian --horizon 5")]
    [InlineData("simulate --length 30 --seed 1 --states " + Model)]
    public void Every_verb_draws_and_reports_without_changing_its_result(string line)
    {
        Assert.All(["text", "csv", "json"], format => Assert.Equal(Gmr($"{line} -f {format}"), Gmr($"{line} -f {format} --plot ./p.svg --report ./r.html")));
        Assert.StartsWith("<svg", Get("p.svg"));
        Assert.Contains("<table>", Get("r.html"));
    }

    [Fact]
    public void A_label_is_never_a_formula() =>
        Assert.Matches("\n'=1\\+1,5,.*\n\"'@a,b\",6,", Gmr($"smooth - {Model} -f csv", "time;y\n=1+1;5\n@a,b;6\n"));

    [Theory]
    [InlineData("smooth - " + Model, "year,y\n1,5\n2,1e200\n", "standard input, line 3, step 2: ")]
    [InlineData("filter - " + Model, "year,y\n1,5\n2,1e200\n", "standard input, line 3, step 2: ")]
    [InlineData("smooth - " + Model, "a,b\n1.5,2\n", "has 2 columns of values (\"a\", \"b\"), but the model's H observes 1")]
    [InlineData("smooth -", "a,b\n1.5,2\n", "a fit takes one; choose with --columns")]
    [InlineData("smooth -", "5\n5\n5\n5\n5\n", "standard input: is constant")]
    [InlineData("fit -", "y\nNA\nNA\n", "has 0 observed values")]
    [InlineData("smooth - --seasonal 12 " + Model, "", "--seasonal: cannot be used with --model")]
    [InlineData("smooth - --seasonal 100000", "", "from 2 to 366")]
    [InlineData("smooth - --max-components 99999", "", "from 1 to 4096")]
    [InlineData("smooth - --plot ./a.png", "", "must end in .svg")]
    [InlineData("smooth - -o ./a.xlsx", "", "writes text, CSV or JSON")]
    [InlineData("forecast -", "", "needs --horizon K")]
    [InlineData("filter - --save-state ./s.json", "", "needs --model")]
    public void Bad_input_is_refused_at_its_place(string line, string input, string message) => Assert.Contains(message, Refusal(line, input));

    private static Dictionary<string, double>[] Table(string csv)
    {
        var rows = csv.TrimEnd().Split('\n').Select(line => line.Split(',')).ToArray();
        return [.. rows.Skip(1).Select(cells => cells.Index().ToDictionary(cell => rows[0][cell.Index], cell => double.Parse(cell.Item, CultureInfo.InvariantCulture)))];
    }
}

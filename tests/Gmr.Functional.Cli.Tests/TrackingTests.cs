using Gmr.Functional.IO;

namespace Gmr.Functional.Cli.Tests;

public class TrackingTests : Workbench
{
    private const string Radar = "data/radar.csv --model data/radar.json --max-components 4";
    private const string Unit = """{"weights": [1], "means": [0], "covariances": [1]}""";

    /// <summary>Brownian motion, whose variance grows by one in each minute.</summary>
    private const string Drifting = $$"""{"A": 0, "H": 1, "dateUnit": "minute", "systemNoise": {{Unit}}, "observationNoise": {{Unit}}, "initial": {{Unit}}}""";

    private static string[][] Rows(string csv) => [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];

    [Fact]
    public void Regime_probabilities_are_the_librarys_and_come_after_the_old_columns()
    {
        var model = ModelFile.Read(Sample("radar.json"));
        var step = model.Smooth(SeriesFile.Read(Sample("radar.csv")).Observations, new() { MaxComponents = 4 }).Steps[41];
        Assert.Equal(step.RegimeProbabilities[1], (double)Json($"smooth {Radar}")["steps"]![41]!["regimeProbabilities"]![1]!);
        Assert.Equal(["state_4_sd", "regime_1_probability", "regime_2_probability"], Rows(Gmr($"filter {Radar} -f csv"))[0][^3..]);
        Assert.Equal(2, Json($"forecast {Radar} --horizon 1")["steps"]![0]!["regimeProbabilities"]!.AsArray().Count);
        Assert.Equal("regime", Rows(Gmr("simulate --model data/radar.json --length 2 --seed 1 --states -f csv"))[0][^1]);
        Assert.Matches(@"to 4\d: regime 2", Gmr($"smooth {Radar}"));
    }

    [Fact]
    public void A_radar_is_drawn_in_the_plane_and_its_report_has_both_figures()
    {
        Gmr($"filter {Radar} --lag 2 --plot ./track.svg --report ./track.html");
        Assert.Contains("95% ellipses", Get("track.svg"));
        Assert.All(new[] { "95% ellipses", "regime 2", "up to 2 after its own step", "The sensor is range and bearing" }, text => Assert.Contains(text, Get("track.html")));
    }

    [Theory]
    [InlineData("t,y\n5,2\n7.5,5\n")]
    [InlineData("t,y\n2024-03-01 10:00:00,2\n2024-03-01 10:02:30,5\n")]
    [InlineData("t,y\n2024-03-01 10:02:30,5\n2024-03-01 10:00:00,2\n")]
    public void Numbers_count_as_they_are_and_dates_in_the_models_unit(string table)
    {
        Put("model.json", Drifting);
        Assert.Equal(1.5, (double)Json("smooth - --model ./model.json", table)["steps"]![0]!["mean"]![0]!, 1e-9);
        Assert.Equal(4, double.Parse(Rows(Gmr("filter - --model ./model.json -f csv", table))[2][2], null), 1e-9);
        Assert.Equal(0.75 + 2.5, (double)Json("forecast - --model ./model.json --horizon 1", table)["steps"]![0]!["covariance"]![0]![0]!, 1e-6);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    public void A_resumed_filter_knows_the_time_of_its_last_row(string format)
    {
        Put("model.json", Drifting);
        string filter = $"filter - --model ./model.json -f {format} --save-state";
        Gmr($"{filter} ./whole.json", "t,y\n0,1\n0.5,2\n0.5,3\n9,4\n");
        Gmr($"{filter} ./state.json", "t,y\n0,1\n0.5,2\n");
        Gmr($"{filter} ./state.json --resume ./state.json", "t,y\n0.5,3\n9,4\n");
        Assert.Equal(Get("whole.json"), Get("state.json"));
    }

    [Fact]
    public void Time_that_runs_backwards_is_refused_at_its_line()
    {
        Put("model.json", Drifting);
        Assert.Contains("line 4: time runs backwards at step 3", Refusal("smooth - --model ./model.json", "t,y\n0,1\n2,2\n1,7\n4,9\n"));
    }

    [Fact]
    public void A_lag_as_long_as_the_series_smooths_it_and_none_filters_it()
    {
        const string Nile = "data/nile.csv --model data/nile-level-shift.json -f csv";
        Assert.Equal(Gmr($"filter {Nile}"), Gmr($"filter {Nile} --lag 0"));
        Assert.Equal(Gmr($"smooth {Nile}"), Gmr($"filter {Nile} --lag 100"));
    }

    [Fact]
    public void The_rows_that_wait_for_their_lag_are_answered_before_a_bad_row_is_refused()
    {
        string rows = string.Concat(Enumerable.Range(1, 3000).Select(step => $"{step},{1000 + (step % 7)}\n"));
        var outcome = Run("filter - --model data/nile-level-shift.json --max-components 1 --lag 5 -f csv", $"t,y\n{rows}3001,oops\n");
        Assert.Equal((2, "3000"), (outcome.Code, Rows(outcome.Output)[^1][0]));
    }

    [Fact]
    public void Drawn_paths_are_the_librarys_and_a_horizon_gives_futures()
    {
        const string Draw = "draw data/nile.csv --model data/nile-level-shift.json --seed 3 --paths 5";
        var paths = ModelFile.Read(Sample("nile-level-shift.json")).Filter(SeriesFile.Read(Sample("nile.csv")).Observations).DrawPaths(5, seed: 3);
        Assert.Equal(paths[4].Signals[28][0], (double)Json(Draw)["paths"]![4]!["signals"]![28]![0]!);
        Assert.Equal(["time", "1971", "1972", "1971"], Rows(Gmr($"{Draw} --horizon 2 -f csv"))[..4].Select(row => row[1]));
        Assert.Matches(@"The peak is 1\d\d\d.* first reached between 18\d\d and 18\d\d", Gmr(Draw));
        Assert.Contains("needs --model", Refusal("draw data/nile.csv --seed 1"));
    }
}

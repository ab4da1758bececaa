using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Gmr.Functional.IO;
using Gmr.Functional.Plots;

namespace Gmr.Functional.Cli.Tests;

/// <summary>How events, turns, doubts and forecasts are put to a reader.</summary>
public class WordingTests : Workbench
{
    private static readonly double[] Noise = [.. Mixture.Normal(0, 1).Sample(900, seed: 5).Select(draw => draw[0])];

    [Theory]
    [InlineData(19, 0.31, "2023-04-11 to 2023-04-20", "69%")]
    [InlineData(null, 0.0, "2023-04-11, not yet over", "100%")]
    public void An_episode_has_its_start_and_its_end_in_every_form(int? last, double factor, string when, string share)
    {
        Put("s.csv", Days(40, step => 1000 + Noise[step] - (step >= 10 && step <= (last ?? 39) ? 690 : 0)));
        var series = SeriesFile.Read(Here("s.csv"));
        var analysis = Structure.Level().WithShifts().Analyze(series.Values);
        var episode = analysis.Events[0];
        Set(episode, "Kind", EventKind.Episode);
        Set(episode, "EndIndex", last);
        Set(episode, "Size", (ImmutableVector)(-690.0));
        Set(episode, "Factor", factor);
        Set(analysis, "Events", new[] { episode });

        var text = new StringWriter();
        EventWords.List(text, [episode], [EventKind.Episode], series.Labels);
        Assert.StartsWith($"Found 1 episode:\n  {when}: an episode, 690, or {share}, below the level (", text.ToString());
        var json = JsonNode.Parse(JsonSink.ToText(sink => EstimateJson.Event(sink, series, episode)))!.AsObject();
        Assert.True(json.ContainsKey("until"));
        Assert.Equal(("episode", last is null ? null : "2023-04-20"), ((string?)json["kind"], (string?)json["until"]));
        Assert.Equal(when, Finding.Of(series, [episode])!.Time);
        Assert.Contains(when, new Page("").Findings(analysis, new() { Labels = series.Labels }).Html);
        Assert.Contains(">episode<", Plot.Series(analysis).Svg);
    }

    [Fact]
    public void A_turn_is_a_description_and_no_event()
    {
        double level = 0;
        Put("s.csv", Days(200, step => level += Noise[step] + (step < 120 ? 1 : -1)));
        var json = Json("smooth ./s.csv --turns");
        Assert.Empty(json["events"]!.AsArray());
        Assert.Equal(["kind", "time", "size"], Assert.Single(json["turns"]!.AsArray())!.AsObject().Select(pair => pair.Key));
        Assert.Matches(@"not as findings.*\n  2023-\S+: the slope fell by \S+ a step\n", Gmr("smooth ./s.csv --turns --report ./r.html"));
        Assert.Contains("a description and not findings", Get("r.html"));
        Assert.Contains("turn (a description)", Get("r.html"));
        Assert.Null(Json("smooth ./s.csv")["turns"]);
    }

    [Fact]
    public void A_turn_at_an_event_is_not_told_twice_and_the_result_reads_back()
    {
        Assert.DoesNotContain("description", Gmr("smooth data/nile.csv --turns --report ./r.html") + Get("r.html"));
        Gmr("smooth data/nile.csv --turns -o ./fit.json");
        var json = Json("smooth data/nile.csv --model ./fit.json");
        Assert.Equal("1899", (string?)Assert.Single(json["turns"]!.AsArray())!["time"]);
        Assert.False(json["events"]![0]!.AsObject().ContainsKey("until"));
    }

    [Fact]
    public void Largest_first_is_the_order_of_the_sizes_shown_and_outliers_crowd_out_no_shift()
    {
        Put("s.csv", Days(700, step => Noise[step] + (step % 20 == 10 ? 12 + (step / 50) : 0) + (step >= 340 ? 8 : 0)));
        string text = Gmr("smooth ./s.csv");
        double[] sizes = [.. Regex.Matches(text, @"(?:outlier,|rose by) ([\d.]+)").Select(match => Parse(match.Groups[1].Value))];
        Assert.Equal(31, sizes.Length);
        Assert.Equal(sizes.OrderDescending(), sizes);
    }

    [Theory]
    [InlineData(1e-13, 1, "")]
    [InlineData(1, 1e-13, "")]
    [InlineData(1e-9, 1, "--noise-changes")]
    [InlineData(1, 1e-9, "--noise-changes")]
    public void No_ratio_of_noises_is_absurd(double before, double after, string flags)
    {
        Put("s.csv", Days(120, step => Noise[step] * (step < 60 ? before : after)));
        var outcome = Run($"smooth ./s.csv --noise gaussian {flags}");
        string[] ratios = [.. Regex.Matches(outcome.Output + outcome.Error, @"(\S+) times as").Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(ratios);
        Assert.All(ratios, ratio => Assert.InRange(Parse(ratio), 0.001, 1000));
    }

    [Fact]
    public void No_percentage_is_absurd()
    {
        Put("s.csv", Days(60, step => Math.Exp((0.1 * Noise[step]) + (step == 30 ? 25 : 0))));
        Assert.Contains("or over 1000%, too high", Gmr("smooth ./s.csv --log --report ./r.html"));
        Assert.Contains("over 1000<", Get("r.html"));
    }

    [Fact]
    public void A_forecasts_headline_lies_in_its_range()
    {
        double level = 9;
        Put("s.csv", Days(60, step => Math.Exp(level += Noise[step])));
        var rows = Regex.Matches(Gmr("forecast ./s.csv --log --horizon 36"), @"\n  2023\S+ +(\S+) +(\S+) and (\S+)");
        Assert.Equal(36, rows.Count);
        Assert.All(rows, row => Assert.InRange(Parse(row.Groups[1].Value), Parse(row.Groups[2].Value), Parse(row.Groups[3].Value)));
    }

    [Theory]
    [InlineData("cycle", "--seasonal 9", "--ar")]
    [InlineData("growing noise", "--noise-changes", "--log")]
    [InlineData("noise that grows with the level", "--log", "--counts")]
    [InlineData("counts", "--counts", "--bounds")]
    [InlineData("ceiling", "--bounds ,100", "--counts")]
    [InlineData("two modes", "--learnt-noise", "--seasonal")]
    public void Advice_follows_the_evidence(string kind, string advised, string unsuited)
    {
        Put("s.csv", Days(300, step => kind switch
        {
            "cycle" => Noise[step] + (step % 9 == 0 ? 4 : 0),
            "growing noise" => 100 + (Noise[step] * (1 + (step / 50.0))),
            "noise that grows with the level" => (50 + step) * (1 + (0.1 * Noise[step])),
            "counts" => Noise[step] > 1.2 ? 1 : 0,
            "ceiling" => Math.Min(100, 101 + Noise[step]),
            _ => (Noise[step + 300] > 0 ? 5 : -5) + (0.1 * Noise[step]),
        }));
        string advice = Regex.Match(Run("fit ./s.csv --noise gaussian").Error, "Try .*").Value;
        Assert.Contains(advised, advice);
        Assert.DoesNotContain(unsuited, advice);
        Assert.DoesNotContain("holidays", advice);
    }

    [Theory]
    [InlineData("yyyy-MM-dd", 24, true)]
    [InlineData("yyyy-MM-dd HH:mm", 1, false)]
    public void Holidays_are_advised_only_for_days_and_nothing_that_auto_has_weighed(string form, int hours, bool isAdvised)
    {
        Put("s.csv", Days(100, step => Noise[step], form, hours));
        var doubt = new Doubt(DoubtKind.TooManyEvents, "");
        Set(doubt, "EventKind", EventKind.Outlier);
        string[] remedies = [.. new Remedies(SeriesFile.Read(Here("s.csv")), new Outline(), Noise, isAuto: true).For(doubt)];
        Assert.Equal(isAdvised ? ["--regressors for holidays, if the events fall on them"] : [], remedies);
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Findings are made only by a fit, and these tests are of their wording alone.</summary>
    private static void Set(object target, string property, object? value) =>
        target.GetType().GetField($"<{property}>k__BackingField", BindingFlags.Instance | BindingFlags.NonPublic)!.SetValue(target, value);

    private static string Days(int count, Func<int, double> value, string form = "yyyy-MM-dd", int hours = 24)
    {
        string Time(int step) => new DateTime(2023, 4, 1).AddHours(step * hours).ToString(form, CultureInfo.InvariantCulture);
        string Row(int step) => FormattableString.Invariant($"{Time(step)},{value(step)}\n");
        return "date,y\n" + string.Concat(Enumerable.Range(0, count).Select(Row));
    }
}

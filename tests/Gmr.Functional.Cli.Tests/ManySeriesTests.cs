using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Gmr.Functional.Cli.Tests;

public class ManySeriesTests : Workbench
{
    private const string Model = "--model data/nile-level-shift.json";

    /// <summary>The series in large units has the larger shift, and the one in small units the shift that matters more.</summary>
    private static readonly (string Name, double Unit, double Shift)[] Shops = [("calm", 1, 0), ("=big <b>", 1000, 9), ("small", 0.001, 60)];

    [Theory]
    [InlineData("smooth")]
    [InlineData("fit")]
    [InlineData("filter")]
    [InlineData($"filter {Model}")]
    [InlineData("forecast --horizon 2")]
    public void Each_series_gets_what_it_would_alone_on_any_number_of_threads(string command)
    {
        var line = command.Insert(command.Split(' ')[0].Length, " -");
        var all = Json($"{line} --by shop --threads 1", Table(0, 30));
        Assert.Equal(all.ToJsonString(), Json($"{line} --by shop --threads 3", Table(0, 30)).ToJsonString());
        Assert.Equal(Shops.Select(shop => shop.Name), all["series"]!.AsArray().Select(series => (string)series!["name"]!));

        var alone = Json(line, Table(0, 30, "small")).AsObject();
        var among = all["series"]![2]!.AsObject();
        Assert.True(alone.Remove("formatVersion") && among.Remove("name"));
        among.Remove("notices");
        Assert.True(JsonNode.DeepEquals(alone, among));

        var own = Gmr($"{line} -f csv", Table(0, 30, "=big <b>")).TrimEnd().Split('\n');
        var joined = Gmr($"{line} --by shop -f csv", Table(0, 30)).Split('\n');
        Assert.Equal($"shop,{own[0]}", joined[0]);
        Assert.Equal(own[1..].Select(row => $"'=big <b>,{row}"), joined.Where(row => row.StartsWith('\'')));
    }

    [Theory]
    [InlineData("smooth -")]
    [InlineData("filter -")]
    [InlineData("forecast - --horizon 1")]
    public void The_text_and_the_report_open_with_the_events_that_matter_most(string line)
    {
        var text = Gmr($"{line} --by shop --report ./all.html --plot ./first.svg", Table(0, 30));
        Assert.Matches(@"\A3 series in standard input, by shop: 2 with events\.\s+.*\s+shop .*\s+small +15 +shift of \+0\.06.*\s+=big <b> +15", text);
        Assert.Matches("(?s)<h2>small</h2><?.*<h2>=big &lt;b&gt;</h2>.*<h2>calm</h2>", Get("all.html"));
        Assert.DoesNotContain("<b>", Get("all.html"));
        Assert.Contains("[small]", Get("first.svg"));
    }

    [Fact]
    public void A_bad_series_costs_no_other_and_a_bad_option_costs_all()
    {
        var outcome = Run("smooth - --by shop -f json", Table(0, 30) + "new,1,5\n");
        var series = JsonNode.Parse(outcome.Output)!["series"]!.AsArray();
        Assert.Equal(3, outcome.Code);
        Assert.Equal([false, false, false, true], series.Select(each => each!["error"] is not null));
        Assert.Contains("[new]", outcome.Error);
        Assert.Contains("--horizon", Refusal("forecast - --by shop", Table(0, 30)));
        Assert.Contains("no column \"store\"; give --by one of", Refusal("smooth - --by store", Table(0, 30)));
    }

    [Fact]
    public void The_states_are_saved_together_and_resume_with_the_bits_of_an_unbroken_run()
    {
        const string Filter = $"filter - --by shop {Model} -f csv";
        var whole = Gmr($"{Filter} --save-state ./whole.json", Table(0, 30));
        var parts = Gmr($"{Filter} --save-state ./state.json", Table(0, 20));
        foreach (var (name, _, _) in Shops)
        {
            parts += Gmr($"{Filter} --resume ./state.json --save-state ./state.json", Table(20, 10, name));
        }

        Assert.Equal(whole.Split('\n').Order(), parts.Split('\n').Distinct().Order());
        Assert.Equal(Get("whole.json"), Get("state.json"));
        Assert.Equal(3, Run($"{Filter} --resume ./state.json --save-state ./state.json", Table(25, 10)).Code);
        Assert.Equal(Get("whole.json"), Get("state.json"));
        Assert.Contains("checkpoint of many series", Refusal($"filter - {Model} --resume ./state.json", "y\n1\n"));
    }

    [Fact]
    public void Each_series_may_have_its_own_fit_for_a_model()
    {
        const string Filter = "filter - --by shop --model ./fits.json -f csv --save-state ./state.json";
        Gmr("fit - --by shop --noise shifts -o ./fits.json", Table(0, 20));
        Gmr("fit - --noise shifts -o ./fit.json", Table(0, 20, "small"));
        Gmr(Filter, Table(0, 20));
        var outcome = Run($"{Filter} --resume ./state.json", Table(20, 10) + "new,1,5\n");
        var alone = Gmr("filter - --model ./fit.json -f csv", Table(0, 30, "small")).TrimEnd().Split('\n');
        Assert.Equal(alone[^10..].Select(row => $"small,{row}"), outcome.Output.TrimEnd().Split('\n')[^10..]);
        Assert.Equal(3, outcome.Code);
        Assert.Contains("has no model for the series \"new\"", outcome.Error);
        Assert.Contains("for use with --by", Refusal("filter - --model ./fits.json", "y\n1\n"));
    }

    [Theory]
    [InlineData("North", "north", 2, 1)]
    [InlineData("STRASSE \u00C4", "Straße a\u0308", 2, 1)]
    [InlineData("Caf\u00E9", "Cafe\u0301", 1, 0)]
    [InlineData("\uC11C\uC6B8", "\u1109\u1165\u110B\u116E\u11AF", 1, 0)]
    [InlineData("Caf\u00E9", "Cafe", 2, 0)]
    public void Names_are_one_in_any_Unicode_form_and_two_with_a_notice_in_another_case(string one, string other, int count, int notices)
    {
        const string Filter = $"filter - --by shop {Model} -f csv";
        var (first, rest) = ($"shop,t,y\n{one},1,5\n", $"{other},2,6\n{other},3,7\n");
        Gmr($"{Filter} --save-state ./state.json", first);
        Run($"{Filter} --save-state ./whole.json", first + rest);
        var resumed = Run($"{Filter} --resume ./state.json --save-state ./state.json", $"shop,t,y\n{rest}");
        Assert.Equal(Get("whole.json"), Get("state.json"));
        Assert.Equal(notices, Regex.Count(resumed.Error, "differ only in case"));
        foreach (var outcome in new[] { Run(Filter, first + rest), Piped(Filter, first + rest) })
        {
            var names = outcome.Output.TrimEnd().Split('\n')[1..].Select(row => row.Split(',')[0]).Distinct();
            Assert.Equal(new[] { one, other }[..count], names, StringComparer.Ordinal);
            Assert.Equal((0, notices), (outcome.Code, Regex.Count(outcome.Error, "differ only in case")));
        }
    }

    [Fact]
    public void The_error_of_one_series_names_flags()
    {
        const string Filter = $"filter - --by shop {Model} -f csv";
        Assert.Contains("say --missing", Run(Filter, "shop,t,y\na,1,5\na,2,x\n").Error);
        Assert.Contains("say --missing", Piped(Filter, "shop,t,y\na,1,5\na,2,x\n").Error);
    }

    private Outcome Piped(string line, string input)
    {
        var (result, error) = (new MemoryStream(), new MemoryStream());
        var pipe = PipeReader.Create(new MemoryStream(Encoding.UTF8.GetBytes(input))).AsStream();
        var code = Shell.Run(Arguments(line), new(() => pipe, () => result, () => error, () => false));
        return new(code, Encoding.UTF8.GetString(result.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    private static string Table(int first, int count, string? only = null)
    {
        var noise = Mixture.Normal(0, 1).Sample(40, seed: 3).ToArray();
        return "shop,t,y\n" + string.Concat(
            from step in Enumerable.Range(first, count)
            from shop in Shops
            where only is null || shop.Name == only
            select FormattableString.Invariant($"{shop.Name},{step},{shop.Unit * (noise[step][0] + (step >= 15 ? shop.Shift : 0))}\n"));
    }
}

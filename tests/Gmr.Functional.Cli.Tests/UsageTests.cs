namespace Gmr.Functional.Cli.Tests;

public class UsageTests : Workbench
{
    [Theory]
    [InlineData("", "a verb must come first")]
    [InlineData("redcue x", "the nearest is reduce")]
    [InlineData("reduce --to 2", "needs a MIXTURE file")]
    [InlineData("reduce x", "needs --to N or --max-cost COST")]
    [InlineData("reduce x --too 2", "unknown option \"--too\"; the nearest is --to")]
    [InlineData("reduce --too 2 x", "unknown option \"--too\"")]
    [InlineData("reduce x y --to 2", "\"y\" is one argument too many")]
    [InlineData("reduce x --to", "--to needs a value")]
    [InlineData("reduce x --to --steps", "--to: needs a value")]
    [InlineData("reduce x --to 2 --to 3", "--to is given more than once")]
    [InlineData("reduce x --to 0", "--to: must be a whole number from 1")]
    [InlineData("reduce x --to 2.5", "not \"2.5\"")]
    [InlineData("reduce x --max-cost 0,1", "must be a number, zero or more")]
    [InlineData("reduce x --max-cost NaN", "must be a number, zero or more")]
    [InlineData("reduce x --to 2 --max-cost 1", "--max-cost: cannot be used with --to")]
    [InlineData("reduce x --to 2 --criterion best", "\"best\" is not one of bound, pearson")]
    [InlineData("reduce x --to 2 --format xml", "not one of text, csv, json")]
    [InlineData("reduce x --to 2 --threads 0", "--threads: must be a whole number from 1")]
    [InlineData("reduce @absent --to 2", "@absent: there is no such file")]
    [InlineData("reduce ./ --to 2", "is a folder, not a file")]
    [InlineData("reduce - --to 2", "standard input: is empty")]
    [InlineData("reduce data/kitagawa-level-shift.json --to 2", "holds a model, but a mixture is needed")]
    public void Bad_usage_gets_one_line(string line, string message) => Assert.Contains(message, Refusal(line));

    [Fact]
    public void Help_lists_every_option_and_its_examples_are_well_formed()
    {
        foreach (var verb in Grammar.Verbs)
        {
            var help = Gmr($"{verb.Name} --help");
            Assert.Contains($"Usage:\n  gmr {verb.Name} ", help);
            Assert.All(verb.Flags.Concat(verb.Examples), part => Assert.Contains(part, help));
            Assert.All(verb.Examples, example => Assert.Same(verb, Grammar.VerbOf(Grammar.Parse(example.Split("| ")[^1].Split(' ')[1..]))));
            Assert.Contains(verb.Description, Gmr("--help"));
        }

        Assert.All(Criteria.Names, name => Assert.Contains(name, Gmr("reduce --help")));
    }

    [Fact]
    public void The_version_is_three_numbers() => Assert.Matches(@"\A\d+\.\d+\.\d+\n\z", Gmr("--version"));
}

using System.CommandLine;
using System.CommandLine.Parsing;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The verbs and their options, and what to say when the arguments do not fit them.</summary>
internal static class Grammar
{
    public const string Mixture = "MIXTURE";
    public const string Series = "SERIES";
    public const string Samples = "SAMPLES";

    private static readonly string[] Results = [Flag.Format, Flag.Output, Flag.Plot, Flag.Report];
    private static readonly string[] Fitted = [.. Shape.Flags, Flag.Regressors, Flag.Irregular, Flag.MaxComponents, Flag.Criterion, Flag.Smoother];

    private static readonly string[] Reading =
    [
        Flag.By, Flag.Time, Flag.Columns, Flag.Delimiter, Flag.Decimal, Flag.Dates, Flag.BlankLines, Flag.RowsAsSteps, Flag.Missing,
        Flag.Encoding, Flag.Sheet,
    ];

    public static Verb[] Verbs { get; } =
    [
        new("smooth", "Estimate every step from the whole series, and find its shifts and outliers.", Series,
            [Flag.Model, .. Fitted, .. Results, .. Reading, Flag.Threads],
            ["gmr smooth sales.csv --auto --report sales.html", "gmr smooth visits.csv --log --seasonal 7 --seasonal 365.25:6",
                "gmr smooth flow.csv --model model.json --output smoothed.csv"],
            (request, outputs) => SmoothVerb.Run(request, outputs)),
        new("filter", "Estimate every step from the rows up to it, in a file or a live pipe.", Series,
            [Flag.Model, .. Fitted, Flag.Lag, Flag.SaveState, Flag.Resume, .. Results, .. Reading, Flag.Threads],
            ["gmr filter flow.csv --model model.json --format csv", "gmr filter today.csv --model model.json --resume state.json --save-state state.json"],
            (request, outputs) => FilterVerb.Run(request, outputs)),
        new("fit", "Fit a model to a series.", Series,
            [.. Fitted, .. Results, .. Reading, Flag.Threads],
            ["gmr fit sales.csv --trend 2 --seasonal 12 --output model.json"],
            (request, outputs) => FitVerb.Run(request, outputs)),
        new("forecast", "Give the distribution of the steps after a series.", Series,
            [Flag.Horizon, Flag.Model, .. Fitted, Flag.Resume, .. Results, .. Reading, Flag.Threads],
            ["gmr forecast sales.csv --auto --horizon 24 --plot forecast.svg"],
            (request, outputs) => ForecastVerb.Run(request, outputs)),
        new("draw", "Draw whole paths through a series, to ask about a peak, a total or a date.", Series,
            [Flag.Model, Flag.Paths, Flag.Seed, Flag.Horizon, Flag.MaxComponents, Flag.Criterion, Flag.Smoother, Flag.Format, Flag.Output,
                .. Reading, Flag.Threads],
            ["gmr draw flow.csv --model model.json --seed 1", "gmr draw flow.csv --model model.json --seed 1 --horizon 12 --output paths.csv"],
            (request, outputs) => DrawVerb.Run(request, outputs)),
        new("simulate", "Draw a series from a model.", null,
            [Flag.Model, Flag.Length, Flag.Seed, Flag.States, .. Results],
            ["gmr simulate --model model.json --length 500 --seed 1 --output series.csv"],
            (request, outputs) => SimulateVerb.Run(request, outputs)),
        new("reduce", "Approximate a Gaussian mixture by one with fewer components.", Mixture,
            [Flag.To, Flag.MaxCost, Flag.Criterion, Flag.Steps, Flag.Optimize, Flag.Refine, Flag.Prune, Flag.MergeWithin, .. Results, Flag.Threads],
            ["gmr reduce mixture.json --to 4", "gmr reduce mixture.json --to 1 --steps --criterion pearson",
                "gmr reduce mixture.json --to 4 --optimize --output small.json"],
            (request, outputs) => ReduceVerb.Run(request, outputs)),
        new("density", "Fit a Gaussian mixture to samples, and choose its order unless it is given.", Samples,
            [Flag.To, Flag.Weights, Flag.Kernel, .. Results, Flag.Columns, Flag.Delimiter, Flag.Decimal, Flag.Missing, Flag.Encoding, Flag.Sheet, Flag.Threads],
            ["gmr density samples.csv --plot density.svg", "gmr density samples.csv --columns height,weight --to 3 --output mixture.json"],
            (request, outputs) => DensityVerb.Run(request, outputs)),
    ];

    public static ParseResult Parse(string[] arguments)
    {
        RootCommand root = new("Gaussian mixture reduction, and filtering, smoothing and forecasting of series with shifts and outliers.");
        root.Directives.Clear();
        string? named = arguments.Length > 0 && Array.Exists(Verbs, verb => verb.Name == arguments[0]) ? arguments[0] : null;
        foreach (Verb verb in Verbs)
        {
            // Building only the verb in use shortens the start.
            if (named is null || named == verb.Name)
            {
                root.Subcommands.Add(Build(verb));
            }
        }

        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
    }

    /// <exception cref="GmrException">The arguments fit no verb.</exception>
    public static Verb VerbOf(ParseResult parsed)
    {
        Verb verb = Array.Find(Verbs, each => each.Name == parsed.CommandResult.Command.Name) ?? throw NoVerb(parsed);
        string? source = verb.Source is null ? null : parsed.GetValue<string>(verb.Source);
        bool isMistaken = source is ['-', _, ..] && !File.Exists(source);
        string? fault = isMistaken || parsed.Errors.Count > 0 ? Fault(parsed, verb, isMistaken ? source : null)
            : verb.Source is not null && source is null ? $"needs a {verb.Source} file, or - for standard input"
            : null;
        return fault is null ? verb : throw new GmrException(verb.Name, $"{fault}; see gmr {verb.Name} --help");
    }

    private static Command Build(Verb verb)
    {
        Command command = new(verb.Name, verb.Description);
        if (verb.Source is not null)
        {
            string what = verb.Source switch
            {
                Mixture => "A JSON file of weights, means and covariances",
                Samples => "A table with a row a sample and a column a coordinate (CSV, other text or .xlsx)",
                _ => "A table with a row a step (CSV, other text or .xlsx)",
            };
            command.Arguments.Add(new Argument<string>(verb.Source) { Description = $"{what}, or - for standard input.", Arity = ArgumentArity.ZeroOrOne });
        }

        foreach (string flag in verb.Flags)
        {
            command.Options.Add(Flag.Create(flag));
        }

        return command;
    }

    private static GmrException NoVerb(ParseResult parsed)
    {
        string[] names = Array.ConvertAll(Verbs, verb => verb.Name);
        string hint = parsed.UnmatchedTokens is [string word, ..] && !word.StartsWith('-')
            ? $"{Quoted.Text(word)} is not a verb (the nearest is {Spelling.Nearest(word, names)})"
            : "a verb must come first";
        return new("usage", $"{hint}; the verbs are {string.Join(", ", names)}; see gmr --help");
    }

    private static string Fault(ParseResult parsed, Verb verb, string? takenForSource)
    {
        if ((takenForSource ?? parsed.UnmatchedTokens.FirstOrDefault(token => token is ['-', _, ..])) is string typed)
        {
            string flag = typed.Split('=')[0];
            string[] owners = [.. Verbs.Where(other => other.Flags.Contains(flag)).Select(other => other.Name)];
            return owners.Contains(verb.Name) ? $"{flag} takes no value, and must follow the verb"
                : owners.Length > 0 ? $"{flag} does not apply here, only to {string.Join(", ", owners)}"
                : $"unknown option {Quoted.Text(flag)}; the nearest is {Spelling.Nearest(flag, verb.Flags)}";
        }

        return parsed.Errors[0].SymbolResult switch
        {
            OptionResult { Tokens.Count: 0 } option => $"{option.Option.Name} needs a value",
            OptionResult { IdentifierTokenCount: > 1 } option => $"{option.Option.Name} is given more than once",
            _ when parsed.UnmatchedTokens is [string extra, ..] => $"{Quoted.Text(extra)} is one argument too many",
            _ => parsed.Errors[0].Message.TrimEnd('.'),
        };
    }
}

using System.CommandLine;

namespace Gmr.Functional.Cli;

/// <summary>The options, and what help says of each. Values stay text here, and <see cref="Request"/> reads them.</summary>
internal static class Flag
{
    public const string To = "--to";
    public const string MaxCost = "--max-cost";
    public const string Criterion = "--criterion";
    public const string Steps = "--steps";
    public const string Optimize = "--optimize";
    public const string Refine = "--refine";
    public const string Prune = "--prune";
    public const string MergeWithin = "--merge-within";
    public const string Weights = "--weights";
    public const string Kernel = "--kernel";
    public const string Model = "--model";
    public const string Auto = "--auto";
    public const string Trend = "--trend";
    public const string Damped = "--damped";
    public const string Ar = "--ar";
    public const string Log = "--log";
    public const string SlopeChanges = "--slope-changes";
    public const string NoiseChanges = "--noise-changes";
    public const string Episodes = "--episodes";
    public const string Counts = "--counts";
    public const string Bounds = "--bounds";
    public const string LearntNoise = "--learnt-noise";
    public const string Turns = "--turns";
    public const string Seasonal = "--seasonal";
    public const string Noise = "--noise";
    public const string MaxComponents = "--max-components";
    public const string Smoother = "--smoother";
    public const string Regressors = "--regressors";
    public const string Irregular = "--irregular";
    public const string By = "--by";
    public const string Time = "--time";
    public const string Columns = "--columns";
    public const string Delimiter = "--delimiter";
    public const string Decimal = "--decimal";
    public const string Dates = "--dates";
    public const string BlankLines = "--blank-lines";
    public const string RowsAsSteps = "--rows-as-steps";
    public const string Missing = "--missing";
    public const string Encoding = "--encoding";
    public const string Sheet = "--sheet";
    public const string Lag = "--lag";
    public const string Horizon = "--horizon";
    public const string Length = "--length";
    public const string Paths = "--paths";
    public const string Seed = "--seed";
    public const string States = "--states";
    public const string SaveState = "--save-state";
    public const string Resume = "--resume";
    public const string Format = "--format";
    public const string Output = "--output";
    public const string Plot = "--plot";
    public const string Report = "--report";
    public const string Threads = "--threads";

    public static Option Create(string name) => name switch
    {
        To => Valued(name, "N", "Give at most N components."),
        MaxCost => Valued(name, "COST", "Merge until the next merge would cost more than this."),
        Criterion => Valued(name, "NAME", "How to choose the pair to merge: bound (default), pearson, pearson-unweighted, runnalls, "
            + "kitagawa, salmond, isd, kl, west or wasserstein."),
        Steps => Switch(name, "Give every merge: its pair, its cost and the mixture after it."),
        Optimize => Switch(name, "Minimise the KL divergence over all parameters of the result. Slower, and closer than merging alone."),
        Refine => Switch(name, "After merging, let components move between the clusters, by k-means."),
        Prune => Valued(name, "WEIGHT", "Prune and merge as a PHD filter does: first drop the components lighter than this."),
        MergeWithin => Valued(name, "DISTANCE", "Prune and merge: the squared Mahalanobis distance within which components join (default 4)."),
        Weights => Valued(name, "COLUMN", "The column that holds each sample's count or weight."),
        Kernel => Switch(name, "Give a kernel estimate, with a component for each sample unless --to reduces it."),
        Model => Valued(name, "FILE", "A model as JSON, or the JSON that gmr fit wrote.", "-m"),
        Trend => Valued(name, "1|2", "Fit a level (1, default), or a level with a slope (2)."),
        Auto => Switch(name, "Choose the scale, the trend, the seasons and the autoregression from the series, but for what is given."),
        Seasonal => new Option<string[]>(name)
        {
            HelpName = "PERIOD[:HARMONICS]",
            Description = "Fit a season of this many steps, such as 12, or of so many waves, such as 365.25:6. May be repeated.",
        },
        Damped => Switch(name, "Fit a slope that dies away."),
        Ar => Valued(name, "ORDER", "Fit an autoregression of this order."),
        Log => Switch(name, "Model the logarithm. The answers come back in the series' own units."),
        SlopeChanges => Switch(name, "Allow for rare changes of slope."),
        NoiseChanges => Switch(name, "Allow for changes in the size of the noise."),
        Episodes => Switch(name, "Allow for departures that end or fade, such as outages and campaigns."),
        Counts => Switch(name, "The values are counts."),
        Bounds => Valued(name, "LOW,HIGH", "The values lie within these. Either may be empty."),
        LearntNoise => Switch(name, "Learn the shape of noise that is skewed or has two modes."),
        Turns => Switch(name, "Also describe the trend by the few places at which a reader would cut it."),
        Noise => Valued(name, "KIND", "What the fit allows for: gaussian, shifts, outliers or both (default)."),
        MaxComponents => Valued(name, "M|auto", "Components kept at each step (default 16), or as many as each needs. More is closer and slower."),
        Smoother => Valued(name, "auto|two-filter|windows", "The method for a whole series (default: as suits the model)."),
        Regressors => Valued(name, "A,B", "These columns explain the series and are not observed."),
        Irregular => Switch(name, "Make each step as long as the time column says."),
        By => Valued(name, "COLUMN", "Take one series for each value of this column, on all cores."),
        Time => Valued(name, "NAME", "The column that labels the steps, if it is not found unaided."),
        Columns => Valued(name, "A,B", "The columns to observe (default: all but the time)."),
        Delimiter => Valued(name, "CHAR", "What separates cells: one character, tab or space."),
        Decimal => Valued(name, "point|comma", "The decimal mark, where 1,234 could be read either way."),
        Dates => Valued(name, "dmy|mdy", "The order of a date such as 01/02/2024."),
        BlankLines => Valued(name, "missing|skip", "What a blank line inside a single column means."),
        RowsAsSteps => Switch(name, "Take each row as the next step, whatever its time says."),
        Missing => Valued(name, "TEXT", "A further spelling of a missing value, such as -999."),
        Encoding => Valued(name, "NAME", "The text encoding, such as windows-1251."),
        Sheet => Valued(name, "NAME", "The sheet of a workbook."),
        Lag => Valued(name, "L", "Estimate each step from the rows up to L after it."),
        Horizon => Valued(name, "K", "How many steps to look ahead."),
        Length => Valued(name, "N", "How many steps to draw."),
        Paths => Valued(name, "N", "How many paths to draw (default 1000)."),
        Seed => Valued(name, "S", "A whole number. The same seed gives the same series."),
        States => Switch(name, "Add the true state and the noise components drawn to the table."),
        SaveState => Valued(name, "FILE", "Save the filter's state after the last row."),
        Resume => Valued(name, "FILE", "Go on from a saved state; the series holds only the new rows."),
        Format => Valued(name, "text|csv|json", "The form of the result (default: text, or as --output ends in .csv or .json).", "-f"),
        Output => Valued(name, "FILE", "Write the result here instead of to standard output.", "-o"),
        Plot => Valued(name, "FILE.svg", "Also draw the result."),
        Report => Valued(name, "FILE.html", "Also write one page of figures and tables that needs no network."),
        Threads => Valued(name, "N", "The most threads to use (default: all cores). The result is the same for any number."),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    private static Option<string> Valued(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    private static Option<bool> Switch(string name, string description) => new(name) { Arity = ArgumentArity.Zero, Description = description };
}

using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The options that the verbs on a series share, as the library's own values.</summary>
internal static class SeriesRequest
{
    /// <summary>In the order of <see cref="SmoothingMethod"/>.</summary>
    private static readonly string[] Smoothers = ["auto", "two-filter", "windows"];

    public static FilterOptions FilterOptions(this Request request, IProgress<double>? progress = null)
    {
        FilterOptions kept = request.Text(Flag.MaxComponents) switch
        {
            null when !request.Has(Flag.Auto) => Functional.FilterOptions.Default,
            null or "auto" => Functional.FilterOptions.Auto,
            _ => new() { MaxComponents = request.Whole(Flag.MaxComponents, 1, Limits.KeptComponents)!.Value },
        };
        string smoother = request.Choice(Flag.Smoother, Smoothers) ?? Smoothers[0];
        SmoothingMethod method = (SmoothingMethod)Array.IndexOf(Smoothers, smoother);
        return kept with { Criterion = request.Criterion, Smoother = method, Run = request.Run(progress) };
    }

    public static string NameOf(SmoothingMethod method) => Smoothers[(int)method];

    /// <summary>The model or the fit in the file named, or null if a structure is to be fitted.</summary>
    public static SavedFit? Saved(this Request request)
    {
        request.Exclude(Flag.Model, "which leaves nothing to fit", Shape.Flags);
        SavedFit? saved = request.Text(Flag.Model) is string path ? ModelFile.FitFrom(request.ReadJson(path)) : null;
        if (saved is { Outline: null or { Regressors.Count: 0 } })
        {
            request.Exclude(Flag.Model, "whose file has no regressors", Flag.Regressors);
        }

        if (saved is { Model.Rates: null, Outline: null or { IsIrregular: false } })
        {
            request.Exclude(Flag.Model, "whose steps are all of one length", Flag.Irregular);
        }

        return saved;
    }

    /// <summary>The series is read as the file's model or structure needs it.</summary>
    public static SeriesOptions For(this SeriesOptions options, SavedFit? saved) => saved?.Outline is Outline outline
        ? options with
        {
            Irregular = outline.IsIrregular,
            Regressors = outline.Regressors.Count > 0 ? outline.Regressors : null,
            Seasons = Shape.Calendar(outline, isAuto: false),
        }
        : options.For(saved?.Model);

    /// <summary>The series' file, to be disposed, or null for standard input.</summary>
    public static FileStream? OpenSeries(this Request request) => request.Source == "-" ? null : FileFault.OpenRead(request.Source!);

    /// <summary>The whole series: the file's, or under <c>--by</c> the one that this request is for.</summary>
    public static Series ReadSeries(this Request request, SeriesOptions options)
    {
        if (request.Member is Member member)
        {
            return member.Read(options);
        }

        using FileStream? file = request.OpenSeries();
        return SeriesFile.ReadForCommand(file ?? request.Terminal.Input, request.SourceName, options);
    }

    public static SeriesOptions SeriesOptions(this Request request) => new()
    {
        Time = request.Text(Flag.Time),
        Columns = request.Text(Flag.Columns)?.Split(',', StringSplitOptions.TrimEntries),
        Delimiter = request.Text(Flag.Delimiter) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [char only] => only,
            string other => throw new GmrException(Flag.Delimiter, $"must be one character, tab or space, not {Quoted.Text(other)}"),
        },
        DecimalMark = request.Choice(Flag.Decimal, "point", "comma", ".", ",") switch { null => null, "point" or "." => '.', _ => ',' },
        DayFirst = request.Choice(Flag.Dates, "dmy", "mdy")?.Equals("dmy", StringComparison.Ordinal),
        BlankLinesAreMissing = request.Choice(Flag.BlankLines, "missing", "skip")?.Equals("missing", StringComparison.Ordinal),
        RowsAsSteps = request.Has(Flag.RowsAsSteps),
        Missing = request.Text(Flag.Missing),
        Encoding = request.Text(Flag.Encoding),
        Sheet = request.Text(Flag.Sheet),
        Irregular = request.Has(Flag.Irregular),
        Regressors = request.Text(Flag.Regressors)?.Split(',', StringSplitOptions.TrimEntries),
    };
}

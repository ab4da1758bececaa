using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The options that the verbs on a series share, as the library's own values.</summary>
internal static class SeriesRequest
{
    public static FilterOptions FilterOptions(this Request request, IProgress<double>? progress = null)
    {
        FilterOptions kept = request.Text(Flag.MaxComponents) switch
        {
            null => Functional.FilterOptions.Default,
            "auto" => Functional.FilterOptions.Auto,
            _ => new() { MaxComponents = request.Whole(Flag.MaxComponents, 1, Limits.KeptComponents)!.Value },
        };
        return kept with { Criterion = request.Criterion, Run = request.Run(progress) };
    }

    /// <summary>The model in the file named, or null if a structure is to be fitted.</summary>
    public static StateSpaceModel? Model(this Request request)
    {
        request.Exclude(Flag.Model, "which leaves nothing to fit", Flag.Trend, Flag.Seasonal, Flag.Noise);
        return request.Text(Flag.Model) is string path ? ModelFile.From(request.ReadJson(path)) : null;
    }

    public static Shape Shape(this Request request)
    {
        string noise = request.Choice(Flag.Noise, "gaussian", "shifts", "outliers", "both") ?? "both";
        return new(request.Choice(Flag.Trend, "1", "2") == "2", request.Whole(Flag.Seasonal, 2, Limits.SeasonalPeriod), noise is "shifts" or "both", noise is "outliers" or "both");
    }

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
        DecimalMark = request.Choice(Flag.Decimal, "point", "comma", ".", ",") is string mark ? mark is "point" or "." ? '.' : ',' : null,
        DayFirst = request.Choice(Flag.Dates, "dmy", "mdy") is string order ? order == "dmy" : null,
        BlankLinesAreMissing = request.Choice(Flag.BlankLines, "missing", "skip") is string meaning ? meaning == "missing" : null,
        RowsAsSteps = request.Has(Flag.RowsAsSteps),
        Missing = request.Text(Flag.Missing),
        Encoding = request.Text(Flag.Encoding),
        Sheet = request.Text(Flag.Sheet),
        Irregular = request.Has(Flag.Irregular),
        Regressors = request.Text(Flag.Regressors)?.Split(',', StringSplitOptions.TrimEntries),
    };
}

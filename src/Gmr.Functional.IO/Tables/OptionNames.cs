using System.Text.RegularExpressions;

namespace Gmr.Functional.IO;

/// <summary>
/// The reader's messages say which of the command's flags would settle a doubt. For a caller in code they are reworded here,
/// on their way out, to name the <see cref="SeriesOptions"/> instead.
/// </summary>
internal static partial class OptionNames
{
    public static Series Read(Func<Series> read)
    {
        Series series = InCode(read);
        return series with { Notices = [.. series.Notices.Select(InCode)] };
    }

    public static T InCode<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (GmrException fault)
        {
            throw new GmrException(InCode(fault.Place), InCode(fault.Cause));
        }
    }

    private static string InCode(string message) => Mention().Replace(message, Reword);

    private static string Reword(Match mention)
    {
        string flag = mention.Groups["flag"].Value;
        string value = mention.Groups["value"].Value;
        string? setting = (flag, value) switch
        {
            ("time", " none") => "Time = \"none\"",
            ("dates", " dmy") => "DayFirst = true",
            ("dates", " mdy") => "DayFirst = false",
            ("blank-lines", " missing") => "BlankLinesAreMissing = true",
            ("blank-lines", " skip") => "BlankLinesAreMissing = false",
            ("decimal", " ." or " ,") => $"DecimalMark = '{value[1]}'",
            ("delimiter", " space") => "Delimiter = ' '",
            ("delimiter", " ," or " ';'") => $"Delimiter = '{value.Trim(' ', '\'')}'",
            _ => Property(flag) is string property ? property + value : null,
        };
        if (flag == "by")
        {
            return "SeriesFile.Each by" + value;
        }

        return setting is null ? mention.Value : $"{nameof(SeriesOptions)}.{setting}";
    }

    private static string? Property(string flag) => flag switch
    {
        "time" => nameof(SeriesOptions.Time),
        "columns" => nameof(SeriesOptions.Columns),
        "delimiter" => nameof(SeriesOptions.Delimiter),
        "decimal" => nameof(SeriesOptions.DecimalMark),
        "dates" => nameof(SeriesOptions.DayFirst),
        "blank-lines" => nameof(SeriesOptions.BlankLinesAreMissing),
        "rows-as-steps" => nameof(SeriesOptions.RowsAsSteps),
        "missing" => nameof(SeriesOptions.Missing),
        "encoding" => nameof(SeriesOptions.Encoding),
        "sheet" => nameof(SeriesOptions.Sheet),
        "irregular" => nameof(SeriesOptions.Irregular),
        "regressors" => nameof(SeriesOptions.Regressors),
        _ => null,
    };

    /// <summary>A flag with any value that belongs to it. The user's own text, in quotes, is matched only to be passed over.</summary>
    [GeneratedRegex("""
        "[^"]*"|(?<![^ ])--(?<flag>[a-z-]+)(?<value> (?:none|dmy|mdy|missing|skip|space|';'|[.,])(?![^ ;,]))?
        """)]
    private static partial Regex Mention();
}

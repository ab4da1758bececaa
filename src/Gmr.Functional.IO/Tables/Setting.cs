namespace Gmr.Functional.IO;

/// <summary>One of the <see cref="SeriesOptions"/>, as the command and as a caller in code would give it.</summary>
internal sealed record Setting(string Flag, string InCode)
{
    public static readonly Setting Time = Of("time", nameof(Time));
    public static readonly Setting NoTime = Time.Is("none", "\"none\"");
    public static readonly Setting Columns = Of("columns", nameof(Columns));
    public static readonly Setting Regressors = Of("regressors", nameof(Regressors));
    public static readonly Setting DecimalMark = Of("decimal", nameof(DecimalMark));
    public static readonly Setting RowsAsSteps = Of("rows-as-steps", nameof(RowsAsSteps));
    public static readonly Setting Irregular = Of("irregular", nameof(Irregular));
    public static readonly Setting Missing = Of("missing", nameof(Missing));
    public static readonly Setting Encoding = Of("encoding", nameof(Encoding));
    public static readonly Setting Sheet = Of("sheet", nameof(Sheet));
    public static readonly Setting By = new("--by", "SeriesFile.Each by");

    public static Setting Decimal(char mark) => DecimalMark.Is($"{mark}", $"'{mark}'");

    public static Setting Delimiter(char mark) =>
        Of("delimiter", nameof(Delimiter)).Is(mark switch { ' ' => "space", ';' => "';'", _ => $"{mark}" }, $"'{mark}'");

    public static Setting DayFirst(bool isSo) => Of("dates", nameof(DayFirst)).Is(isSo ? "dmy" : "mdy", isSo ? "true" : "false");

    public static Setting BlankLinesAreMissing(bool isSo) =>
        Of("blank-lines", nameof(BlankLinesAreMissing)).Is(isSo ? "missing" : "skip", isSo ? "true" : "false");

    private static Setting Of(string flag, string property) => new($"--{flag}", $"{nameof(SeriesOptions)}.{property}");

    private Setting Is(string word, string value) => new($"{Flag} {word}", $"{InCode} = {value}");
}

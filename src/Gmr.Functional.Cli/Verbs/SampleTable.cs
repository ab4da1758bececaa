using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>A table with a row for each sample, less the rows that have a value missing.</summary>
/// <param name="Columns">The names of the coordinates.</param>
/// <param name="Points">The samples.</param>
/// <param name="Weights">One for each: 1 unless a column gives them.</param>
internal sealed record SampleTable(string[] Columns, ImmutableVector[] Points, double[] Weights)
{
    public static SampleTable Read(Request request)
    {
        // No column is a time, whatever its name, and the order of the rows is of no account.
        SeriesOptions options = request.SeriesOptions() with { Time = "none", RowsAsSteps = true, BlankLinesAreMissing = false };
        string? weighed = request.Text(Flag.Weights)?.Trim();
        if (weighed is not null && options.Columns is not null && !options.Columns.Contains(weighed, StringComparer.OrdinalIgnoreCase))
        {
            options = options with { Columns = [.. options.Columns, weighed] };
        }

        Series table = request.ReadSeries(options);
        foreach (string notice in table.Notices)
        {
            request.Terminal.Say(notice);
        }

        int weightColumn = weighed is null ? -1 : WeightColumn(request, table, weighed, options.Columns);
        ImmutableVector[] rows = [.. table.Observations.Where(row => !row.Any(double.IsNaN))];
        if (rows.Length < table.Observations.Count)
        {
            string incomplete = Words.Count(table.Observations.Count - rows.Length, "row");
            request.Terminal.Say($"{request.SourceName}: left out {incomplete} with a missing value");
        }

        if (weightColumn >= 0 && table.Rows.FirstOrDefault(row => row.Observation[weightColumn] < 0) is { Observation: not null } bad)
        {
            string weight = Words.Number(bad.Observation[weightColumn]);
            throw new GmrException($"{request.SourceName}, line {bad.Line}", $"the weight is {weight}, and must be zero or more");
        }

        T[] Others<T>(IEnumerable<T> cells) => [.. cells.Where((_, column) => column != weightColumn)];
        return new(
            Others(table.Columns),
            weightColumn < 0 ? rows : Array.ConvertAll(rows, row => ImmutableVector.Create(Others(row))),
            Array.ConvertAll(rows, row => weightColumn < 0 ? 1 : row[weightColumn]));
    }

    /// <summary>Its place among the columns read: as it was asked for, or else by its name or its number from 1.</summary>
    private static int WeightColumn(Request request, Series table, string wanted, IReadOnlyList<string>? asked)
    {
        int column = (asked ?? table.Columns).ToList().FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (column < 0 && int.TryParse(wanted, out int number) && number >= 1 && number <= table.Columns.Count)
        {
            column = number - 1;
        }

        if (column < 0)
        {
            string names = string.Join(", ", table.Columns.Take(20).Select(Quoted.Text));
            throw new GmrException(
                request.SourceName, $"has no column of numbers {Quoted.Text(wanted)} for {Flag.Weights}; it has {names}");
        }

        return table.Columns.Count > 1 ? column : throw new GmrException(request.SourceName, "has no column of samples beside the weights");
    }
}

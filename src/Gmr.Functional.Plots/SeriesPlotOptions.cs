namespace Gmr.Functional.Plots;

/// <summary>What a figure over time shows beside the estimates.</summary>
public sealed record SeriesPlotOptions : PlotOptions
{
    /// <summary>The steps' times as text, and after them the forecast's. Without them the steps count from 1.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>The steps' dates, by which the ticks fall on whole years, months or days.</summary>
    public IReadOnlyList<DateTime>? Dates { get; init; }

    /// <summary>The names of the observed columns.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Shows this coordinate of the state, rather than the observations and their signal Hx + d.</summary>
    public int? Coordinate { get; init; }

    /// <summary>Steps to show after the last.</summary>
    public IReadOnlyList<ForecastStep>? Forecast { get; init; }

    /// <summary>The structure that made the steps, for their events and their scale. An analysis has its own.</summary>
    public Structure? Structure { get; init; }

    internal string Label(int index) =>
        Labels is null ? $"{index + 1}" : index < Labels.Count ? Labels[index] : $"+{index + 1 - Labels.Count}";

    internal string ColumnName(int column, int count) =>
        (count == 1 ? YLabel : null) ?? Columns?.ElementAtOrDefault(column) ?? (count == 1 ? "value" : $"y{column + 1}");
}

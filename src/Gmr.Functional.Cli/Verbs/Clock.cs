using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Gives a continuous model the times of a table's rows. Any other model passes through unchanged.</summary>
internal static class Clock
{
    /// <summary>The rows are then steps at any spacing, and a time that runs backwards is refused rather than sorted.</summary>
    public static SeriesOptions For(this SeriesOptions options, StateSpaceModel? model) =>
        model?.Rates is null ? options : options with { Irregular = true, RefusesDisorder = true };

    /// <summary>The model with the times of a series' steps, and of as many more as are to be forecast.</summary>
    public static StateSpaceModel? Timed(StateSpaceModel? model, Series series, long stepsBefore, int horizon)
    {
        if (model?.Rates is null)
        {
            return model;
        }

        double unit = series.TimeUnit is null ? 1 : UnitsInADay(model.DateUnit);
        double[] ahead = [.. series.NextTimes(horizon).Select(time => time * unit)];
        double[] times = [.. series.Rows.Select(row => TimeOf(row, model))];
        IEnumerable<double> unspaced = Enumerable.Range(1, horizon).Select(count => times[^1] + count);
        return model.WithTimes([.. times, .. ahead.Length == 0 ? unspaced : ahead], stepsBefore);
    }

    public static double TimeOf(SeriesRow row, StateSpaceModel model) => row.Time.Date == default
        ? row.Time.Number
        : (row.Time.Date - DateTimeOffset.UnixEpoch).Ticks / (TimeSpan.TicksPerDay / UnitsInADay(model.DateUnit));

    private static double UnitsInADay(DateUnit unit) => unit switch
    {
        DateUnit.Hour => TimeSpan.HoursPerDay,
        DateUnit.Minute => TimeSpan.MinutesPerDay,
        DateUnit.Second => TimeSpan.SecondsPerDay,
        _ => 1,
    };
}

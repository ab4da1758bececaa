using System.Globalization;

namespace Gmr.Functional.IO.Tests.Tables;

public class CalendarTests
{
    private static readonly DateTime Monday = new(2024, 1, 1);

    [Theory]
    [InlineData("2020-01 2020-02", new[] { 12.0 })]
    [InlineData("2020Q1 2020Q2", new[] { 4.0 })]
    [InlineData("FY20-Q1 FY20-Q2", new[] { 4.0 })]
    [InlineData("2020 2020.25 2020.5", new[] { 4.0 })]
    [InlineData("2020-01-04 2020-01-11", new[] { 52.18 })]
    [InlineData("2020-01-04 2020-01-05", new[] { 7, 365.25 })]
    [InlineData("2020-01-02 2020-01-03 2020-01-06", new[] { 5, 260.89 })]
    [InlineData("2020-01-04T01:00 2020-01-04T02:00", new[] { 24.0, 168 })]
    [InlineData("2020 2021", new double[0])]
    [InlineData("2020-01-01 2021-01-01", new double[0])]
    public void The_dates_suggest_seasons(string times, double[] periods) =>
        Assert.Equal(periods, Read(times.Split(' '), []).Periods.Select(period => Math.Round(period, 2)));

    /// <summary>Four weeks from a Monday. The days are numbered from 1 for Monday.</summary>
    [Theory]
    [InlineData("123456", 6, 24, 6, "2024-01-29")]
    [InlineData("123456", 7, 27, 7, "2024-01-28")]
    [InlineData("123456", null, 27, null, "2024-01-28")]
    [InlineData("12347", 5, 20, 5, "2024-01-29")]
    [InlineData("12345", 5, 20, 5, "2024-01-29")]
    [InlineData("12345", 7, 20, 5, "2024-01-29")]
    [InlineData("12345", 14, 20, 10, "2024-01-29")]
    [InlineData("12345", 21, 20, 21, "2024-01-29")]
    [InlineData("1234", 4, 16, 4, "2024-01-29")]
    [InlineData("1234", 5, 19, 5, "2024-01-26")]
    [InlineData("135", 3, 12, 3, "2024-01-29")]
    [InlineData("135", 7, 12, 3, "2024-01-29")]
    public void Closed_days_are_no_steps_unless_the_period_counts_them(string open, int? period, int steps, int? inSteps, string next)
    {
        var series = Read(Days(28, open).Select(day => Label(day, "yyyy-MM-dd")), period is null ? null : [period.Value]);
        Assert.Equal((steps, next), (series.Labels.Count, series.NextLabels(1)[0]));
        Assert.Equal(inSteps, period is null ? null : (int)series.InSteps(period.Value));
    }

    [Fact]
    public void A_holiday_is_a_missing_step_and_a_year_is_counted_in_open_days()
    {
        var series = Read(Days(56, "123456").Where(day => day != Monday.AddDays(9)).Select(day => Label(day, "yyyy-MM-dd")), [6, 365.25]);
        Assert.Equal((48, "2024-01-10"), (series.Labels.Count, series.Labels.Where((_, step) => double.IsNaN(series.Values[step])).Single()));
        Assert.Equal(365.25 * 6 / 7, series.InSteps(365.25), 1e-9);
    }

    [Fact]
    public void A_day_that_is_seldom_open_is_a_step_and_the_period_grows_to_hold_it()
    {
        var series = Read(Days(56, "123456").Append(Monday.AddDays(20)).Order().Select(day => Label(day, "yyyy-MM-dd")), [6]);
        Assert.Equal((55, 7.0), (series.Labels.Count, series.InSteps(6)));
    }

    [Theory]
    [InlineData("1234567", 4, 56, "2024-01-15 08:00")]
    [InlineData("1234567", 24, (13 * 24) + 7, "2024-01-14 15:00")]
    [InlineData("12345", 4, 40, "2024-01-15 08:00")]
    [InlineData("12345", 20, 40, "2024-01-15 08:00")]
    public void Closed_hours_are_no_steps_unless_the_period_counts_them(string open, int period, int steps, string next)
    {
        var times = Days(14, open).SelectMany(day => new[] { 8, 9, 13, 14 }.Select(hour => Label(day.AddHours(hour), "yyyy-MM-dd HH:mm")));
        var series = Read(times, [period]);
        Assert.Equal((steps, next), (series.Labels.Count, series.NextLabels(1)[0]));
        Assert.Equal([4.0, 4 * open.Length], Read(times, []).Periods);
    }

    /// <summary>Berlin's clocks went forward at 01:00 UTC on 31 March 2024, and back at that hour on 27 October.</summary>
    [Theory]
    [InlineData("2024-03-31", 60, "zzz")]
    [InlineData("2024-03-31", 60, "")]
    [InlineData("2024-10-27", 60, "zzz")]
    [InlineData("2024-10-27", 60, "")]
    [InlineData("2024-10-27", 15, "zzz")]
    [InlineData("2024-10-27", 15, "")]
    public void A_daily_season_keeps_to_the_clock(string day, int minutes, string offset)
    {
        var change = DateTimeOffset.Parse($"{day}T01:00Z", CultureInfo.InvariantCulture);
        var perDay = 1440 / minutes;
        var labels = Enumerable.Range(-perDay, 2 * perDay).Select(step => change.AddMinutes(step * minutes))
            .Select(time => time.ToOffset(TimeSpan.FromHours(time < change == (change.Month == 3) ? 1 : 2)))
            .Select(time => time.ToString($"yyyy-MM-dd HH:mm{offset}", CultureInfo.InvariantCulture)).ToArray();
        var dates = Read(labels, [perDay]).Dates!;
        Assert.Equal(dates.Select((_, step) => dates[0].AddMinutes(step * minutes)), dates);

        var plain = Read(labels, null);
        Assert.Equal(labels, plain.Labels.Where((_, step) => !double.IsNaN(plain.Values[step])));
    }

    [Fact]
    public void An_hour_repeated_on_another_night_is_refused() =>
        Assert.Contains("is repeated", Assert.Throws<GmrException>(() => Read(["2024-10-20 01:00", "2024-10-20 02:00", "2024-10-20 02:00"], [24])).Cause);

    private static IEnumerable<DateTime> Days(int count, string open) =>
        Enumerable.Range(0, count).Where(day => open.Contains($"{(day % 7) + 1}")).Select(day => Monday.AddDays(day));

    private static string Label(DateTime time, string format) => time.ToString(format, CultureInfo.InvariantCulture);

    private static Series Read(IEnumerable<string> labels, double[]? seasons) =>
        SeriesFile.Parse(string.Join('\n', labels.Select(label => $"{label},7").Prepend("time,y")), new() { Seasons = seasons });
}

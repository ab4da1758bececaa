namespace Gmr.Functional.IO.Tests.Tables;

public class TimeTests
{
    /// <summary>The first label is left out of the file in the middle, and the last is the one that comes next.</summary>
    [Theory]
    [InlineData("1871 1872 1873 1874 1875 1876")]
    [InlineData("10 20 30 40 50 60")]
    [InlineData("0.25 0.5 0.75 1 1.25 1.5")]
    [InlineData("2024-02-27 2024-02-28 2024-02-29 2024-03-01 2024-03-02 2024-03-03")]
    [InlineData("2024-03-07 2024-03-08 2024-03-11 2024-03-12 2024-03-13 2024-03-14")]
    [InlineData("2023-11-30 2023-12-31 2024-01-31 2024-02-29 2024-03-31 2024-04-30")]
    [InlineData("2023-10 2023-11 2023-12 2024-01 2024-02 2024-03")]
    [InlineData("202310 202311 202312 202401 202402 202403")]
    [InlineData("Oct-23 Nov-23 Dec-23 Jan-24 Feb-24 Mar-24")]
    [InlineData("2023Q2 2023Q3 2023Q4 2024Q1 2024Q2 2024Q3")]
    [InlineData("2020-W51 2020-W52 2020-W53 2021-W01 2021-W02 2021-W03")]
    [InlineData("202350 202351 202352 202401 202402 202403")]
    [InlineData("2024-01-01T00:00:00.100 2024-01-01T00:00:00.200 2024-01-01T00:00:00.300 2024-01-01T00:00:00.400 2024-01-01T00:00:00.500 2024-01-01T00:00:00.600")]
    [InlineData("27/02/2024 28/02/2024 29/02/2024 01/03/2024 02/03/2024 03/03/2024")]
    [InlineData("02/27/2024 02/28/2024 02/29/2024 03/01/2024 03/02/2024 03/03/2024")]
    [InlineData("10/01/2023 11/01/2023 12/01/2023 01/01/2024 02/01/2024 03/01/2024")]
    [InlineData("01.10.2023 01.11.2023 01.12.2023 01.01.2024 01.02.2024 01.03.2024")]
    [InlineData("2024-01-01T21:00 2024-01-01T22:00 2024-01-01T23:00 2024-01-02T00:00 2024-01-02T01:00 2024-01-02T02:00")]
    public void A_skipped_time_becomes_a_missing_step_in_the_style_of_the_file(string times)
    {
        var labels = times.Split(' ');
        var rows = labels[..5].Select((label, index) => $"{label},{index}").Where((_, index) => index != 3).ToArray();
        foreach (var ordered in new[] { rows, [.. Enumerable.Reverse(rows)] })
        {
            var series = SeriesFile.Parse(string.Join('\n', ordered.Prepend("time,y")));
            Assert.Equal(labels, series.Labels.Concat(series.NextLabels(1)));
            Assert.Equal([0, 1, 2, double.NaN, 4], series.Values);
            Assert.Contains(series.Notices, notice => notice.Contains("1 skipped"));
            Assert.Equal(ordered != rows, series.Notices.Any(notice => notice.Contains("newest first")));
        }
    }

    [Theory]
    [InlineData("Year,Month,y\n2023,12,5\n2024,1,6\n")]
    [InlineData("year,week,y\n2023,52,5\n2024,1,6\n")]
    [InlineData("year,month,day,hour,y\n2023,12,31,23,5\n2024,1,1,0,6\n")]
    [InlineData("time,y\n2023-12-31 23:00:00+00,5\n2024-01-01 00:00:00+00,6\n")]
    [InlineData("month,y\nDec '23,5\nJan '24,6\n")]
    [InlineData("flow,LAST UPDATE,TIME_PERIOD,y\nA(1.0),15/03/24 11:00:00,2023-12,5\nA(1.0),15/03/24 11:00:00,2024-01,6\n")]
    public void The_time_is_found_in_one_column_or_several(string text)
    {
        var series = SeriesFile.Parse(text);
        Assert.Equal(new(2024, 1, 1), series.Dates![1]);
        Assert.Equal([5.0, 6], series.Values);
    }

    [Fact]
    public void A_change_to_summer_time_is_no_gap() =>
        Assert.Equal([1.0, 2, 3], SeriesFile.Parse("time,y\n2024-03-31T01:00:00+01:00,1\n2024-03-31T03:00:00+02:00,2\n2024-03-31T04:00:00+02:00,3\n").Values);

    [Theory]
    [InlineData("1 2 2 3", "line 4: the time \"2\" is repeated")]
    [InlineData("1 2 3 5 4 6", "line 6: the time \"4\" is out of order")]
    [InlineData("1 2 3 4.5 5.5", "line 5: the spacing is uneven")]
    [InlineData("1871 1872 1873 187400", "too long to fill")]
    [InlineData("2024-01-01 2024-01-02 2024-01-03 2024-13-04", "line 5: \"2024-13-04\" is not a time")]
    public void Irregular_times_are_refused_with_the_option_that_admits_them(string times, string message)
    {
        var text = string.Join('\n', times.Split(' ').Select(label => $"{label},7").Prepend("time,y"));
        var refusal = Assert.Throws<GmrException>(() => SeriesFile.Parse(text)).Message;
        Assert.Contains(message, refusal);
        Assert.Contains("--rows-as-steps", refusal);
        Assert.Equal(times.Split(' '), SeriesFile.Parse(text, new() { RowsAsSteps = true }).Labels);
    }

    [Fact]
    public void The_order_of_day_and_month_can_be_given()
    {
        const string Text = "date,y\n01/02/2024,1\n01/03/2024,2\n01/04/2024,3\n";
        Assert.Equal(new(2024, 4, 1), SeriesFile.Parse(Text, new() { DayFirst = true }).Dates![2]);
        Assert.Equal(new(2024, 1, 4), SeriesFile.Parse(Text, new() { DayFirst = false }).Dates![2]);
        Assert.Equal(new(2024, 3, 1), SeriesFile.Parse("date,y\n1/1/2024,1\n2/1/2024,2\n3/1/2024,3\n").Dates![2]);
        Assert.Contains("--dates", Assert.Single(SeriesFile.Parse(Text).Notices));
    }
}

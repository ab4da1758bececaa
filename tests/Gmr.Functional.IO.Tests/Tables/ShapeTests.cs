namespace Gmr.Functional.IO.Tests.Tables;

/// <summary>Tables that are not one row for each step with one row of names above.</summary>
public class ShapeTests
{
    private const string Months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";
    private const string TwoYears = "2015,1,2,3,4,5,6,7,8,9,10,11,12\n2016,13,14,,,,,,,,,,\n";

    private static readonly SeriesOptions One = new() { Dimension = 1 };

    [Theory]
    [InlineData($"Year,{Months}\n{TwoYears}", "2015-01", "2016-02")]
    [InlineData($"Rainfall\n,{Months}\n{TwoYears}", "2015-01", "2016-02")]
    [InlineData($"Year,1,2,3,4,5,6,7,8,9,10,11,12\n{TwoYears}", "2015-01", "2016-02")]
    [InlineData($"Jahr,Jan,Feb,Mrz,Apr,Mai,Jun,Jul,Aug,Sep,Okt,Nov,Dez\n{TwoYears}", "2015-01", "2016-02")]
    [InlineData($"Year,Jul,Aug,Sep,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun\n{TwoYears}", "2015-07", "2016-08")]
    [InlineData($"Station,Year,{Months},Annual\n7,2016,13,14,***,,,,,,,,,,\n7,2015,1,2,3,4,5,6,7,8,9,10,11,12,78\n", "2015-01", "2016-02")]
    [InlineData("Year,Q1,Q2,Q3,Q4\n2015,1,2,3,4\n2016,5,6,7,8\n2017,9,10,11,12\n2018,13,14,,\nTotal,28,32,21,24\n", "2015-Q1", "2018-Q2")]
    [InlineData("Quarter,2015,2016,2017,2018\nQ1,1,5,9,13\nQ2,2,6,10,14\nQ3,3,7,11,\nQ4,4,8,12,\n", "2015-Q1", "2018-Q2")]
    [InlineData(",2015,2016\nJan,1,13\nFeb,2,14\nMar,3,\nApr,4,\nMay,5,\nJun,6,\nJul,7,\nAug,8,\nSep,9,\nOct,10,\nNov,11,\nDec,12,\n", "2015-01", "2016-02")]
    [InlineData("Day,00:00,06:00,12:00,18:00\n2024-01-01,1,2,3,4\n2024-01-02,5,6,7,8\n2024-01-03,9,10,11,12\n2024-01-04,13,14,,\n", "2024-01-01 00:00", "2024-01-04 06:00")]
    [InlineData("1,2,3,4,5,6,7,8,9,10,11,12,13,14\n", "1", "14")]
    [InlineData($"{Months}\n{TwoYears}", "2015-01", "2016-02")]
    [InlineData(TwoYears, "2015-01", "2016-02")]
    [InlineData("id,d1,d2,d3,d4,d5,d6,d7,d8,d9,d10,d11,d12,d13,d14\nx,1,2,3,4,5,6,7,8,9,10,11,12,13,14\n", "1", "14")]
    public void Rows_or_columns_of_several_steps_are_read_in_turn(string text, string first, string last)
    {
        var series = SeriesFile.Parse(text, One);
        Assert.Equal(Enumerable.Range(1, 14).Select(value => (double)value), series.Values);
        Assert.Equal((first, last), (series.Labels[0], series.Labels[^1]));
    }

    [Fact]
    public void Columns_that_are_wanted_as_they_stand_are_not_unfolded()
    {
        const string Text = $"Year,{Months}\n{TwoYears}";
        Assert.Equal(12, SeriesFile.Parse(Text).Columns.Count);
        Assert.Equal(12, SeriesFile.Parse(Text, new() { Dimension = 12 }).Columns.Count);
        Assert.Equal([2.0, 14], SeriesFile.Parse(Text, One with { Columns = ["Feb"] }).Values);
        Assert.Equal(["2021", "2022", "2023"], SeriesFile.Parse("day,2021,2022,2023\n1,5,6,7\n2,8,9,10\n").Columns);
        Assert.Equal(["2021", "2022", "2023"], SeriesFile.Parse("site,2021,2022,2023\na,5,6,7\nb,8,9,10\n", new() { Dimension = 3 }).Columns);
    }

    [Fact]
    public void Each_row_of_a_table_across_is_a_column_to_choose()
    {
        var series = SeriesFile.Parse("land,2020-01,2020-02,2020-03\nA,1,2,3\nB,4,5,6\n", One with { Columns = ["B"] });
        Assert.Equal([4.0, 5, 6], series.Values);
        Assert.Equal("2020-03", series.Labels[^1]);
    }

    [Theory]
    [InlineData("Price,Close,Close,Volume\nTicker,A,B,A\nDate,,,\n", "Close B")]
    [InlineData("Price,Open,Close,Volume\nTicker,A,A,A\nDate,,,\n", "Close")]
    [InlineData("Price,Open,Close,Volume\nTicker,A,A,A\n", "Close")]
    [InlineData("Date,Sales,,Cost\n,North,South,North\n", "South")]
    [InlineData(",North,,South\nDate,Sales,Cost,Cost\n", "north_cost")]
    public void A_column_is_named_by_any_row_of_the_header(string header, string column) =>
        Assert.Equal([2.0, 5], SeriesFile.Parse($"{header}2024-01,1,2,3\n2024-02,4,5,6\n", new() { Columns = [column] }).Values);

    [Fact]
    public void A_column_named_index_is_the_time_or_the_values_as_the_others_leave()
    {
        Assert.Equal(["0", "1", "2"], SeriesFile.Parse("index,y\n0,5\n1,3\n2,4\n").Labels);
        Assert.Equal([100.0, 103, 101], SeriesFile.Parse("index,year\n100,2001\n103,2002\n101,2003\n").Values);
        Assert.Equal([5.0, 3, 4], SeriesFile.Parse("no,y\n1,5\n2,3\n3,4\n", One).Values);
    }

    [Fact]
    public void Regressors_come_beside_the_values_to_the_last_row()
    {
        var series = SeriesFile.Parse("day,price,y,holiday\n1,2.5,7,no\n3,3,8,TRUE\n4,4,,0\n", new() { Regressors = ["holiday", "price"] });
        Assert.Equal([7, double.NaN, 8, double.NaN], series.Values);
        Assert.Equal(["holiday", "price"], series.RegressorColumns);
        Assert.Equal<ImmutableVector>([[0, 2.5], [double.NaN, double.NaN], [1, 3], [0, 4]], series.Regressors);
    }
}

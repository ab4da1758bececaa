namespace Gmr.Functional.IO.Tests.Tables;

public sealed class ManySeriesTests : IDisposable
{
    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData("id,year,y\nB,2001,1\nB,2002,2\nB,2003,3\nA,2001,4\nA,2002,5\nA,2003,6\n")]
    [InlineData("year,y,id\n2003,3,B\n2001,4,A\n2002,2,B\n2003,6,A\n2002,5,A\n2001,1,B\n")]
    [InlineData("id,y\nB,1\nA,4\nB,2\nA,5\nB,3\nA,6\n")]
    [InlineData("id,year,y\nB,2001,1\nB,2002,2\nB,2003,3\nB Total,,6\nA,2001,4\nA,2002,5\nA,2003,6\nA,Total,15\nGrand Total,,21\n")]
    [InlineData("id,code,2001,2002,2003\nB,b,1,2,3\nA,a,4,5,6\n")]
    [InlineData("id,year,Q1,Q2,Q3,Q4\nB,2001,1,2,3,\nA,2001,,4,5,6\n")]
    public void Series_come_in_order_of_first_appearance(string text) => Assert.Equal(["B: 1 2 3", "A: 4 5 6"], Each(text, "id"));

    [Fact]
    public void Several_columns_may_name_a_series() =>
        Assert.Equal(["1, x: 1 3", "1, z: 2"], Each("shop,item,t,y\n1,x,1,1\n1,z,1,2\n1,x,2,3\n", "shop,item"));

    [Fact]
    public void A_bad_series_costs_no_other()
    {
        var results = Each("id,t,y\nA,1,1\nB,1,oops\nC,1,2\nC,1,3\n,1,9\nD,1,1\nD,2,1\nD,3,1\nD,3.5.1,1\nE,1,5\nB,2,1\n", "id");
        Assert.Equal(["A: 1", "E: 5"], results.Where(result => !result.Contains("failed")));
        Assert.Contains("[B], line 3, column \"y\": \"oops\" is not a finite number", results[1]);
        Assert.Equal(6, results.Length);
    }

    [Fact]
    public void The_whole_table_settles_the_order_of_day_and_month()
    {
        File.WriteAllText(path, "id,date,y\nA,01/13/2024,1\nA,01/14/2024,1\nB,01/02/2024,1\n");
        Assert.Equal(new(2024, 1, 2), SeriesFile.Each(path, "id", series => series.Dates![0]).Last().Value);
    }

    [Fact]
    public void Threads_change_nothing_and_progress_reaches_the_end()
    {
        var text = string.Join('\n', Enumerable.Range(0, 600).Select(row => $"s{row % 100},{row / 100},{row}").Prepend("id,t,y"));
        var progress = new Last();
        Assert.Equal(Each(text, "id"), Each(text, "id", new() { Threads = 3, Progress = progress }));
        Assert.Equal(1, progress.Value);
        Assert.ThrowsAny<OperationCanceledException>(() => Each(text, "id", new() { Threads = 2, Cancellation = new(canceled: true) }));
    }

    [Theory]
    [InlineData("unique_id,ds,y\nA,1,1\nA,2,2\nB,1,3\nB,2,4\n", "SeriesFile.Each by unique_id ")]
    [InlineData("t,shop,y\n1,7,1\n1,8,2\n2,7,3\n2,8,4\n", "SeriesFile.Each by shop ")]
    [InlineData("t,shop,item,y\n1,a,x,1\n1,a,z,2\n1,b,x,3\n1,b,z,4\n", "SeriesFile.Each by shop,item ")]
    public void Several_series_read_as_one_are_refused_with_the_column_to_group_by(string text, string advice)
    {
        var refusal = Assert.Throws<GmrException>(() => SeriesFile.Parse(text)).Cause;
        Assert.Contains(advice, refusal);
        Assert.DoesNotContain("RowsAsSteps", refusal);
    }

    private string[] Each(string text, string by, RunOptions? run = null)
    {
        File.WriteAllText(path, text);
        return [.. SeriesFile.Each(path, by, series => string.Join(' ', series.Values), new() { Dimension = 1 }, run).Select(result => $"{result}")];
    }

    private sealed class Last : IProgress<double>
    {
        public double Value { get; private set; }

        public void Report(double value) => Value = value;
    }
}

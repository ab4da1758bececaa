using System.Text;
using Gmr.Functional.IO.Tests.Json;

namespace Gmr.Functional.IO.Tests.Tables;

public class TableMutationTests
{
    private static readonly byte[][] Splinters =
        [[0], [0xFF], [0xC3], [], [0xFF, 0xFE], .. ",_;_\t_ _\n_\r_\n\n_\"_-_._/_:_e_0_9_#_9999_1e308_1e999_NaN_Q5_=1+1_time_é_−".Split('_').Select(Encoding.UTF8.GetBytes)];

    [Theory]
    [InlineData("year,flow\n1871,1120\n1872,1160.5\n1874,963\n1875,NA\n")]
    [InlineData("Sales\ndate;east;north\n31.01.2024;1,5;2\n29.02.2024;;3\n31.03.2024;1.002,5;4\n")]
    [InlineData(",time,y\n0,2024-03-08 10:00,\"1\"\n1,2024-03-11 10:00,2\n2,2024-03-12 10:00,3\n")]
    [InlineData("Year Quarter y\n9998 3 1\n9998 4 2\n")]
    [InlineData("1.5\n2\n-3e2\n")]
    public void A_damaged_table_gives_a_series_or_one_clear_line(string text)
    {
        var (values, refusals) = Try(Encoding.UTF8.GetBytes(text), 1500);
        Assert.True(values > 50 && refusals > 50, $"{values} values and {refusals} refusals do not try both paths");
    }

    [Fact]
    public void A_damaged_workbook_does_too() => Assert.True(Try(WorkbookTests.Book("<row><c><v>1</v></c></row>"), 300).Refusals > 50);

    private static (int Values, int Refusals) Try(byte[] sound, int cases)
    {
        var (values, refusals) = (0, 0);
        Samples.Damaged(sound, Splinters).ForAll(bytes =>
        {
            try
            {
                var series = SeriesFile.Read(new MemoryStream(bytes), "file");
                Assert.All(series.Observations, row => Assert.True(row.Count == series.Columns.Count && !row.Any(double.IsInfinity)));
                Assert.Equal(series.Observations.Count + 2, series.Labels.Concat(series.NextLabels(2)).Count());
                Assert.NotEmpty(series.Labels);
                values++;
            }
            catch (GmrException refusal)
            {
                Assert.StartsWith("file", refusal.Place);
                Assert.Matches(@"\A\P{Cc}{8,300}\z", refusal.Cause);
                refusals++;
            }
        }, cases);
        return (values, refusals);
    }
}

using System.Text;

namespace Gmr.Functional.IO.Tests.Tables;

public class LayoutTests
{
    private static readonly double[] Expected = [1120.5, -963, 1210.25];

    [Theory]
    [InlineData("time,commit,m1,m2", "2025.03.0# 3:00:00 +0100,c#,#.5,9", "2025.03.01 3:00:00 +0100")]
    [InlineData("time,Sensor 0,Sensor 1", "2025 03 0# 12 00,NA,#.5", "2025 03 01 12 00", "Sensor 1")]
    [InlineData("time,m1", "2025 week 0 #,#.5", "2025 week 0 1")]
    [InlineData("time, commit, m1", "2025.03.0# 3:00:00 +0100, c#, #.5", "2025.03.01 3:00:00 +0100")]
    [InlineData("", "2025-03-0# 03:00:00 +0100 CET,c#,#.5", "2025-03-01 03:00:00 +0100 CET", "3")]
    [InlineData("time   m1", "2025-03-0# 03:00:00 +0100 1   #.5", "2025-03-01 03:00:00 +0100 1")]
    [InlineData("time m1 note", "200# #.5 dry,cold", "2001")]
    [InlineData("time m1 m2", "200# #,5 2,25", "2001")]
    [InlineData("time a b m1", "200# 1, 2024 #,5", "2001")]
    [InlineData("time  m1", "March #, 2025  #,5", "March 1, 2025")]
    public void Spaces_in_a_time_part_no_columns_and_commas_in_a_cell_none(string header, string row, string first, string column = "m1")
    {
        var text = $"{header}\n" + string.Concat("1234".Select(digit => $"{row.Replace('#', digit)}\n"));
        var series = SeriesFile.Parse(text, new() { Columns = [column] });
        Assert.Equal([1.5, 2.5, 3.5, 4.5], series.Values);
        Assert.Equal(first, series.Labels[0]);
    }

    [Theory]
    [InlineData("year,flow\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData("YEAR;Flow\r\n1871;1120,5\r\n1872;-963\r\n1873;1210,25")]
    [InlineData("year\tflow\r1871\t1.120,5\r1872\t−963\r1873\t1.210,25\r")]
    [InlineData("year  flow\n1871   1120.5\n 1872 -963\n1873 1210.25\n")]
    [InlineData("\"year\", \"flow\"\n\"1871\", \"1,120.5\"\n\"1872\", \"(963)\"\n\"1873\", \"$1,210.25\"\n")]
    [InlineData("year|flow\n1871|1 120,5\n1872|963-\n1873|1'210,25\n")]
    [InlineData("The Nile, at Aswan\n\nyear,flow\n1871,1120.5\n\n,\n1872,-963\n1873,1210.25\n\n\n")]
    [InlineData("sep=;\nyear;flow\n1871;1.1205e3\n1872;-963\n1873;1210.25\n")]
    [InlineData("1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData(",year,flow\n0,1871,1120.5\n1,1872,-963\n2,1873,1210.25\n")]
    [InlineData("\"year\" \"flow\"\n\"1\" 1871 1120.5\n\"2\" 1872 -963\n\"3\" 1873 1210.25\n")]
    [InlineData("flow,year,\n1120.5,1871,\n-963,1872,\n1210.25,1873,\n")]
    [InlineData("year,flow\n,cubic metres\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData("year,flow\n,-\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData("year,flow,remark\n1871,1120.5,\"dry, \"\"very\"\"\nso\"\n1872,-963,\n1873,1210.25,wet\n")]
    [InlineData("# a comment\nyear,flow\n1873,1210.25\n1872,-963\n1871,1120.5\n")]
    [InlineData("year,flow,note\n1871,1120.5,\"a; b\"\n1872,-963,\"a; b\"\n1873,1210.25,\"a; b\"\n")]
    [InlineData("note,year,flow\n\"a|b\",1871,1120.5\n\"a\tb|\",1872,-963\n\"\"\"a\"\"|b\",1873,1210.25\n")]
    [InlineData("year,flow,note\n1871,1120.5,\"a\nb;c\nd;e\"\n1872,-963,\"a\nb;c\nd;e\"\n1873,1210.25,\"a\nb;c\nd;e\"\n")]
    [InlineData("year\tflow\tnote\n1871\t1120.5\t\"a;b\"\n1872\t-963\t\"a;b\"\n1873\t1210.25\t\"a;b\"\n")]
    [InlineData("year,flow,note\n1871,1120.5,dry; cold\n1872,-963,dry; hot\n1873,1210.25,wet; hot\n")]
    [InlineData("gauge,year,flow\nupper,1871,1120.5\n# 2,1872,-963\nlower,1873,1210.25\n")]
    [InlineData("gauge,year,flow\n# 2,1871,1120.5\n# 2,1872,-963\n# 2,1873,1210.25\n")]
    [InlineData("year,flow\n1871,1120.5\n# 1872,5\n# dry, very\n1872,-963\n1873,1210.25\n")]
    [InlineData("year,flow\n1871,１１２０．５\n1872,－９６３\n1873,\"１，２１０．２５\"\n")]
    [InlineData("year;flow\n1871;١١٢٠٫٥\n1872;-٩٦٣\n1873;١٢١٠٫٢٥\n")]
    [InlineData("year,flow\n1872,-963\n1873,1210.25\n1871,1120.5\n")]
    [InlineData("year,flow\n1871,1120.5\n1872,-963\n1873,1210.25\nTotal,1367.75\nAverage,455.92\n")]
    [InlineData("year,flow\n1871,1120.5\n1872,-963\n1873,1210.25\n,1367.75\n")]
    [InlineData("year,flow\n1871,1120.5\n1872,-963\n1873,1210.25\nΣ,1367.75\n")]
    [InlineData("year;flow\nGesamt;1367,75\n1871;1120,5\n1872;-963\n1873;1210,25\n")]
    [InlineData("year,flow\n1871,1120.5\n1872,-963\nSubtotal 1871-72,157.5\n1873,1210.25\n")]
    [InlineData("year,flow\n1871,1120.5\n1872,-963\n1873,1210.25\n\nSource: Cobb, 1978\nProvisional\n")]
    [InlineData("year,flow\n1871,1120.5\nyear,flow\n1872,-963\n1873,1210.25\n")]
    [InlineData("Price,flow\nTicker,X\nyear,\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData(",flow\ngauge,17\nyear,\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData("index,year,flow\n0,1871,1120.5\n1,1872,-963\n2,1873,1210.25\n")]
    [InlineData("index,flow\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData("year,index\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData("river,1871,1872,1873\nNile,1120.5,-963,1210.25\n")]
    [InlineData("Flows\n\nriver,code,1870 [YR1870],1871 [YR1871],1872 [YR1872],1873 [YR1873],\nNile,NIL,..,1120.5,-963,1210.25,\n")]
    [InlineData("1873,1872,1871\n1210.25,-963,1120.5\n")]
    [InlineData("year;1871;1872;1873;Total\nflow;1120,5;-963;1210,25;1367,75\n")]
    [InlineData("year,flow\n,1367.75\n1871,1120.5\n1872,-963\n1873,1210.25\n")]
    [InlineData(",year,flow\n0,1871,1120.5\n1,1872,-963\n2,1873,1210.25\nTotal,,1367.75\n")]
    [InlineData("note,year,flow\n,1871,1120.5\n# of days low,1872,-963\n,1873,1210.25\n")]
    [InlineData("year，flow\n1871，１１２０．５\n1872，-963\n1873，1210.25\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        var series = SeriesFile.Parse(text);
        Assert.Equal(Expected, series.Values);
        Assert.Equal(["1871", "1872", "1873"], series.Labels);
    }

    [Theory]
    [InlineData("1120.5\n-963\n1210.25\n")]
    [InlineData("1120.5%\n-963%\n1210.25%\n")]
    [InlineData("flow\n1120,5\n-963\n1210,25\n")]
    [InlineData(",0\n0,1120.5\n1,-963\n2,1210.25\n")]
    [InlineData("\"\",\"x\"\n\"1\",1120.5\n\"2\",-963\n\"3\",1210.25\n")]
    public void Rows_without_a_time_are_numbered(string text)
    {
        var series = SeriesFile.Parse(text);
        Assert.Equal(Expected, series.Values);
        Assert.Equal(["1", "2", "3", "4"], series.Labels.Concat(series.NextLabels(1)));
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void The_encoding_is_found(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        var series = SeriesFile.Read(new MemoryStream([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("année;débit\n1;2,5\n2;3\n")]), "file");
        Assert.Equal(("année", "débit"), (series.TimeColumn, series.Columns[0]));
        Assert.Equal([2.5, 3], series.Values);
        Assert.Equal(name == "latin1", series.Notices.Any(notice => notice.Contains("windows-1252")));
    }

    [Theory]
    [InlineData("Wert\n8,5\n9,1\n10,2\n", new[] { 8.5, 9.1, 10.2 })]
    [InlineData("Wert\n12,5\n11,25\n13\n14,1\n", new[] { 12.5, 11.25, 13, 14.1 })]
    [InlineData("y\n123.456\n200\n300\n", new[] { 123.456, 200, 300 })]
    public void A_single_column_keeps_its_decimals(string text, double[] values) => Assert.Equal(values, SeriesFile.Parse(text).Values);

    [Fact]
    public void Another_code_page_is_read_by_name() =>
        Assert.Equal("Сток", SeriesFile.Read(new MemoryStream([0xD1, 0xF2, 0xEE, 0xEA, .. "\n1\n2\n"u8]), "file", new() { Encoding = "windows-1251" }).Columns[0]);

    [Fact]
    public void The_usual_spellings_of_a_missing_value_are_missing() =>
        Assert.Equal(
            [1, .. Enumerable.Repeat(double.NaN, 7), 2],
            SeriesFile.Parse("t,y\n1,1\n2,\n3,NA\n4,nan\n5,#N/A\n6,NULL\n7,-\n8,-999\n9,2\n", new() { Missing = "-999" }).Values);

    [Fact]
    public void Columns_are_chosen_by_name_or_number_in_the_order_given()
    {
        var series = SeriesFile.Parse("scan,east,north,up\n5,1,2,3\n6,4,,6\n", new() { Time = "SCAN", Columns = ["4", "north"] });
        Assert.Equal(["up", "north"], series.Columns);
        Assert.Equal([ImmutableVector.Create(3, 2), ImmutableVector.Create(6, double.NaN)], series.Observations);
        Assert.Contains("SeriesOptions.Columns", Assert.Throws<GmrException>(() => series.Values).Cause);
    }

    [Theory]
    [InlineData("Title\nyear,flow\n1,2\n2,3\n", "line 1: skipped \"Title\"")]
    [InlineData("year,flow,remark\n1,2,dry\n2,3,wet\n", "left out column 3 \"remark\"")]
    [InlineData("Wert\n1.234\n987\n1.100\n", "was read as thousands")]
    [InlineData("time,y\n2024-03-10 00:00 EST,1\n2024-03-10 01:00 EST,2\n", "are not understood")]
    [InlineData("year,flow\n1,2\n2,3\n3,4\nTotal,9\n", "line 5: left out \"Total 9\", a total")]
    [InlineData("flow\n1\n2\n3\n4\n5\n6\n7\n28\n", "line 9: left out \"28\", which is the sum")]
    [InlineData("month,flow\n2020-11,2\n2020-12,3\n2020,5\n2021-01,4\n", "line 4: left out \"2020 5\", a total")]
    [InlineData("year,month,flow\n2020,11,2\n2020,12,3\n2020,Total,5\n2021,1,4\n", "line 4: left out")]
    [InlineData("year,flow\n1,2\n2,3\n# 3,4\n", "line 4: \"# 3,4\" and any later")]
    [InlineData("year,flow\n2,2\n4,3\n1,4\n3,4\n", "was sorted")]
    [InlineData("0\n1.5\n2.5\n", "the header that pandas writes")]
    [InlineData("1871,5.5\n1872,6.5\n1873,1.5\n", "first column was taken as the time")]
    [InlineData("year,flow\n1,\"1,200\"\n2,950\n3,\"1,100\"\n", "was read as thousands")]
    public void Whatever_is_left_out_or_assumed_gets_a_notice(string text, string notice) => Assert.Contains(notice, Assert.Single(SeriesFile.Parse(text).Notices));

    [Theory]
    [InlineData("", "text: is empty")]
    [InlineData("year,flow\n", "has no rows of numbers")]
    [InlineData("y\n1\n\n3\n", "line 3: a blank line in a single column")]
    [InlineData("year,flow\n1,2\n2,about 3\n3,4\n", "line 3, column \"flow\": \"about 3\" is not a finite number")]
    [InlineData("year,flow\n1,2\n2,inf\n3,4\n", "line 3, column \"flow\"")]
    [InlineData("year,flow\n1,2\n2,3,5\n3,4\n", "line 3: has \"5\" in column 3")]
    [InlineData("year;flow\n1;1.234\n2;2.345\n", "say SeriesOptions.DecimalMark = '.' or SeriesOptions.DecimalMark = ','")]
    [InlineData("year;flow\n1;1.5\n2;2,5\n", "line 3")]
    [InlineData("year,flow\n1,\"2\n2,3\n", "a quote is opened and never closed")]
    [InlineData("year,flow\n1,2\n2,3\n3,4\nlater,8\n", "line 5: \"later\" is not a time")]
    [InlineData("year,flow\n1,2\n2,3\n3,4\n,8\n", "line 5: \"\" is not a time")]
    [InlineData("year,month,v\n2023,12,1\n,1,2\n", "line 3: has no \"year\"")]
    [InlineData("3,5\n1,25\n7,5\n", "one number or several")]
    public void An_ambiguous_or_damaged_table_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<GmrException>(() => SeriesFile.Parse(text)).Message);

    [Fact]
    public void An_option_settles_each_ambiguity()
    {
        Assert.Equal([1, double.NaN, 3], SeriesFile.Parse("y\n1\n\n3\n", new() { BlankLinesAreMissing = true }).Values);
        Assert.Equal([1.0, 3], SeriesFile.Parse("y\n1\n\n3\n", new() { BlankLinesAreMissing = false }).Values);
        Assert.Equal([1234.0, 2345], SeriesFile.Parse("year;flow\n1;1.234\n2;2.345\n", new() { DecimalMark = ',' }).Values);
        Assert.Equal([3.5, 1.25, 7.5], SeriesFile.Parse("3,5\n1,25\n7,5\n", new() { DecimalMark = ',' }).Values);
        Assert.Equal(2, SeriesFile.Parse("3,5\n1,25\n7,5\n", new() { Delimiter = ',' }).Columns.Count);
        Assert.True(SeriesFile.TryParse("y\n1\n\n3\n").IsFail);
    }
}

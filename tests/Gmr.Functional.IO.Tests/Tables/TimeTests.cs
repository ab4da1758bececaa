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
    [InlineData("2024013022 2024013023 2024013100 2024013101 2024013102 2024013103")]
    [InlineData("202401312330 202401312345 202402010000 202402010015 202402010030 202402010045")]
    [InlineData("20240131T2200 20240131T2300 20240201T0000 20240201T0100 20240201T0200 20240201T0300")]
    [InlineData("2023364 2023365 2024001 2024002 2024003 2024004")]
    [InlineData("2024-365 2024-366 2025-001 2025-002 2025-003 2025-004")]
    [InlineData("2020-W53-6 2020-W53-7 2021-W01-1 2021-W01-2 2021-W01-3 2021-W01-4")]
    [InlineData("2014-W52 2014-W53 2015-W01 2015-W02 2015-W03 2015-W04")]
    [InlineData("201751 201752 201753 201801 201802 201803")]
    [InlineData("2007-08 2008-09 2009-10 2010-11 2011-12 2012-13")]
    [InlineData("1997/98 1998/99 1999/00 2000/01 2001/02 2002/03")]
    [InlineData("2007–2008 2008–2009 2009–2010 2010–2011 2011–2012 2012–2013")]
    [InlineData("FY97 FY98 FY99 FY00 FY01 FY02")]
    [InlineData("2023/24-Q3 2023/24-Q4 2024/25-Q1 2024/25-Q2 2024/25-Q3 2024/25-Q4")]
    [InlineData("3Q23 4Q23 1Q24 2Q24 3Q24 4Q24")]
    [InlineData("2022-H2 2023-H1 2023-H2 2024-H1 2024-H2 2025-H1")]
    [InlineData("Okt-23 Nov-23 Dez-23 Jan-24 Feb-24 Mär-24")]
    [InlineData("oct.-23 nov.-23 déc.-23 janv.-24 févr.-24 mars-24")]
    [InlineData("OCT/2023 NOV/2023 DIC/2023 ENE/2024 FEB/2024 MAR/2024")]
    [InlineData("октябрь_2023 ноябрь_2023 декабрь_2023 январь_2024 февраль_2024 март_2024")]
    [InlineData("30_de_enero_de_2024 31_de_enero_de_2024 1_de_febrero_de_2024 2_de_febrero_de_2024 3_de_febrero_de_2024 4_de_febrero_de_2024")]
    [InlineData("2023年10月 2023年11月 2023年12月 2024年1月 2024年2月 2024年3月")]
    [InlineData("2024-02-29T00:00:00+01:00 2024-03-28T00:00:00+01:00 2024-04-25T00:00:00+02:00 2024-05-23T00:00:00+02:00 2024-06-20T00:00:00+02:00 2024-07-18T00:00:00+02:00")]
    [InlineData("22:00 23:00 00:00 01:00 02:00 03:00")]
    public void A_skipped_time_becomes_a_missing_step_in_the_style_of_the_file(string times)
    {
        var labels = Array.ConvertAll(times.Split(' '), label => label.Replace('_', ' '));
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
    [InlineData("date,hour,y\n2023-12-31,22,\n2023-12-31,23,5\n2023-12-31,24,6\n")]
    [InlineData("time,y\n2023123123,5\n2023123124,6\n")]
    [InlineData("year,doy,y\n2023,365,5\n2024,1,6\n")]
    [InlineData("Jahr,Monat,y\n2023,Dezember,5\n2024,Januar,6\n")]
    [InlineData("year,month,day,hour,minute,y\n2023,12,31,23,30,5\n2024,1,1,0,0,6\n")]
    [InlineData("Datum,Uhrzeit,y\n31.12.2023,23:00,5\n01.01.2024,00:00,6\n")]
    [InlineData("date,y\n２０２３／１２／３１,5\n２０２４／０１／０１,6\n")]
    [InlineData("week,y\n202352,5\n202401,6\n")]
    [InlineData("Year,Month,y\n2023,Nov,\n,Dec,5\n2024,Jan,6\n")]
    [InlineData("FY,Month,y\n2023,9,\n2023,10,\n2023,11,\n2023,12,5\n2023,1,6\n")]
    [InlineData("Fiscal Year,Month,y\n2023-24,Sep,\n,Oct,\n,Nov,\n,Dec,5\n,Jan,6\n")]
    [InlineData(",Employed\nUnit,000\nCollection Month,1\nDec-2023,5\nJan-2024,6\n")]
    [InlineData("Datum;y\nSonntag, 31. Dezember 2023;5\nMontag, 1. Januar 2024;6\n")]
    [InlineData("date,y\n31st December 2023,5\n1st January 2024,6\n")]
    [InlineData("week,y\n2023-52,5\n2024-01,6\n")]
    [InlineData("week,y\n52/2023,5\n1/2024,6\n")]
    [InlineData("date,y\n23364,\n23365,5\n24001,6\n")]
    [InlineData("date,y\n2023.364,\n2023.365,5\n2024.001,6\n")]
    [InlineData("year,month,y\n2023.0,12.0,5\n2024.0,1.0,6\n")]
    public void The_time_is_found_in_one_column_or_several(string text)
    {
        var series = SeriesFile.Parse(text);
        Assert.Equal(new(2024, 1, 1), series.Dates![^1]);
        Assert.Equal([5.0, 6], series.Values.SkipWhile(double.IsNaN));
    }

    [Fact]
    public void A_change_to_summer_time_is_no_gap() =>
        Assert.Equal([1.0, 2, 3], SeriesFile.Parse("time,y\n2024-03-31T01:00:00+01:00,1\n2024-03-31T03:00:00+02:00,2\n2024-03-31T04:00:00+02:00,3\n").Values);

    /// <summary>Rows taken as steps would put a season out of phase after a repeat, a gap or a row out of place.</summary>
    [Theory]
    [InlineData("1 2 2 3", "line 4: the time \"2\" is repeated", false)]
    [InlineData("1 2 3 4.5 5.5", "line 5: the spacing is uneven", true)]
    [InlineData("1 2 3 7.5 8.5", "line 5: the spacing is uneven", false)]
    [InlineData("10 11 12 1 2", "line 5: the time \"1\" is out of order", true)]
    [InlineData("Nov-49 Dec-49 Jan-50 Feb-50", "four digits", false)]
    [InlineData("1871 1872 1873 187400", "too long to fill", false)]
    [InlineData("2024-01-01 2024-01-02 2024-01-03 2024-13-04", "line 5: \"2024-13-04\" is not a time", false)]
    public void Irregular_times_are_refused_and_rows_are_offered_as_steps_only_where_they_are(string times, string message, bool areSteps)
    {
        var text = string.Join('\n', times.Split(' ').Select(label => $"{label},7").Prepend("time,y"));
        var refusal = Assert.Throws<GmrException>(() => SeriesFile.Parse(text)).Message;
        Assert.Contains(message, refusal);
        Assert.Equal(areSteps, refusal.Contains("SeriesOptions.RowsAsSteps"));
        Assert.Equal(times.Split(' '), SeriesFile.Parse(text, new() { RowsAsSteps = true }).Labels);
    }

    [Theory]
    [InlineData("week", "202411 202412", "202413")]
    [InlineData("month", "202411 202412", "202501")]
    [InlineData("week", "2015-W51 2015-W52 2016-W01", "2016-W02")]
    [InlineData("week", "2023-W52 2023-W53 2024-W00 2024-W01", "2024-W02")]
    [InlineData("time", "2010-11 2010-12", "2011-01")]
    [InlineData("time", "1704011000 1704011060", "1704011120")]
    [InlineData("time", "2010-01-01 2010-01-11 2010-01-21 2010-02-01 2010-02-11 2010-02-21", "2010-03-01")]
    [InlineData("time", "2010-01-10 2010-01-20 2010-01-31 2010-02-10 2010-02-20", "2010-02-28")]
    [InlineData("time", "2024-01-01 2024-01-15 2024-02-01 2024-02-15 2024-03-01", "2024-03-15")]
    [InlineData("time", "2024-01-15 2024-01-31 2024-02-15 2024-02-29 2024-03-15", "2024-03-31")]
    [InlineData("time", "2021-02-01 2021-02-15 2021-03-01 2021-03-15", "2021-03-29")]
    [InlineData("time", "2024-01-31T23:00:00Z 2024-02-28T23:00:00Z 2024-03-27T23:00:00Z 2024-04-24T22:00:00Z", "2024-05-22T22:00:00Z")]
    [InlineData("time", "2024-03-30T18:00+01:00 2024-03-31T00:00+01:00 2024-03-31T06:00+02:00 2024-03-31T12:00+02:00", "2024-03-31T18:00+02:00")]
    [InlineData("time", "2010-01-15 2010-01-30 2010-02-15 2010-02-28 2010-03-15", "2010-03-30")]
    [InlineData("time", "2009-12-30 2010-01-30 2010-02-28", "2010-03-30")]
    [InlineData("date", "45291 45292 45293", "45294")]
    [InlineData("time", "2020.00 2020.50 2021.00", "2021.5")]
    public void Even_times_have_no_gap_and_go_on(string column, string times, string next)
    {
        var series = SeriesFile.Parse(string.Join('\n', times.Split(' ').Select(label => $"{label},7").Prepend($"{column},y")));
        Assert.Equal([.. times.Split(' '), next], series.Labels.Concat(series.NextLabels(1)));
    }

    /// <summary>Where the platform has no culture data, every culture writes English.</summary>
    [Fact]
    public void Months_are_read_as_the_platform_writes_them()
    {
        foreach (var language in "en-GB de de-AT fr es pt it nl sv da nb fi pl cs sk hu ro hr sl tr el ru uk bg id".Split(' '))
        {
            foreach (var format in new[] { "MMMM yyyy", "MMM yyyy", "d MMMM yyyy", "d MMM yyyy" })
            {
                DateTime[] months = [.. Enumerable.Range(0, 14).Select(month => new DateTime(2020, 1, 1).AddMonths(month))];
                var rows = months.Select(month => $"{month.ToString(format, System.Globalization.CultureInfo.GetCultureInfo(language))};7");
                var text = string.Join('\n', rows.Prepend("time;y"));
                Assert.True(months.SequenceEqual(SeriesFile.Parse(text).Dates ?? []), text);
            }
        }
    }

    [Fact]
    public void Irregular_rows_keep_their_times()
    {
        var numbered = SeriesFile.Parse("time,y\n0.5,1\n9,4\n2,2\n2,3\n", new() { Irregular = true });
        Assert.Equal([0.5, 2, 2, 9], numbered.Times);
        Assert.Equal([1.0, 2, 3, 4], numbered.Values);
        var dated = SeriesFile.Parse("time,y\n1970-01-02 06:00,1\n1970-01-09 00:00,2\n", new() { Irregular = true });
        Assert.Equal([1.25, 8], dated.Times);
        Assert.Equal((null, "day"), (numbered.TimeUnit, dated.TimeUnit));
        Assert.Contains("SeriesOptions.Time", Assert.Throws<GmrException>(() => SeriesFile.Parse("y\n1\n2\n", new() { Irregular = true })).Cause);
    }

    [Fact]
    public void The_order_of_day_and_month_can_be_given()
    {
        const string Text = "date,y\n01/02/2024,1\n01/03/2024,2\n01/04/2024,3\n";
        Assert.Equal(new(2024, 4, 1), SeriesFile.Parse(Text, new() { DayFirst = true }).Dates![2]);
        Assert.Equal(new(2024, 1, 4), SeriesFile.Parse(Text, new() { DayFirst = false }).Dates![2]);
        Assert.Equal(new(2024, 3, 1), SeriesFile.Parse("date,y\n1/1/2024,1\n2/1/2024,2\n3/1/2024,3\n").Dates![2]);
        Assert.Contains("SeriesOptions.DayFirst = ", Assert.Single(SeriesFile.Parse(Text).Notices));
    }
}

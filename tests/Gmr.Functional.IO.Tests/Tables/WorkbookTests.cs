using System.IO.Compression;

namespace Gmr.Functional.IO.Tests.Tables;

public class WorkbookTests
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string Choice = "<mc:AlternateContent xmlns:mc='http://schemas.openxmlformats.org/markup-compatibility/2006'><mc:Choice>";
    private const string Else = "</mc:Choice><mc:Fallback>";
    private const string End = "</mc:Fallback></mc:AlternateContent>";

    private static readonly string Sales = Row(Text("Monthly sales")) + Row(Text("date"), Text("sales"))
        + Row(Date(45292), Number("1.234")) + Row(Date(45323), Text("NA")) + Row(Date(45383), Number("2.345"));

    /// <summary>The least that a spreadsheet program would open.</summary>
    internal static byte[] Book(params string[] sheets) => Book(xml => xml, sheets);

    private static byte[] Book(Func<string, string> edit, params string[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var entry = new StreamWriter(archive.CreateEntry(name).Open());
                entry.Write(edit(xml));
            }

            string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{Each(n => $"<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/>{Each(n => $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")}</Relationships>");
            Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='20'/></cellXfs></styleSheet>");
            for (var index = 0; index < sheets.Length; index++)
            {
                Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet {Main}><sheetData>{sheets[index]}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    [Fact]
    public void The_one_sheet_with_numbers_is_read_with_its_dates()
    {
        var series = Read(Book(Row(Text("Notes")), Sales));
        Assert.Equal(["2024-01-01", "2024-02-01", "2024-03-01", "2024-04-01"], series.Labels);
        Assert.Equal([1.234, double.NaN, double.NaN, 2.345], series.Values);
    }

    [Theory]
    [InlineData("<sheetData>", "<cols><col min='1' max='1' style='1'/></cols><sheetData>")]
    [InlineData("</sheetData>", "<row r='1048576'><c r='XFD1048576' s='1'/></row></sheetData>")]
    [InlineData("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")]
    [InlineData("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")]
    [InlineData("<c s='1'><v>45323</v>", "<c s='1' t='d'><v>2024-02-01T00:00:00</v>")]
    [InlineData("<c s='1'><v>45323</v>", "<c s='1'><v>45322.9999999999</v>")]
    [InlineData("<sheets>", "<sheets><sheet name='Module' state='veryHidden' r:id=''/><sheet name='Old' r:id=''/><sheet name='No'/>")]
    [InlineData("Target='", "Target='../xl/./")]
    [InlineData("Target='worksheets/", "Target='/../xl/other/../work%73heets\\")]
    [InlineData("<xf numFmtId='0'/>", $"{Choice}<xf numFmtId='14'/>{Else}<xf numFmtId='0'/>{End}")]
    [InlineData("<xf numFmtId='0'/>", $"{Choice}</mc:Choice><mc:Choice/><mc:Fallback><xf numFmtId='0'/>{End}")]
    [InlineData("<t>NA</t>", $"{Choice}<t>7</t>{Else}<t>NA</t>{End}")]
    [InlineData("<c><v>2.345</v></c>", $"{Choice}<c><v>7</v></c>{Else}<c><v>2.345</v></c>{End}")]
    [InlineData("<sheets>", $"<sheets>{Choice}<sheet name='Again' r:id='r1'/>{Else}{End}")]
    [InlineData("</sheets>", "</sheets><extLst><ext><workbookPr date1904='1'/></ext></extLst>")]
    [InlineData("numFmtId='14'", "numFmtId='31'")]
    [InlineData("numFmtId='14'", "numFmtId='57'")]
    [InlineData("<cellXfs>", "<numFmts><numFmt numFmtId='14' formatCode='[$-411]ggge\"年\"m\"月\"'/></numFmts><cellXfs>")]
    [InlineData("<cellXfs>", "<numFmts><numFmt numFmtId='0' formatCode='[Red]0.0\\ \"days\"_m'/></numFmts><cellXfs>")]
    [InlineData("<t>NA</t>", "<r><t>N</t></r><r><t>A</t></r><rPh><t>x</t></rPh>")]
    [InlineData("<c t='inlineStr'><is><t>NA</t></is>", "<c t='e'><f>1/0</f><v>#DIV/0!</v>")]
    [InlineData("<c t='inlineStr'><is><t>NA</t></is>", "<c t='str'><f>A1</f><v></v>")]
    [InlineData("<v>2.345</v>", "<f>A1</f><v>2.345</v>")]
    [InlineData("<c><v>2.345</v>", "<c t='inlineStr'><is><t>2,345</t></is>")]
    public void A_workbook_reads_the_same_however_it_was_saved(string usual, string other)
    {
        var edits = 0;
        var series = Read(Book(xml => (edits += xml.Contains(usual) ? 1 : 0) > 0 ? xml.Replace(usual, other) : xml, Sales));
        Assert.NotEqual(0, edits);
        Assert.Equal(Read(Book(Sales)), series);
        Assert.DoesNotContain(series.Notices, notice => notice.Contains("formula"));
    }

    [Fact]
    public void A_cell_of_text_does_not_change_what_the_numbers_mean()
    {
        var book = Book(Row(Text("y")) + Row(Text("1,5")) + Row(Number("2.345")) + Row(Text("2.5")));
        Assert.Equal([1.5, 2.345, 2.5], Read(book).Values);
        Assert.Equal(2.345, SeriesFile.Read(new MemoryStream(Book(Sales)), "book", new() { DecimalMark = ',' }).Values[^1]);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    public void The_1904_system_starts_four_years_later(string spelling) =>
        Assert.Equal("2028-01-02", Read(Book(xml => xml.Replace("<sheets>", $"<workbookPr date1904='{spelling}'/><sheets>"), Sales)).Labels[0]);

    [Fact]
    public void A_date_and_a_clock_cell_make_one_time()
    {
        static string At(int day, string clock) => Row(Date(day), $"<c s='2'><v>{clock}</v></c>", Number("7"));
        var book = Book(Row(Text("date"), Text("time"), Text("y")) + At(45292, "0.6666666666666666") + At(45293, "0") + At(45293, "0.3333333333333333"));
        Assert.Equal(["2024-01-01 16:00:00", "2024-01-02 00:00:00", "2024-01-02 08:00:00"], Read(book).Labels);
    }

    [Theory]
    [InlineData("hidden")]
    [InlineData("veryHidden")]
    public void A_hidden_sheet_is_read_only_by_name(string state)
    {
        var book = Book(xml => xml.Replace("name='S1'", $"name='S1' state='{state}'"), Row(Number("7")), Sales);
        Assert.Equal(Read(Book(Sales)), Read(book));
        Assert.Equal([7.0], Read(book, "S1").Values);
    }

    [Theory]
    [InlineData("")]
    [InlineData("<v/>")]
    [InlineData("<v>0</v>")]
    public void A_formula_that_was_never_worked_out_is_named(string stored)
    {
        var series = Read(Book(
            xml => xml.Replace("<v>2.345</v>", $"<f>B3*2</f>{stored}").Replace("</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>"), Sales));
        Assert.True(double.IsNaN(series.Values[^1]));
        Assert.Contains(series.Notices, notice => notice.Contains("the formula in B5 has no stored value"));
    }

    [Fact]
    public void Two_sheets_of_numbers_need_a_choice()
    {
        var book = Book(Sales, Row(Number("7")));
        Assert.Contains("SeriesOptions.Sheet", Assert.Throws<GmrException>(() => Read(book)).Cause);
        Assert.Equal([7.0], Read(book, "s2").Values);
        Assert.Contains("only \"S1\", \"S2\"", Assert.Throws<GmrException>(() => Read(book, "S3")).Cause);
    }

    [Fact]
    public void A_workbook_of_words_is_refused() =>
        Assert.Equal("has no sheet that holds numbers", Assert.Throws<GmrException>(() => Read(Book(Row(Text("Notes"))))).Cause);

    [Fact]
    public void A_workbook_cut_short_is_refused() => Assert.Contains("damaged", Assert.Throws<GmrException>(() => Read(Book(Sales)[..200])).Cause);

    private static Series Read(byte[] book, string? sheet = null) => SeriesFile.Read(new MemoryStream(book), "book.xlsx", new() { Sheet = sheet });

    private static string Row(params string[] cells) => $"<row>{string.Concat(cells)}</row>";

    private static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private static string Number(string digits) => $"<c><v>{digits}</v></c>";

    private static string Date(int serial) => $"<c s='1'><v>{serial}</v></c>";
}

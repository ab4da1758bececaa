using System.IO.Compression;

namespace Gmr.Functional.IO.Tests.Tables;

public class WorkbookTests
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string Sales = Row(Text("Monthly sales")) + Row(Text("date"), Text("sales"))
        + Row(Date(45292), Number("1.234")) + Row(Date(45323), Text("NA")) + Row(Date(45383), Number("2.345"));

    /// <summary>The least that a spreadsheet program would open.</summary>
    internal static byte[] Book(params string[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var entry = new StreamWriter(archive.CreateEntry(name).Open());
                entry.Write(xml);
            }

            string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{Each(n => $"<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>")}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/>{Each(n => $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")}</Relationships>");
            Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs count='2'><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>");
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

    [Fact]
    public void Two_sheets_of_numbers_need_a_choice()
    {
        var book = Book(Sales, Row(Number("7")));
        Assert.Contains("--sheet", Assert.Throws<GmrException>(() => Read(book)).Cause);
        Assert.Equal([7.0], Read(book, "s2").Values);
        Assert.Contains("only \"S1\", \"S2\"", Assert.Throws<GmrException>(() => Read(book, "S3")).Cause);
    }

    [Fact]
    public void A_workbook_cut_short_is_refused() => Assert.Contains("damaged", Assert.Throws<GmrException>(() => Read(Book(Sales)[..200])).Cause);

    private static Series Read(byte[] book, string? sheet = null) => SeriesFile.Read(new MemoryStream(book), "book.xlsx", new() { Sheet = sheet });

    private static string Row(params string[] cells) => $"<row>{string.Concat(cells)}</row>";

    private static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private static string Number(string digits) => $"<c><v>{digits}</v></c>";

    private static string Date(int serial) => $"<c s='1'><v>{serial}</v></c>";
}

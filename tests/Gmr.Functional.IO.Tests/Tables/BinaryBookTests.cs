using System.Text;

namespace Gmr.Functional.IO.Tests.Tables;

/// <summary>Workbooks written record by record, after [MS-XLS] and [MS-CFB].</summary>
public class BinaryBookTests
{
    private static readonly double[] Values = [1.234, -2, 1e9];

    [Theory]
    [InlineData(14, false, 45292, "2024-01-01")]
    [InlineData(14, true, 45292, "2028-01-02")]
    [InlineData(31, false, 45292, "2024-01-01")]
    [InlineData(31, true, 45292, "2028-01-02")]
    [InlineData(57, true, 45292.5, "2028-01-02 12:00:00")]
    [InlineData(71, true, 366, "1905-01-01")]
    [InlineData(1, true, 1871, "1871")]
    public void Dates_count_from_the_origin_that_the_workbook_names(short format, bool is1904, double first, string label)
    {
        var series = SeriesFile.Read(new MemoryStream(Xls(format, is1904, first)), "book.xls");
        Assert.Equal(("time", "y", label), (series.TimeColumn, series.Columns.Single(), series.Labels[0]));
        Assert.Equal(Values, series.Values);
        Assert.Empty(series.Notices);
    }

    [Fact]
    public void A_workbook_cut_short_is_refused() =>
        Assert.Contains("damaged", Assert.Throws<GmrException>(() => SeriesFile.Read(new MemoryStream(Xls(14, true, 1)[..600]), "")).Cause);

    private static byte[] Bytes(params object[] fields) => [.. fields.SelectMany(field => field switch
    {
        byte value => [value],
        short value => BitConverter.GetBytes(value),
        int value => BitConverter.GetBytes(value),
        double value => BitConverter.GetBytes(value),
        string text => Encoding.Unicode.GetBytes(text),
        _ => (byte[])field,
    })];

    private static byte[] Padded(byte[] bytes, int length, byte fill = 0) => [.. bytes, .. Enumerable.Repeat(fill, length - bytes.Length)];

    private static byte[] Xls(short format, bool is1904, double first)
    {
        static byte[] Record(short type, params object[] fields) => Bytes(type, (short)Bytes(fields).Length, Bytes(fields));
        static byte[] Begin(short kind) => Record(0x809, (short)0x600, kind, new byte[12]);
        static byte[] Style(short format) => Record(0xE0, (short)0, format, (short)1, (short)0, (short)0x400, new byte[10]);
        static byte[] Label(short column, string text) => Record(0x204, (short)0, column, (short)0, (short)text.Length, (byte)1, text);
        static byte[] Number(int row, short column, short style, double value) => Record(0x203, (short)row, column, style, value);
        byte[] Globals(int sheetAt) => Bytes(
            Begin(5), Record(0x42, (short)1200), Record(0x22, (short)(is1904 ? 1 : 0)), Style(0), Style(format),
            Record(0x85, sheetAt, (short)0, (byte)4, (byte)1, "Data"), Record(0x0A));

        var rows = Values.Select((value, index) => Bytes(Number(index + 1, 0, 1, first + index), Number(index + 1, 1, 0, value)));
        return Compound(Bytes(Globals(Globals(0).Length), Begin(0x10), Label(0, "time"), Label(1, "y"), Bytes([.. rows]), Record(0x0A)));
    }

    /// <summary>A header, then a sector for the allocation table, one for the directory, and eight for the stream.</summary>
    private static byte[] Compound(byte[] stream)
    {
        const int Free = -1, End = -2, Table = -3;
        static byte[] Entry(string name, byte kind, int child, int start, int size) =>
            Bytes(Padded(Bytes(name), 64), (short)((2 * name.Length) + 2), kind, (byte)1, Free, Free, child, new byte[36], start, size, 0);
        var header = Bytes(
            Convert.FromHexString("D0CF11E0A1B11AE1"), new byte[16], (short)0x3E, (short)3, (short)-2, (short)9, (short)6, new byte[10],
            1, 1, 0, 4096, End, 0, End, 0, 0);
        return Bytes(
            Padded(header, 512, 0xFF),
            Padded(Bytes(Table, End, 3, 4, 5, 6, 7, 8, 9, End), 512, 0xFF),
            Padded(Bytes(Entry("Root Entry", 5, 1, End, 0), Entry("Workbook", 2, Free, 2, 4096)), 512),
            Padded(stream, 4096));
    }
}

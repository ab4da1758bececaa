using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Gmr.Functional.IO;

/// <summary>The rows of one sheet of an Excel workbook, as the text that a CSV file would hold.</summary>
internal static class Workbook
{
    private const int MostBytes = 1 << 27;
    private const long MostUnpacked = 1L << 30;
    private const long MostCells = 20_000_000;

    /// <summary>The signatures of .xlsx and of .xls.</summary>
    public static bool Opens(ReadOnlySpan<byte> opening) => opening is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<TextRow> Rows(ReadOnlySpan<byte> opening, Stream rest, string name, string? sheet)
    {
        using MemoryStream whole = new();
        whole.Write(opening);
        try
        {
            byte[] buffer = new byte[1 << 16];
            while (whole.Length <= MostBytes && rest.Read(buffer) is int count and > 0)
            {
                whole.Write(buffer, 0, count);
            }

            if (whole.Length > MostBytes || (opening[0] == 0x50 && Unpacked(whole) > MostUnpacked))
            {
                throw new GmrException(name, "is over the limit for a workbook, 128 MiB or 1 GiB unpacked; save it as CSV");
            }

            whole.Position = 0;
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(whole);
            return Choose(reader, name, sheet);
        }
        catch (Exception failure) when (failure is not (GmrException or OutOfMemoryException))
        {
            // The reader has no one type for a damaged file.
            throw new GmrException(name, "is not a workbook that can be read: it may be damaged, encrypted, or of another format");
        }
    }

    private static long Unpacked(Stream whole)
    {
        using ZipArchive archive = new(whole, ZipArchiveMode.Read, leaveOpen: true);
        return archive.Entries.Sum(entry => entry.Length);
    }

    private static List<TextRow> Choose(IExcelDataReader reader, string name, string? sheet)
    {
        List<string> names = [];
        List<(string Name, List<TextRow> Rows)> found = [];
        do
        {
            names.Add(reader.Name);
            if ((sheet is null || sheet.Equals(reader.Name, StringComparison.OrdinalIgnoreCase)) && Read(reader, name) is List<TextRow> rows
                && (sheet is not null || rows.Exists(row => row.Cells.Any(Numbers.IsNumber))))
            {
                found.Add((reader.Name, rows));
            }
        }
        while (found.Count < 2 && reader.NextResult());

        return found.Count == 1 ? found[0].Rows
            : found.Count > 1 ? throw new GmrException(name, $"the sheets {Quoted.Text(found[0].Name)} and {Quoted.Text(found[1].Name)} both hold numbers; choose with --sheet")
            : sheet is null ? []
            : throw new GmrException(name, $"has no sheet {Quoted.Text(sheet)}, only {string.Join(", ", names.Select(Quoted.Text))}");
    }

    private static List<TextRow> Read(IExcelDataReader reader, string name)
    {
        if ((long)reader.RowCount * reader.FieldCount > MostCells)
        {
            throw new GmrException(name, $"the sheet {Quoted.Text(reader.Name)} is over the limit of {MostCells} cells");
        }

        List<TextRow> rows = [];
        while (reader.Read())
        {
            TextRow row = new(rows.Count + 1, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))]);
            rows.Add(row.Filled > 0 ? row : row with { Cells = [] });
        }

        return rows;
    }

    private static string Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        DateTime date => date.ToString(date.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        object value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };
}

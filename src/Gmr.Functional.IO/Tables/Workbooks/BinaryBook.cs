using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Gmr.Functional.IO;

/// <summary>The sheets of .xls, through ExcelDataReader.</summary>
internal static class BinaryBook
{
    private const int Date1904 = 0x22;
    private const int EndOfRecords = 0x0A;

    /// <summary>The day on which the library puts a time that has no date.</summary>
    private static readonly DateTime DayZero = new(1899, 12, 31);

    /// <summary>Each must be read before the next is reached.</summary>
    public static IEnumerable<Sheet> Sheets(MemoryStream whole, TableInput input)
    {
        bool is1904 = Is1904(whole.GetBuffer());
        whole.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(whole, new() { LeaveOpen = true });
        do
        {
            yield return new(reader.Name, reader.VisibleState is not (null or "visible"), () => Read(reader, is1904, input));
        }
        while (reader.NextResult());
    }

    /// <summary>The library keeps this to itself. The records start at a multiple of 64 bytes, and this is among the first.</summary>
    private static bool Is1904(ReadOnlySpan<byte> file)
    {
        while (file.Length >= 64 && file is not [0x09, 0x08, _, 0, _, _, 0x05, 0, ..])
        {
            file = file[64..];
        }

        while (file.Length >= 4 && file is not [Date1904 or EndOfRecords, 0, ..])
        {
            file = file[Math.Min(4 + file[2] + (file[3] << 8), file.Length)..];
        }

        return file is [Date1904, 0, 2, 0, 1, 0, ..];
    }

    private static SheetCells Read(IExcelDataReader reader, bool is1904, TableInput input)
    {
        SheetCells cells = new(input, reader.Name);
        for (cells.Row = 0; reader.Read(); cells.Row++)
        {
            for (cells.Column = 0; cells.Column < reader.FieldCount; cells.Column++)
            {
                Add(cells, reader, is1904);
            }
        }

        return cells;
    }

    private static void Add(SheetCells cells, IExcelDataReader reader, bool is1904)
    {
        CellFormat Format() => CellFormats.Of(reader.GetNumberFormatIndex(cells.Column), reader.GetNumberFormatString(cells.Column));
        switch (reader.GetValue(cells.Column))
        {
            case DateTime date when date.Date == DayZero || (date.Year == 1904 && Format() == CellFormat.Clock):
                cells.AddClock(date.TimeOfDay);
                break;
            case DateTime date:
                cells.AddDate(date);
                break;
            case TimeSpan time:
                cells.AddClock(time);
                break;
            case (double or int) and object number:
                // The library knows no East Asian or Thai format for a date.
                cells.AddNumber(Convert.ToDouble(number, CultureInfo.InvariantCulture), Format(), is1904);
                break;
            case object value:
                cells.AddText(Convert.ToString(value, CultureInfo.InvariantCulture)!);
                break;
        }
    }
}

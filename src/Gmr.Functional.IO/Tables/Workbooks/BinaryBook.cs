using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Gmr.Functional.IO;

/// <summary>The sheets of .xls and .xlsb, through ExcelDataReader.</summary>
internal static class BinaryBook
{
    /// <summary>The day on which the library puts a time that has no date.</summary>
    private static readonly DateTime DayZero = new(1899, 12, 31);

    /// <summary>Each must be read before the next is reached.</summary>
    public static IEnumerable<Sheet> Sheets(Stream whole, string file)
    {
        whole.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(whole, new() { LeaveOpen = true });
        do
        {
            yield return new(reader.Name, reader.VisibleState is not (null or "visible"), () => Read(reader, file));
        }
        while (reader.NextResult());
    }

    private static SheetCells Read(IExcelDataReader reader, string file)
    {
        SheetCells cells = new(file, reader.Name);
        for (int row = 0; reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                Add(cells, row, column, reader);
            }
        }

        return cells;
    }

    private static bool IsClock(IExcelDataReader reader, int column) =>
        CellFormats.Of(reader.GetNumberFormatIndex(column), reader.GetNumberFormatString(column)) == CellFormat.Clock;

    private static void Add(SheetCells cells, int row, int column, IExcelDataReader reader)
    {
        switch (reader.GetValue(column))
        {
            case DateTime date when date.Date == DayZero || (date.Year == 1904 && IsClock(reader, column)):
                cells.AddClock(row, column, date.TimeOfDay);
                break;
            case DateTime date:
                cells.AddDate(row, column, date);
                break;
            case TimeSpan time:
                cells.AddClock(row, column, time);
                break;
            case (double or int) and object number:
                CellFormat format = CellFormats.Of(reader.GetNumberFormatIndex(column), null);
                CellFormats.Add(cells, row, column, Convert.ToDouble(number, CultureInfo.InvariantCulture), format, is1904: false);
                break;
            case object value:
                cells.AddText(row, column, Convert.ToString(value, CultureInfo.InvariantCulture)!);
                break;
        }
    }
}

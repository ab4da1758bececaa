using System.IO.Compression;

namespace Gmr.Functional.IO;

/// <summary>One sheet of a workbook, whose cells are read only when they are asked for.</summary>
internal sealed record Sheet(string Name, bool IsHidden, Func<SheetCells> Read);

/// <summary>The rows of the one sheet of an Excel workbook that holds a series.</summary>
internal static class Workbook
{
    private const int MostBytes = 1 << 27;
    private const long MostUnpacked = 1L << 30;

    /// <summary>The signatures of .xlsx and of .xls.</summary>
    public static bool Opens(ReadOnlySpan<byte> opening) => opening is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<TextRow> Rows(ReadOnlySpan<byte> opening, Stream rest, TableInput input)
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

            using ZipArchive? archive = opening[0] == 0x50 && whole.Length <= MostBytes ? new(whole) : null;
            if (whole.Length > MostBytes || archive?.Entries.Sum(entry => entry.Length) > MostUnpacked)
            {
                throw input.Fault("is over the limit for a workbook, 128 MiB or 1 GiB unpacked; save it as CSV");
            }

            IEnumerable<Sheet> sheets = archive is null ? BinaryBook.Sheets(whole, input) : OpenXmlBook.Sheets(archive, input);
            return (input.Options.Sheet is null ? Choose(sheets, input) : Named(sheets, input, input.Options.Sheet)).ToRows();
        }
        catch (Exception failure) when (failure is not (GmrException or OutOfMemoryException))
        {
            // The readers have no one type for a damaged file.
            throw input.Fault("is not a workbook that can be read: it may be damaged, encrypted, or of another format");
        }
    }

    private static SheetCells Named(IEnumerable<Sheet> sheets, TableInput input, string wanted)
    {
        List<string> names = [];
        foreach (Sheet sheet in sheets)
        {
            if (NameForms.AreAlike(wanted, sheet.Name))
            {
                return sheet.Read();
            }

            names.Add(Quoted.Text(sheet.Name));
        }

        throw input.Fault($"has no sheet {Quoted.Text(wanted)}, only {string.Join(", ", names)}");
    }

    /// <summary>A hidden sheet is chosen only if no other holds numbers.</summary>
    private static SheetCells Choose(IEnumerable<Sheet> sheets, TableInput input)
    {
        List<SheetCells> Holding(bool isHidden) =>
            [.. sheets.Where(sheet => sheet.IsHidden == isHidden).Select(sheet => sheet.Read()).Where(cells => cells.HoldsNumbers).Take(2)];
        List<SheetCells> found = Holding(isHidden: false);
        if (found.Count == 0)
        {
            found = Holding(isHidden: true);
            found.ForEach(cells => input.Tell($"no visible sheet holds numbers, but the hidden sheet {Quoted.Text(cells.Name)} does"));
        }

        if (found.Count > 1)
        {
            string both = $"the sheets {Quoted.Text(found[0].Name)} and {Quoted.Text(found[1].Name)}";
            throw input.Fault($"{both} both hold numbers", $"choose with {Setting.Sheet}");
        }

        return found.FirstOrDefault() ?? throw input.Fault("has no sheet that holds numbers");
    }
}

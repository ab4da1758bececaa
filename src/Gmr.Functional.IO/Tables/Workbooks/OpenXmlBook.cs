using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace Gmr.Functional.IO;

/// <summary>
/// The sheets of .xlsx, Transitional or Strict. It is read here since ExcelDataReader refuses the Strict form and a column with no
/// width, mistakes the 1904 system, and cannot say that a formula has no value. Elements are known by their local names alone.
/// </summary>
internal sealed class OpenXmlBook(ZipArchive archive, TableInput input)
{
    private const string Transitional = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Strict = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    private const int MostRows = 1 << 20;
    private const int MostColumns = 1 << 14;

    private readonly ILookup<string, ZipArchiveEntry> entries =
        archive.Entries.ToLookup(entry => Resolved(entry.FullName), StringComparer.OrdinalIgnoreCase);

    private readonly List<string> strings = [];
    private readonly List<CellFormat> formats = [];
    private bool is1904;

    /// <summary>Whether the writer asked for every formula to be worked out on opening, and so may have stored 0 for each.</summary>
    private bool isStale;

    public static List<Sheet> Sheets(ZipArchive archive, TableInput input)
    {
        OpenXmlBook book = new(archive, input);
        return book.Read(book.Required(book.PathOf(book.Relations(""), "officeDocument", "xl/workbook.xml")));
    }

    private static bool IsTrue(string? value) => value is "1" or "true";

    private static int Whole(string? text) => text is null ? 0 : int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>
    /// Stops at each element within the present one, or within the document. It passes over extensions, and so takes the fall-back
    /// of alternate content (ECMA-376, part 3), and over the phonetic guide that Japanese adds to a string.
    /// </summary>
    private static IEnumerable<string> Within(XmlReader xml)
    {
        int depth = xml.ReadState == ReadState.Initial ? -1 : xml.Depth;
        for (bool isEmpty = xml.IsEmptyElement; !isEmpty && xml.Read() && xml.Depth > depth;)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "Choice" or "extLst" or "rPh" })
            {
                xml.ReadSubtree().Dispose();
            }
            else if (xml.NodeType == XmlNodeType.Element)
            {
                yield return xml.LocalName;
            }
        }
    }

    private static IEnumerable<string> Within(XmlReader xml, params string[] names) => Within(xml).Where(names.Contains);

    /// <summary>The text of an element that holds nothing else. The reader is left on its end.</summary>
    private static string Content(XmlReader xml)
    {
        string text = "";
        for (bool isEmpty = xml.IsEmptyElement; !isEmpty && xml.Read() && xml.NodeType != XmlNodeType.EndElement;)
        {
            text += xml.Value;
        }

        return text;
    }

    private static string RichText(XmlReader xml) =>
        XmlConvert.DecodeName(string.Concat(Within(xml, "t").Select(_ => Content(xml))));

    /// <summary>A part's name as a URI means it: without escapes, or the steps "." and "..".</summary>
    private static string Resolved(string path)
    {
        List<string> steps = [];
        foreach (string step in Uri.UnescapeDataString(path).Split('/', '\\').Where(step => step is not ("" or ".")))
        {
            steps = step == ".." ? [.. steps.SkipLast(1)] : [.. steps, step];
        }

        return string.Join('/', steps);
    }

    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (column, letter) => checked((26 * column) + char.ToUpperInvariant(letter) - 'A' + 1)) - 1;

    private string Required(string? path) => path is not null && entries.Contains(path) ? path : throw new InvalidDataException();

    private string PathOf(List<Part> parts, string type, string usual) =>
        parts.Find(part => part.Type == type && entries.Contains(part.Path))?.Path ?? usual;

    private XmlReader Open(string path) => entries.Contains(path)
        ? XmlReader.Create(entries[path].First().Open(), new() { CloseInput = true, CheckCharacters = false })
        : XmlReader.Create(new StringReader("<none/>"));

    private List<Part> Relations(string path)
    {
        string folder = path[..(path.LastIndexOf('/') + 1)];
        using XmlReader xml = Open($"{folder}_rels/{path[folder.Length..]}.rels");
        string Target() => Resolved(xml["Target"] is ['/' or '\\', ..] ? xml["Target"]! : folder + xml["Target"]);
        return [.. Within(xml, "Relationship").Select(_ => new Part(xml["Id"], xml["Type"]?.Split('/')[^1], Target()))];
    }

    private List<Sheet> Read(string path)
    {
        List<Part> parts = Relations(path);
        ReadStrings(PathOf(parts, "sharedStrings", "xl/sharedStrings.xml"));
        ReadFormats(PathOf(parts, "styles", "xl/styles.xml"));
        List<Sheet> sheets = [];
        using XmlReader xml = Open(path);
        foreach (string element in Within(xml))
        {
            is1904 |= element == "workbookPr" && IsTrue(xml["date1904"]);
            isStale |= element == "calcPr" && IsTrue(xml["fullCalcOnLoad"]);
            string? id = xml.GetAttribute("id", Transitional) ?? xml.GetAttribute("id", Strict);
            Part? own = parts.Find(part => part.Id == id);

            // A module of macros is listed as a sheet with no part, and a chart or a dialog as one with a part of another type.
            if (element == "sheet" && !string.IsNullOrEmpty(id) && own?.Type is null or "worksheet")
            {
                string name = xml["name"] ?? "";
                sheets.Add(new(name, xml["state"] is "hidden" or "veryHidden", () => ReadSheet(Required(own?.Path), name)));
            }
        }

        return sheets;
    }

    private void ReadStrings(string path)
    {
        using XmlReader xml = Open(path);
        strings.AddRange(Within(xml, "si").Select(_ => RichText(xml)));
    }

    private void ReadFormats(string path)
    {
        using XmlReader xml = Open(path);
        Dictionary<int, string?> codes = [];
        foreach (string list in Within(xml, "numFmts", "cellXfs"))
        {
            foreach (string _ in Within(xml, "numFmt", "xf"))
            {
                int id = Whole(xml["numFmtId"]);
                if (list == "numFmts")
                {
                    codes[id] = xml["formatCode"];
                }
                else
                {
                    formats.Add(CellFormats.Of(id, codes.GetValueOrDefault(id)));
                }
            }
        }
    }

    private SheetCells ReadSheet(string path, string name)
    {
        SheetCells cells = new(input, name);
        using XmlReader xml = Open(path);
        List<(int Row, int Column)> zeros = [];
        bool isCalculated = !isStale;
        foreach (string element in Within(xml))
        {
            if (element == "row")
            {
                cells.Row = xml["r"] is null ? cells.Row + 1 : Whole(xml["r"]) - 1;
                cells.Column = -1;
            }
            else if (element == "c")
            {
                cells.Column = xml["r"] is string reference ? ColumnOf(reference) : cells.Column + 1;
                bool fits = cells is { Row: >= 0 and < MostRows, Column: >= 0 and < MostColumns };
                Stored cell = fits ? ReadCell(xml) : throw new InvalidDataException();
                isCalculated |= cell is { IsFormula: true, Value: not (null or "" or "0") };
                if (cell is { IsFormula: true, Value: "0", Type: null or "n" } && !isCalculated)
                {
                    zeros.Add((cells.Row, cells.Column));
                }
                else
                {
                    Add(cells, cell);
                }
            }
        }

        foreach ((int Row, int Column) zero in zeros)
        {
            (cells.Row, cells.Column) = zero;
            Add(cells, new(null, 0, isCalculated ? "0" : null, IsFormula: true));
        }

        return cells;
    }

    private static Stored ReadCell(XmlReader xml)
    {
        Stored cell = new(xml["t"], Whole(xml["s"]), null, IsFormula: false);
        foreach (string element in Within(xml))
        {
            cell = element switch
            {
                "f" => cell with { IsFormula = true },
                "v" => cell with { Value = Content(xml) },
                "is" => cell with { Value = RichText(xml), Type = "str" },
                _ => cell,
            };
        }

        return cell;
    }

    private void Add(SheetCells cells, Stored cell)
    {
        if (string.IsNullOrEmpty(cell.Value))
        {
            // A formula may well give empty text.
            if (cell.IsFormula && (cell.Value is null || cell.Type != "str"))
            {
                cells.AddUncalculated();
            }

            return;
        }

        CellFormat format = formats.ElementAtOrDefault(cell.Style);
        if (cell.Type is null or "n" && double.TryParse(cell.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            cells.AddNumber(number, format, is1904);
        }
        else if (cell.Type == "d")
        {
            AddIsoDate(cells, cell.Value, format);
        }
        else
        {
            cells.AddText(cell.Type switch
            {
                "s" => strings[Whole(cell.Value)],
                "b" => IsTrue(cell.Value) ? "True" : "False",
                "e" => "#N/A",
                _ => cell.Value,
            });
        }
    }

    private static void AddIsoDate(SheetCells cells, string text, CellFormat format)
    {
        if (text.StartsWith('P'))
        {
            cells.AddClock(XmlConvert.ToTimeSpan(text));
            return;
        }

        const DateTimeStyles AsWritten = DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AdjustToUniversal;
        DateTime date = DateTime.Parse(text.TrimStart('T'), CultureInfo.InvariantCulture, AsWritten);
        if (date.Year == 1 || (format == CellFormat.Clock && date.Year <= 1904))
        {
            cells.AddClock(date.TimeOfDay);
        }
        else
        {
            cells.AddDate(date);
        }
    }

    private sealed record Part(string? Id, string? Type, string Path);

    private readonly record struct Stored(string? Type, int Style, string? Value, bool IsFormula);
}

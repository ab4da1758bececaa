namespace Gmr.Functional.IO;

/// <summary>What a cell's number stands for.</summary>
internal enum CellFormat
{
    Number,
    Date,
    Clock,
    Duration,
}

/// <summary>
/// A workbook stores a date as a count of days, which only the cell's number format tells from a number (ECMA-376, 18.8.30).
/// </summary>
internal static class CellFormats
{
    private const double LastSerial = 2_950_000;

    /// <param name="id">The format's number. Those from 27 to 36 and from 50 to 58 are East Asian, and those from 71 are
    /// Thai.</param>
    /// <param name="code">Its pattern, unless it is built in.</param>
    public static CellFormat Of(int id, string? code) => code is not null ? OfCode(code) : id switch
    {
        (>= 18 and <= 21) or 32 or 33 or 45 or 47 or 75 or 76 or 78 or 80 => CellFormat.Clock,
        46 or 79 => CellFormat.Duration,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => CellFormat.Date,
        _ => CellFormat.Number,
    };

    public static void Add(SheetCells cells, int row, int column, double value, CellFormat format, bool is1904)
    {
        if (format == CellFormat.Number || !(value is >= 0 and <= LastSerial))
        {
            cells.AddNumber(row, column, value);
        }
        else if (format == CellFormat.Duration || (format == CellFormat.Clock && value < 2) || (value < 1 && !is1904))
        {
            cells.AddClock(row, column, TimeSpan.FromDays(value));
        }
        else
        {
            // The 1900 system counts a 29 February 1900, which there was not.
            DateTime origin = is1904 ? new(1904, 1, 1) : new(1899, 12, value < 60 ? 31 : 30);
            cells.AddDate(row, column, origin.AddDays(value));
        }
    }

    private static CellFormat OfCode(string code)
    {
        string letters = Placeholders(code).Replace("general", "").Replace("standard", "");
        if (letters.Contains('['))
        {
            return CellFormat.Duration;
        }

        if (letters.AsSpan().ContainsAny('y', 'd'))
        {
            return CellFormat.Date;
        }

        if (letters.AsSpan().ContainsAny('h', 's'))
        {
            return CellFormat.Clock;
        }

        return letters.Contains('m') && !letters.AsSpan().ContainsAny('0', '#') ? CellFormat.Date : CellFormat.Number;
    }

    /// <summary>
    /// The first section of a pattern in lower case, without literal text, colours or locales. An elapsed time keeps its bracket.
    /// </summary>
    private static string Placeholders(string code)
    {
        List<char> kept = [];
        for (int index = 0; index < code.Length && code[index] != ';'; index++)
        {
            char symbol = code[index];
            if (symbol is '"' or '[')
            {
                int end = code.IndexOf(symbol == '"' ? '"' : ']', index + 1);
                bool isElapsed = symbol == '[' && end > index + 1 && code[(index + 1)..end].Trim("hmsHMS".ToCharArray()).Length == 0;
                kept.AddRange(isElapsed ? "[" : "");
                index = end < 0 ? code.Length : end;
            }
            else if (symbol is '\\' or '_' or '*')
            {
                index++;
            }
            else
            {
                kept.Add(char.ToLowerInvariant(symbol));
            }
        }

        return new([.. kept]);
    }
}

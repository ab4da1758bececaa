using System.Text.RegularExpressions;

namespace Gmr.Functional.IO;

/// <summary>What a cell's number stands for.</summary>
internal enum CellFormat
{
    Number,
    Date,
    Clock,
    Duration,
}

/// <summary>A date is stored as a count of days, which only the number format tells from a number (ECMA-376, 18.8.30).</summary>
internal static partial class CellFormats
{
    /// <summary>By its pattern, unless it is built in. Ids from 27 to 36 and 50 to 58 are East Asian, and those from 71 Thai.</summary>
    public static CellFormat Of(int id, string? code) => code is not null ? OfCode(code) : id switch
    {
        (>= 18 and <= 21) or 32 or 33 or 45 or 47 or 75 or 76 or 78 or 80 => CellFormat.Clock,
        46 or 79 => CellFormat.Duration,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => CellFormat.Date,
        _ => CellFormat.Number,
    };

    private static CellFormat OfCode(string code)
    {
        string letters = NoPlaceholder().Replace(code.ToLowerInvariant(), "");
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

    /// <summary>Literal text, colours, locales and all but the first section. An elapsed time keeps its bracket.</summary>
    [GeneratedRegex("""general|standard|"[^"]*"?|\[(?![hms]+\])[^\]]*\]?|[\\_*].?|;.*""", RegexOptions.Singleline)]
    private static partial Regex NoPlaceholder();
}

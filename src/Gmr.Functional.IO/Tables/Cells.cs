using System.Text;

namespace Gmr.Functional.IO;

/// <summary>
/// Splits a line into cells. CSV libraries fill a buffer before they give a row, which stalls a live pipe, and cannot
/// try several delimiters on lines already read.
/// </summary>
internal static class Cells
{
    /// <summary>For a file of one column.</summary>
    public const char None = '\n';

    /// <summary>Two or more blanks, for aligned columns whose cells hold spaces.</summary>
    public const char Gap = '\r';

    public static bool IsReadable(string cell) => Numbers.IsValue(cell) || TimeStyles.IsDate(cell);

    /// <summary>Without padding or quotes. Null if a quote is still open at the end.</summary>
    public static string[]? Split(string line, char delimiter)
    {
        ReadOnlySpan<char> rest = delimiter is ' ' or Gap ? line.AsSpan().Trim() : line;
        if (rest.IsWhiteSpace() && !rest.Contains(delimiter))
        {
            return [];
        }

        List<string> cells = [];
        while (true)
        {
            while (rest.Length > 0 && char.IsWhiteSpace(rest[0]) && (rest[0] != delimiter || delimiter == ' '))
            {
                rest = rest[1..];
            }

            string? quoted = rest.StartsWith('"') ? Unquote(ref rest) : "";
            if (quoted is null)
            {
                return null;
            }

            int length = delimiter switch
            {
                ' ' => rest.IndexOfAny(' ', '\t'),
                Gap => rest.IndexOf("  "),
                None => -1,
                _ => rest.IndexOf(delimiter),
            };
            cells.Add(string.Concat(quoted, (length < 0 ? rest : rest[..length]).TrimEnd()).Trim());
            if (length < 0)
            {
                return [.. cells];
            }

            rest = rest[(length + 1)..];
        }
    }

    /// <summary>
    /// The lines with a letter for each quoted cell, whatever the delimiter. One that goes on from the line above is empty.
    /// </summary>
    public static List<string> WithoutQuotedText(List<string> lines)
    {
        bool isInside = false;
        return lines.ConvertAll(line =>
        {
            if (!isInside && !line.Contains('"'))
            {
                return line;
            }

            bool goesOn = isInside;
            StringBuilder bare = new();
            for (int index = 0; index < line.Length; index++)
            {
                bool isQuote = line[index] == '"' && (isInside || index == 0 || ",;\t| \"".Contains(line[index - 1]));
                if (!isInside)
                {
                    bare.Append(isQuote ? 'q' : line[index]);
                }

                isInside ^= isQuote;
            }

            return goesOn ? "" : bare.ToString();
        });
    }

    private static string? Unquote(ref ReadOnlySpan<char> rest)
    {
        StringBuilder text = new();
        for (rest = rest[1..]; rest.IndexOf('"') is int length and >= 0; rest = rest[1..])
        {
            text.Append(rest[..length]);
            rest = rest[(length + 1)..];
            if (!rest.StartsWith('"'))
            {
                return text.ToString();
            }

            text.Append('"');
        }

        return null;
    }
}

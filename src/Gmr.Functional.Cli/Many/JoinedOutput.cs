using System.Globalization;
using System.Text.Json;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The outputs of many series as one. They wait in a spool, since what comes first depends on them all.</summary>
internal sealed class JoinedOutput(Format format, string idName) : IDisposable
{
    private readonly Spool spool = new();

    /// <summary>The CSV headers met so far. They differ where each series has its own structure.</summary>
    private readonly List<string> headers = [];

    private int count;
    private int version = 1;

    public void Add(Answer answer)
    {
        string output = Terminal.Utf8.GetString(answer.Output);
        using BinaryWriter record = new(spool, Terminal.Utf8, leaveOpen: true);
        if (format != Format.Csv)
        {
            record.Write(format == Format.Json ? JsonEntry(answer, output) : TextEntry(answer, output));
            count++;
        }
        else if (answer.Error is null)
        {
            string header = Records(output).First();
            if (!headers.Contains(header))
            {
                headers.Add(header);
            }

            record.Write(Cell(answer.Name));
            record.Write(output);
            count++;
        }
    }

    public void WriteTo(TextWriter text, Overview overview)
    {
        using BinaryReader records = new(new BufferedStream(spool.Rewound()), Terminal.Utf8, leaveOpen: true);
        if (format == Format.Csv)
        {
            WriteCsv(text, records);
            return;
        }

        if (format == Format.Json)
        {
            text.Write($"{{\n  \"{JsonSource.VersionKey}\": {version},\n  \"series\": [\n");
        }
        else
        {
            overview.WriteText(text);
        }

        for (int index = 0; index < count; index++)
        {
            text.Write(format == Format.Json && index > 0 ? ",\n" : "");
            text.Write(records.ReadString());
        }

        text.Write(format == Format.Json ? "\n  ]\n}\n" : "");
    }

    public void Dispose() => spool.Dispose();

    private static string TextEntry(Answer answer, string output)
    {
        string body = answer.Error is null ? output : $"Failed: {Quoted.Printable(answer.Error, 2000)}\n";
        return $"\n== {Words.Label(answer.Name)} ==\n{body}";
    }

    private static string Cell(string text)
    {
        using StringWriter cell = new();
        new CsvWriter(cell).Text(text);
        return cell.ToString();
    }

    private static string Json(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    /// <summary>The pieces between separators that stand outside quotes, as they were written.</summary>
    private static IEnumerable<string> Split(string text, char separator)
    {
        char[] stops = [separator, '"'];
        bool isQuoted = false;
        int start = 0;
        for (int end = -1; (end = text.IndexOfAny(stops, end + 1)) >= 0;)
        {
            isQuoted ^= text[end] == '"';
            if (text[end] == separator && !isQuoted)
            {
                yield return text[start..end];
                start = end + 1;
            }
        }

        yield return text[start..];
    }

    private static IEnumerable<string> Records(string csv) => Split(csv[..^1], '\n');

    /// <summary>The series' own object, with its name in place of the format's version, which goes to the top.</summary>
    private string JsonEntry(Answer answer, string output)
    {
        List<string> keys = [$"  \"name\": {Json(answer.Name)}"];
        if (answer.Notices.Count > 0)
        {
            keys.Add($"  \"notices\": [{string.Join(", ", answer.Notices.Select(Json))}]");
        }

        if (answer.Error is not null)
        {
            keys.Add($"  \"error\": {Json(answer.Error)}");
        }
        else
        {
            string[] lines = output.Split('\n', 3);
            version = Math.Max(version, int.Parse(lines[1].Split(':')[1].TrimEnd(','), CultureInfo.InvariantCulture));
            keys.Add(lines[2][..lines[2].LastIndexOf("\n}", StringComparison.Ordinal)]);
        }

        return $"    {{\n{string.Join(",\n", keys)}\n}}".Replace("\n", "\n    ");
    }

    private void WriteCsv(TextWriter text, BinaryReader records)
    {
        string[] all = headers is [string only] ? [only] : [.. headers.SelectMany(header => Split(header, ',')).Distinct()];
        text.WriteLine(string.Join(',', [Cell(idName), .. all]));
        for (int index = 0; index < count; index++)
        {
            string name = records.ReadString();
            string[] rows = [.. Records(records.ReadString())];
            string[] own = headers.Count == 1 ? all : [.. Split(rows[0], ',')];
            int[] places = Array.ConvertAll(all, column => Array.IndexOf(own, column));
            foreach (string row in rows.Skip(1))
            {
                string[] cells = headers.Count == 1 ? [row] : [.. Split(row, ',')];
                text.WriteLine(string.Join(',', [name, .. places.Select(place => place < 0 ? "" : cells[place])]));
            }
        }
    }
}

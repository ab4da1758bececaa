using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Gmr.Functional.IO;

/// <summary>A JSON object of a version that we can read, known to be well formed, as UTF-8.</summary>
internal sealed class JsonSource
{
    public const string VersionKey = "formatVersion";
    public const int Version = 3;
    public const int MostBytes = 1 << 30;
    public const int MostDepth = 32;
    public const string ManyResults = "result for each of many series, for use with --by";

    /// <summary>The top-level keys that show what a file holds, the most telling first.</summary>
    private static readonly (string Key, string Kind)[] Marks =
    [
        ("logWeights", "checkpoint"), (JointCheckpoint.Key, JointCheckpoint.Kind), ("series", ManyResults), ("model", "fit"),
        ("F", "model"), ("A", "model"), ("motion", "model"), ("regimes", "model"), ("weights", "mixture"), ("steps", "list of steps"),
    ];

    private readonly ReadOnlyMemory<byte> utf8;
    private int mark = Marks.Length;

    private JsonSource(ReadOnlyMemory<byte> bytes, string name)
    {
        Name = name;
        utf8 = AsUtf8(bytes);
        try
        {
            Survey();
        }
        catch (JsonException broken)
        {
            throw Explain(broken);
        }
    }

    public string Name { get; }

    public ReadOnlySpan<byte> Bytes => utf8.Span;

    /// <summary>What the top-level keys say that the file holds, if they say.</summary>
    public string? Kind => mark < Marks.Length ? Marks[mark].Kind : null;

    public static JsonSource FromText(string json, string name = "JSON") => new(Encoding.UTF8.GetBytes(json), name);

    public static JsonSource FromFile(string path)
    {
        using FileStream file = FileFault.OpenRead(path);
        return FromStream(file, path);
    }

    public static JsonSource FromStream(Stream stream, string name)
    {
        try
        {
            long expected = stream.CanSeek ? stream.Length - stream.Position : 0;
            MemoryStream all = new(Allowed(expected, name));
            byte[] block = new byte[1 << 16];
            for (int count; (count = stream.Read(block)) > 0;)
            {
                Allowed(all.Length + count, name);
                all.Write(block, 0, count);
            }

            return new(all.GetBuffer().AsMemory(0, (int)all.Length), name);
        }
        catch (IOException failure)
        {
            throw new GmrException(name, $"cannot be read: {FileFault.Cause(failure, name)}");
        }
    }

    /// <summary>Refuses a file that is plainly of another kind, which says more than its first unknown key would.</summary>
    public JsonCursor Open(string kind) =>
        Kind is null || Kind == kind ? new(this) : throw new GmrException(Name, $"holds a {Kind}, but a {kind} is needed here");

    /// <summary>The file, line and column of a byte.</summary>
    public string PlaceOf(long offset)
    {
        ReadOnlySpan<byte> before = Bytes[..(int)Math.Min(offset, Bytes.Length)];
        int column = Encoding.UTF8.GetCharCount(before[(before.LastIndexOf((byte)'\n') + 1)..]) + 1;
        return $"{Name}, line {before.Count((byte)'\n') + 1}, column {column}";
    }

    private static int Allowed(long bytes, string name) =>
        bytes <= MostBytes ? (int)bytes : throw new GmrException(name, $"is over the limit of {MostBytes >> 30} GiB for a JSON file");

    /// <summary>JSON opens in ASCII, so its zero bytes show a wide encoding even without a byte-order mark.</summary>
    private static ReadOnlyMemory<byte> AsUtf8(ReadOnlyMemory<byte> bytes)
    {
        Encoding? wide = bytes.Span switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        ReadOnlyMemory<byte> narrow = wide is null ? bytes : Encoding.UTF8.GetBytes(wide.GetString(bytes.Span));
        return narrow.Span is [0xEF, 0xBB, 0xBF, ..] ? narrow[3..] : narrow;
    }

    /// <summary>The version is judged before any key, since a newer file may hold keys that we do not know.</summary>
    private void Survey()
    {
        ReadOnlySpan<byte> content = Bytes.TrimStart(" \t\r\n"u8);
        if (content is not [(byte)'{', ..])
        {
            throw content.IsEmpty
                ? new GmrException(Name, "is empty")
                : new GmrException(PlaceOf(Bytes.Length - content.Length), "is not a JSON object, which starts with {");
        }

        if (!Utf8.IsValid(content))
        {
            throw new GmrException(Name, "is not text in UTF-8, UTF-16 or UTF-32");
        }

        JsonCursor json = new(this);
        while (json.NextKey(out _) is string key)
        {
            if (key == VersionKey)
            {
                json.Version();
            }

            int found = Array.FindIndex(Marks, 0, mark, each => each.Key == key);
            mark = found < 0 ? mark : found;
            json.Skip();
        }

        json.RequireEnd();
    }

    private GmrException Explain(JsonException broken)
    {
        int offset = 0;
        for (long line = 0; line < broken.LineNumber; line++)
        {
            offset += Bytes[offset..].IndexOf((byte)'\n') + 1;
        }

        offset = (int)Math.Min(offset + (broken.BytePositionInLine ?? 0), Bytes.Length);
        ReadOnlySpan<byte> rest = Bytes[offset..];

        // The reader's own words, without its advice to programmers and its position, which counts from 0.
        string[] advice = [" LineNumber:", " which is not supported", " Change the reader"];
        string words = broken.Message.Split(advice, StringSplitOptions.None)[0].TrimEnd('.');
        bool isCutShort = rest.TrimStart(" \t\r\n"u8).IsEmpty || words.Contains("end of data");
        string cause =
            rest.StartsWith("NaN"u8) ? "NaN is not allowed: every number must be finite"
            : rest.StartsWith("Inf"u8) ? "infinity is not allowed: every number must be finite"
            : isCutShort ? "broken JSON: the file ends before its brackets close"
            : words.Contains("maximum configured depth") ? $"the brackets nest deeper than the limit of {MostDepth}"
            : $"broken JSON: {Quoted.Printable(words, 160)}";
        return new(PlaceOf(offset), cause);
    }
}

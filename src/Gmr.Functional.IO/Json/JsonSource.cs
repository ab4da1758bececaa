using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Gmr.Functional.IO;

/// <summary>A JSON object of a version that we can read, known to be well formed, as UTF-8.</summary>
internal sealed class JsonSource
{
    public const string VersionKey = "formatVersion";
    public const int Version = 2;
    public const int MostBytes = 1 << 30;
    public const int MostDepth = 32;
    public const string ManyResults = "result for each of many series, for use with --by";

    private static readonly string[] MarkingKeys =
        ["series", "model", "F", "A", "motion", "regimes", "weights", "logWeights", "steps", JointCheckpoint.Key];

    private readonly ReadOnlyMemory<byte> utf8;
    private readonly List<string> marks = [];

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
    public string? Kind =>
        marks.Contains("logWeights") ? "checkpoint"
        : marks.Contains(JointCheckpoint.Key) ? JointCheckpoint.Kind
        : marks.Contains("series") ? ManyResults
        : marks.Contains("model") ? "fit"
        : marks.Exists(mark => mark is "F" or "A" or "motion" or "regimes") ? "model"
        : marks.Contains("weights") ? "mixture"
        : marks.Contains("steps") ? "list of steps" : null;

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
            RequireRoom(expected, name);
            MemoryStream all = new((int)expected);
            byte[] block = new byte[1 << 16];
            for (int count; (count = stream.Read(block)) > 0;)
            {
                RequireRoom(all.Length + count, name);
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

    private static void RequireRoom(long bytes, string name)
    {
        if (bytes > MostBytes)
        {
            throw new GmrException(name, $"is over the limit of {MostBytes >> 30} GiB for a JSON file");
        }
    }

    /// <summary>JSON opens with an ASCII character, so its zero bytes show a wide encoding even without a byte-order mark.</summary>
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
        while (json.NextAnyKey() is string key)
        {
            if (key == VersionKey)
            {
                json.RequireKnownVersion();
            }
            else if (Array.IndexOf(MarkingKeys, key) >= 0 && !marks.Contains(key))
            {
                marks.Add(key);
            }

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
        string words = broken.Message.Split([" LineNumber:", " which is not supported", " Change the reader"], StringSplitOptions.None)[0].TrimEnd('.');
        string cause =
            rest.StartsWith("NaN"u8) || rest.StartsWith("Inf"u8) ? $"{(rest[0] == 'N' ? "NaN" : "infinity")} is not allowed: every number must be finite"
            : rest.TrimStart(" \t\r\n"u8).Length == 0 || words.Contains("end of data", StringComparison.Ordinal) ? "broken JSON: the file ends before its brackets close"
            : words.Contains("maximum configured depth", StringComparison.Ordinal) ? $"the brackets nest deeper than the limit of {MostDepth}"
            : $"broken JSON: {Quoted.Printable(words, 160)}";
        return new(PlaceOf(offset), cause);
    }
}

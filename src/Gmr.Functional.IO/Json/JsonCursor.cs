using System.Text;
using System.Text.Json;

namespace Gmr.Functional.IO;

/// <summary>
/// Reads values straight from the text, with no tree, so that each fault has a line and a column and each list is
/// refused as it passes its limit. A read starts on a value's first token and ends on its last.
/// </summary>
internal ref struct JsonCursor
{
    private readonly JsonSource source;
    private readonly List<double> scratch = [];
    private Utf8JsonReader reader;

    /// <summary>The keys that lead here, such as <c>systemNoise.means</c>.</summary>
    private string path = "";

    public JsonCursor(JsonSource source)
    {
        this.source = source;
        reader = new(source.Bytes, new JsonReaderOptions { MaxDepth = JsonSource.MostDepth });
        reader.Read();
    }

    public delegate T Item<T>(ref JsonCursor json);

    public delegate object? Field(ref JsonCursor json, string key);

    public readonly bool AtObject => reader.TokenType == JsonTokenType.StartObject;

    public readonly bool AtNull => reader.TokenType == JsonTokenType.Null;

    public readonly bool AtVector => AtListOf(JsonTokenType.Number);

    public readonly bool AtEmptyList => AtListOf(JsonTokenType.EndArray);

    /// <summary>An object that has only known keys, each at most once. Any object may state a format version.</summary>
    public JsonKeys Object(string[] known, Field read)
    {
        JsonKeys keys = AtObject
            ? new(source, reader.TokenStartIndex, path, [])
            : throw Unexpected($"an object with the keys {string.Join(", ", known.Take(3))}");
        while (NextKey(out long start) is string key)
        {
            if (key != JsonSource.VersionKey && Array.IndexOf(known, key) < 0)
            {
                string nearest = Spelling.Nearest(key, [.. known, JsonSource.VersionKey]);
                throw keys.At(start, $"unknown key {Quoted.Text(key)}; the nearest known key is \"{nearest}\"");
            }

            path = keys.Has(key) ? throw keys.At(start, $"the key \"{key}\" appears twice") : $"{keys.Path}.{key}".TrimStart('.');
            keys.Values[key] = key == JsonSource.VersionKey ? Version() : read(ref this, key);
            path = keys.Path;
        }

        keys.Values.Remove(JsonSource.VersionKey);
        return keys;
    }

    /// <summary>Moves to the value of the object's next key, or gives null at its end.</summary>
    public string? NextKey(out long start)
    {
        string? key = reader.Read() && reader.TokenType != JsonTokenType.EndObject ? Unescaped() : null;
        start = reader.TokenStartIndex;
        return key is not null && reader.Read() ? key : null;
    }

    public object? Skip()
    {
        reader.Skip();
        return null;
    }

    /// <summary>The reader throws at anything but white space after the outermost value.</summary>
    public void RequireEnd() => reader.Read();

    public double Version()
    {
        double version = reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out double value) ? value : 0;
        return version switch
        {
            1 or 2 or JsonSource.Version => version,
            > JsonSource.Version => throw new GmrException(source.Name, $"has format version {Shown()}, but this release reads up to "
                + $"version {JsonSource.Version}; a newer release of Gmr.Functional is needed"),
            _ => throw new GmrException(
                source.PlaceOf(reader.TokenStartIndex), $"{JsonSource.VersionKey} must be a whole number from 1, not {Shown()}"),
        };
    }

    public double Number() =>
        reader.TokenType != JsonTokenType.Number ? throw Unexpected("a number")
        : reader.TryGetDouble(out double value) && double.IsFinite(value) ? value
        : throw Fault($"{Shown()} is too large: every number must be finite");

    public long Count() => reader.TokenType == JsonTokenType.Number && reader.TryGetInt64(out long value) && value >= 0
        ? value
        : throw Unexpected("a whole number, zero or more");

    /// <summary>A count for the core to judge, which refuses the greatest int as it would a greater number.</summary>
    public int SmallCount() => int.CreateSaturating(Count());

    public bool Flag() =>
        reader.TokenType is JsonTokenType.True or JsonTokenType.False ? reader.GetBoolean() : throw Unexpected("true or false");

    public string Text() => reader.TokenType == JsonTokenType.String ? Unescaped() : throw Unexpected("text in quotes");

    /// <summary>A list of numbers, or one number.</summary>
    public ImmutableVector Vector()
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return reader.TokenType == JsonTokenType.Number ? Number() : throw Unexpected("a number or a list of numbers");
        }

        scratch.Clear();
        while (NextItem(scratch.Count, Limits.Dimension, "coordinates"))
        {
            scratch.Add(Number());
        }

        return scratch.ToArray();
    }

    /// <summary>A list of rows, or one number.</summary>
    public ImmutableMatrix Matrix()
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return reader.TokenType == JsonTokenType.Number ? Number() : throw Unexpected("a number or a list of rows");
        }

        List<ImmutableVector> rows = [];
        while (NextItem(rows.Count, Limits.Dimension, "rows"))
        {
            const string Row = "a row in brackets (a matrix is a list of rows, such as [[1, 0], [0, 1]])";
            rows.Add(reader.TokenType == JsonTokenType.StartArray ? Vector() : throw Unexpected(Row));
            if (rows[^1].Count != rows[0].Count)
            {
                throw Fault($"row {rows.Count} has {rows[^1].Count} entries, but row 1 has {rows[0].Count}");
            }
        }

        return ImmutableMatrix.FromRows(rows);
    }

    /// <summary>One item for each component or step. A lone number is a list of one.</summary>
    public List<T> List<T>(string noun, Item<T> item)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return reader.TokenType == JsonTokenType.Number ? [item(ref this)] : throw Unexpected("a list");
        }

        List<T> items = [];
        while (NextItem(items.Count, Limits.Components, noun))
        {
            items.Add(item(ref this));
        }

        return items;
    }

    public List<T> ListOrNone<T>(string noun, Item<T> item) => AtEmptyList && reader.Read() ? [] : List(noun, item);

    private readonly bool AtListOf(JsonTokenType first)
    {
        Utf8JsonReader ahead = reader;
        return ahead.TokenType == JsonTokenType.StartArray && ahead.Read() && ahead.TokenType == first;
    }

    private bool NextItem(int count, int most, string noun)
    {
        reader.Read();
        return reader.TokenType == JsonTokenType.EndArray
            ? (count > 0 ? false : throw Fault("the list is empty"))
            : (count < most ? true : throw Fault($"has more {noun} than the limit of {most}"));
    }

    private string Unescaped()
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Fault("the text holds half of a \\u surrogate pair");
        }
    }

    private readonly GmrException Fault(string cause) =>
        new(source.PlaceOf(reader.TokenStartIndex) + (path.Length == 0 ? "" : $", {path}"), cause);

    private readonly GmrException Unexpected(string wanted) => Fault($"needs {wanted}, but holds {Shown()}");

    private readonly string Shown()
    {
        string text = Encoding.UTF8.GetString(reader.ValueSpan[..Math.Min(reader.ValueSpan.Length, 256)]);
        return reader.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            JsonTokenType.String => $"the text {Quoted.Text(text)}",
            _ => Quoted.Printable(text, 40),
        };
    }
}

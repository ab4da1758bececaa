using System.Buffers;
using System.Text;
using System.Text.Json;

namespace Gmr.Functional.IO;

/// <summary>
/// Writes one versioned JSON object: a key to a line, with a whole vector or matrix on its key's line. Numbers have the
/// fewest digits that read back to the same bits, and one that is not finite, which JSON cannot hold, is null.
/// </summary>
internal sealed class JsonSink(Utf8JsonWriter writer)
{
    private const int FlushAt = 1 << 15;

    private readonly ArrayBufferWriter<byte> line = new();
    private int stated;

    /// <summary>The version comes before the first key, and is 1 unless more was asked for.</summary>
    private Utf8JsonWriter Writer
    {
        get
        {
            NeedVersion(1);
            return writer;
        }
    }

    public static void Write(Stream stream, Action<JsonSink> content)
    {
        // Not disposed after a failure, when the flush would only write half an object or fail again.
        Utf8JsonWriter writer = new(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        JsonSink json = new(writer);
        writer.WriteStartObject();
        content(json);
        json.Writer.WriteEndObject();
        writer.Dispose();
        stream.Write("\n"u8);
    }

    public static void Save(string path, Action<JsonSink> content) => WholeFile.Write(path, ToBytes(content));

    public static string ToText(Action<JsonSink> content) => Encoding.UTF8.GetString(ToBytes(content));

    /// <summary>
    /// Says that what follows needs this format version. Before the first key, that is the whole file's; later, and if it is higher,
    /// it is stated in the object now open, so that an older release stops there and says why.
    /// </summary>
    public void NeedVersion(int version)
    {
        if (version > stated)
        {
            writer.WriteNumber(JsonSource.VersionKey, version);
            stated = version;
        }
    }

    public void Object(string key, Action<JsonSink> content)
    {
        Writer.WriteStartObject(key);
        content(this);
        Writer.WriteEndObject();
    }

    /// <summary>A list of objects, which leave for the stream as they are made.</summary>
    public void Objects<T>(string key, IEnumerable<T> items, Action<T> content)
    {
        Writer.WriteStartArray(key);
        foreach (T item in items)
        {
            Writer.WriteStartObject();
            content(item);
            Writer.WriteEndObject();
            if (writer.BytesPending > FlushAt)
            {
                writer.Flush();
            }
        }

        Writer.WriteEndArray();
    }

    public void Text(string key, string? value) => Writer.WriteString(key, value);

    public void Texts(string key, IEnumerable<string> values) =>
        List(key, values, value => line.Write([(byte)'"', .. JsonEncodedText.Encode(value).EncodedUtf8Bytes, (byte)'"']));

    public void Flag(string key, bool value) => Writer.WriteBoolean(key, value);

    public void Count(string key, long value) => Writer.WriteNumber(key, value);

    public void Number(string key, double value)
    {
        line.Advance(Format(value, line.GetSpan(ShortestDecimal.Room)));
        EndLine(key);
    }

    public void Vector(string key, ImmutableVector vector)
    {
        Append(vector);
        EndLine(key);
    }

    public void Matrix(string key, ImmutableMatrix matrix)
    {
        Append(matrix);
        EndLine(key);
    }

    public void Vectors(string key, IEnumerable<ImmutableVector> vectors) => List(key, vectors, Append);

    public void Matrices(string key, IEnumerable<ImmutableMatrix> matrices) => List(key, matrices, Append);

    private static byte[] ToBytes(Action<JsonSink> content)
    {
        using MemoryStream bytes = new();
        Write(bytes, content);
        return bytes.ToArray();
    }

    private void List<T>(string key, IEnumerable<T> items, Action<T> append)
    {
        line.Write("["u8);
        foreach (T item in items)
        {
            line.Write(line.WrittenCount > 1 ? ", "u8 : []);
            append(item);
        }

        line.Write("]"u8);
        EndLine(key);
    }

    private void Append(ImmutableMatrix matrix)
    {
        line.Write("["u8);
        for (int row = 0; row < matrix.RowCount; row++)
        {
            line.Write(row > 0 ? ", "u8 : []);
            Append(matrix.Row(row));
        }

        line.Write("]"u8);
    }

    private void Append(ImmutableVector vector)
    {
        Span<byte> text = line.GetSpan(2 + (vector.Count * (ShortestDecimal.Room + 2)));
        int length = 0;
        text[length++] = (byte)'[';
        foreach (double value in vector.AsSpan())
        {
            if (length > 1)
            {
                text[length++] = (byte)',';
                text[length++] = (byte)' ';
            }

            length += Format(value, text[length..]);
        }

        text[length++] = (byte)']';
        line.Advance(length);
    }

    private static int Format(double value, Span<byte> text)
    {
        if (double.IsFinite(value))
        {
            return ShortestDecimal.Write(value, text);
        }

        "null"u8.CopyTo(text);
        return 4;
    }

    private void EndLine(string key)
    {
        Writer.WritePropertyName(key);
        Writer.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
        line.ResetWrittenCount();
    }
}

using System.Text;

namespace Gmr.Functional.IO;

/// <summary>
/// The lines of a stream in whatever encoding it has. Unlike a StreamReader it bounds a line's length, and gives a line
/// of a pipe as soon as it has arrived.
/// </summary>
internal sealed class LineReader
{
    private const int LongestLine = 1 << 20;

    private readonly Stream stream;
    private readonly TableInput input;
    private readonly byte[] bytes = new byte[1 << 14];
    private readonly char[] chars = new char[(1 << 15) + 16];
    private readonly StringBuilder partial = new();
    private readonly Decoder decoder;
    private int held, start, end;
    private bool afterReturn, ended;
    private long line;

    public LineReader(Stream stream, TableInput input)
    {
        (this.stream, this.input) = (stream, input);
        while (held < 2 && ReadSome(held) is int count and > 0)
        {
            held += count;
        }

        decoder = (Marked() ?? (input.Options.Encoding is null ? Guessed() : Named(input.Options.Encoding))).GetDecoder();
    }

    /// <summary>The bytes read so far, before any line is.</summary>
    public ReadOnlySpan<byte> Opening => bytes.AsSpan(0, held);

    /// <summary>The next line, or null at the end. A line ends with LF, CR or both.</summary>
    public string? Next()
    {
        for (partial.Clear(); start < end || Fill();)
        {
            if (afterReturn && chars[start] == '\n')
            {
                (start, afterReturn) = (start + 1, false);
                continue;
            }

            ReadOnlySpan<char> rest = chars.AsSpan(start, end - start);
            int length = rest.IndexOfAny('\n', '\r', '\0');
            partial.Append(length < 0 ? rest : rest[..length]);
            if (partial.Length > LongestLine || (length >= 0 && rest[length] == '\0'))
            {
                throw partial.Length > LongestLine
                    ? input.Fault(line + 1, $"is over the limit of {LongestLine} characters")
                    : input.Fault(line + 1, "is not text", $"if it is, name its encoding with {Setting.Encoding}");
            }

            (start, afterReturn) = length < 0 ? (end, false) : (start + length + 1, rest[length] == '\r');
            if (length >= 0)
            {
                return Finish();
            }
        }

        return partial.Length > 0 ? Finish() : null;
    }

    private Encoding Named(string encoding)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            FormattableString hint = $"{Setting.Encoding} takes such names as utf-8, utf-16 and windows-1251";
            throw input.Fault($"{Quoted.Text(encoding)} is not a known encoding", hint);
        }
    }

    /// <summary>Without a byte-order mark, or the end-of-file mark of DOS.</summary>
    private string Finish()
    {
        line++;
        return partial.ToString().TrimStart('\uFEFF').TrimEnd('\u001A');
    }

    private Encoding? Marked() => Opening switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => null,
    };

    private Encoding Guessed() => Opening switch
    {
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback(
            () => input.TellThatIt("is not UTF-8, and was read as windows-1252", $"{Setting.Encoding} names another"))),
    };

    private bool Fill()
    {
        for (start = end = 0; end == 0 && !ended; held = 0)
        {
            held = held > 0 ? held : ReadSome(0);
            ended = held == 0;
            end = decoder.GetChars(bytes, 0, held, chars, 0, flush: ended);
        }

        return end > 0;
    }

    private int ReadSome(int offset)
    {
        try
        {
            return stream.Read(bytes, offset, bytes.Length - offset);
        }
        catch (IOException failure)
        {
            throw input.Fault(FileFault.Cause(failure, input.Name));
        }
    }
}

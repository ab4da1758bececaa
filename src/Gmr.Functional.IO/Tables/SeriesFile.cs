using System.Text;
using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>Reads a series from delimited text or from an Excel workbook, as people save them.</summary>
public static class SeriesFile
{
    internal const int MostSteps = 10_000_000;
    private const long MostBytes = 1L << 30;
    private const long MostValues = 1L << 27;

    /// <summary>Reads a file.</summary>
    /// <exception cref="GmrException">It cannot be read, is not a series, or is ambiguous; the message names the line and what settles it.</exception>
    public static Series Read(string path, SeriesOptions? options = null)
    {
        using FileStream file = FileFault.OpenRead(path);
        return Read(file, path, options);
    }

    /// <summary>Reads a stream to its end, and leaves it open. Messages call it by <paramref name="name"/>.</summary>
    /// <exception cref="GmrException">As for a file.</exception>
    public static Series Read(Stream stream, string name, SeriesOptions? options = null)
    {
        if (stream.CanSeek && stream.Length > MostBytes)
        {
            throw new GmrException(name, "is over the limit of 1 GiB for a series held in memory; gmr filter --model … --format csv streams any length");
        }

        List<string> notices = [];
        SeriesReader reader = new(stream, name, options ?? new(), notices.Add, isLive: false);
        return new(reader, Collect(reader.Whole(), name), notices);
    }

    /// <summary>Reads the text of a table.</summary>
    /// <exception cref="GmrException">As for a file.</exception>
    public static Series Parse(string text, SeriesOptions? options = null) =>
        Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "text", (options ?? new()) with { Encoding = null });

    /// <summary><see cref="Read(string, SeriesOptions?)"/>, with failure as a value.</summary>
    public static Fin<Series> TryRead(string path, SeriesOptions? options = null) => Attempt.Run(() => Read(path, options));

    /// <summary><see cref="Parse"/>, with failure as a value.</summary>
    public static Fin<Series> TryParse(string text, SeriesOptions? options = null) => Attempt.Run(() => Parse(text, options));

    internal static List<SeriesRow> Collect(IEnumerable<SeriesRow> rows, string name)
    {
        List<SeriesRow> all = [];
        foreach (SeriesRow row in rows)
        {
            all.Add(all.Count < MostSteps && (long)all.Count * row.Observation.Count < MostValues ? row
                : throw new GmrException($"{name}, line {row.Line}", $"is past the limit of {MostSteps} steps or {MostValues} values for a series held in memory"));
        }

        return all;
    }
}

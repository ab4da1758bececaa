using System.Text;
using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>Reads a series from delimited text or from an Excel workbook, as people save them.</summary>
public static class SeriesFile
{
    internal const int MostSteps = 10_000_000;
    private const long MostBytes = 1L << 30;

    /// <summary>Reads a file.</summary>
    /// <exception cref="GmrException">It cannot be read, is not a series, or is ambiguous; the message names the line and what
    /// settles it.</exception>
    public static Series Read(string path, SeriesOptions? options = null)
    {
        using FileStream file = FileFault.OpenRead(path);
        return Read(file, path, options);
    }

    /// <summary>Reads a stream to its end, and leaves it open. Messages call it by <paramref name="name"/>.</summary>
    /// <exception cref="GmrException">As for a file.</exception>
    public static Series Read(Stream stream, string name, SeriesOptions? options = null) =>
        Read(stream, name, options ?? new(), notice => notice.InCode);

    /// <summary>Reads the text of a table.</summary>
    /// <exception cref="GmrException">As for a file.</exception>
    public static Series Parse(string text, SeriesOptions? options = null) =>
        Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "text", (options ?? new()) with { Encoding = null });

    /// <summary><see cref="Read(string, SeriesOptions?)"/>, with failure as a value.</summary>
    public static Fin<Series> TryRead(string path, SeriesOptions? options = null) => Attempt.Run(() => Read(path, options));

    /// <summary><see cref="Parse"/>, with failure as a value.</summary>
    public static Fin<Series> TryParse(string text, SeriesOptions? options = null) => Attempt.Run(() => Parse(text, options));

    /// <summary>
    /// Does some work on each series of a long table (<c>--by</c>). The results come lazily, in order of first appearance, and
    /// are the same for any number of threads. A series that is bad, or that the work refuses, costs no other. When the rows come
    /// grouped, only a few series are held at a time.
    /// </summary>
    /// <param name="path">The file, which is read anew at each enumeration.</param>
    /// <param name="by">The column whose value says which series a row belongs to, or several with commas between.</param>
    /// <param name="work">It must be thread-safe if there are several threads.</param>
    /// <param name="options">What settles an ambiguity.</param>
    /// <param name="run">The threads, the cancellation, and who is told the fraction of the series that is done.</param>
    /// <exception cref="GmrException">On enumeration: the file cannot be read, or is not a table with that column.</exception>
    public static IEnumerable<SeriesResult<T>> Each<T>(
        string path, string by, Func<Series, T> work, SeriesOptions? options = null, RunOptions? run = null)
    {
        options = (options ?? new()) with { By = by };
        List<Remark> shared = [];
        using FileStream file = FileFault.OpenRead(path);
        using GroupedFile groups = new(file, new(path, options, shared.Add));
        foreach (SeriesResult<T> result in groups.Map(Answer, run ?? RunOptions.Default))
        {
            yield return result;
        }

        SeriesResult<T> Answer(SeriesGroup group) => new(group.Name, () => work(group.Read(options, notice => notice.InCode, shared)));
    }

    /// <summary>Its notices name the command's flags.</summary>
    internal static Series ReadForCommand(Stream stream, string name, SeriesOptions options) =>
        Read(stream, name, options, notice => notice.InCommand);

    private static Series Read(Stream stream, string name, SeriesOptions options, Func<Remark, string> word)
    {
        if (stream.CanSeek && stream.Length > MostBytes)
        {
            throw new GmrException(
                name, "is over the limit of 1 GiB for a series held in memory; gmr filter --model … --format csv streams any length");
        }

        List<string> notices = [];
        Table table = new(stream, new(name, options, notice => notices.Add(word(notice))), isLive: false);
        return new(new(table), notices);
    }
}

using System.Diagnostics;

namespace Gmr.Functional.Cli;

/// <summary>One line that rewrites itself on a terminal. Quick work shows none.</summary>
internal sealed class ProgressLine(Terminal terminal, string activity) : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly long start = Stopwatch.GetTimestamp();
    private TimeSpan due = Patience;

    /// <summary>Does work on what was read, showing its progress and placing its fault in the file.</summary>
    public static T During<T>(Request request, string activity, Func<ProgressLine, T> work)
    {
        try
        {
            using ProgressLine progress = new(request.Terminal, activity);
            return work(progress);
        }
        catch (GmrException fault)
        {
            throw fault.Within(request.SourceName);
        }
    }

    public void Report(double value) => Show("", (int)(100 * value), "%");

    /// <summary>For work whose end is not known.</summary>
    public void ReportRows(long count) => Show("row ", count, "");

    public void Dispose() => terminal.ShowProgress("");

    private void Show(string before, long number, string after)
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        if (elapsed >= due)
        {
            due = elapsed + Interval;
            terminal.ShowProgress(terminal.IsWatched ? $"{activity} {before}{number}{after}" : "");
        }
    }
}

using System.Diagnostics;

namespace Gmr.Functional.Cli;

/// <summary>One line that rewrites itself on a terminal. Quick work shows none.</summary>
internal sealed class ProgressLine(Terminal terminal, string activity) : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly long start = Stopwatch.GetTimestamp();
    private TimeSpan due = Patience;

    public void Report(double value)
    {
        if (IsDue())
        {
            terminal.ShowProgress($"{activity} {(int)(100 * value)}%");
        }
    }

    /// <summary>For work whose end is not known.</summary>
    public void ReportRows(long count)
    {
        if (IsDue())
        {
            terminal.ShowProgress($"{activity} row {count}");
        }
    }

    public void Dispose() => terminal.ShowProgress("");

    private bool IsDue()
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        if (elapsed < due)
        {
            return false;
        }

        due = elapsed + Interval;
        return terminal.IsWatched;
    }
}

namespace Gmr.Functional.IO;

/// <summary>The series of a long table. It is read twice: to learn where each series ends, and then to hand them out.</summary>
internal sealed class GroupedFile : IDisposable
{
    private readonly Spool? copy;
    private readonly LongTable table;
    private readonly Dictionary<string, int> counts;

    public GroupedFile(Stream stream, TableInput input)
    {
        if (!stream.CanSeek)
        {
            copy = new();
            try
            {
                stream.CopyTo(copy);
            }
            catch (IOException failure)
            {
                throw input.Fault(FileFault.Cause(failure, input.Name));
            }

            stream = copy.Rewound();
        }

        long start = stream.Position;
        counts = new(new LongTable(stream, input, isLive: false).Rows().CountBy(row => row.Name));
        Count = counts.Count > 0 ? counts.Count : throw input.Fault("has no rows of numbers");
        stream.Position = start;
        table = new(stream, input with { Notify = _ => { } }, isLive: false);
    }

    public int Count { get; }

    public string IdName => table.IdName;

    public IReadOnlyList<string> Columns => table.Source.Layout.ObservedNames;

    /// <summary>
    /// Does some work on each series, on several threads, and gives the results in order of first appearance. Only a few series
    /// for each thread are under way at a time.
    /// </summary>
    public IEnumerable<T> Map<T>(Func<SeriesGroup, T> work, RunOptions run)
    {
        IEnumerable<SeriesGroup> groups = table.Groups(counts);
        int done = 0;
        foreach (T result in run.Threads == 1 ? groups.Select(work) : InParallel(groups, work, run))
        {
            run.Cancellation.ThrowIfCancellationRequested();
            run.Progress?.Report((double)++done / Count);
            yield return result;
        }
    }

    public void Dispose() => copy?.Dispose();

    private static IEnumerable<T> InParallel<T>(IEnumerable<SeriesGroup> groups, Func<SeriesGroup, T> work, RunOptions run)
    {
        // Enough to keep the other threads busy behind one slow series.
        int window = 8 * run.Threads;
        TaskScheduler threads = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, run.Threads).ConcurrentScheduler;
        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        Queue<Task<T>> started = [];
        try
        {
            foreach (SeriesGroup group in groups)
            {
                started.Enqueue(Task.Factory.StartNew(() => work(group), stop.Token, TaskCreationOptions.None, threads));
                if (started.Count >= window)
                {
                    yield return started.Dequeue().GetAwaiter().GetResult();
                }
            }

            while (started.Count > 0)
            {
                yield return started.Dequeue().GetAwaiter().GetResult();
            }
        }
        finally
        {
            stop.Cancel();
        }
    }
}

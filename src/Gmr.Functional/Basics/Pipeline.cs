namespace Gmr.Functional;

/// <summary>Maps a sequence on spare threads while the caller's thread goes on producing it.</summary>
internal static class Pipeline
{
    /// <summary>Enough items that handing them over costs little beside mapping them.</summary>
    private const int BatchSize = 16;

    /// <summary>The results in order. The caller maps a batch itself when the other threads are all busy.</summary>
    public static TResult[] Map<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> map, int threads)
    {
        if (threads == 1)
        {
            return [.. items.Select(map)];
        }

        List<Task<TResult[]>> batches = [];
        List<Task> running = [];
        foreach (TItem[] batch in items.Chunk(BatchSize))
        {
            running.RemoveAll(task => task.IsCompleted);
            if (running.Count < threads - 1)
            {
                batches.Add(Task.Run(() => Array.ConvertAll(batch, map.Invoke)));
                running.Add(batches[^1]);
            }
            else
            {
                batches.Add(Task.FromResult(Array.ConvertAll(batch, map.Invoke)));
            }
        }

        return [.. batches.SelectMany(batch => batch.GetAwaiter().GetResult())];
    }
}

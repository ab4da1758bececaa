using System.Diagnostics;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Runs the parts of a job, over and over, on several threads. A round lasts microseconds, less than it takes to wake
/// a thread, so helpers spin between rounds and leave when none comes. The caller takes any part that no helper has.
/// </summary>
internal sealed class Crew(int parts, Action<int> runPart) : IThreadPoolWorkItem
{
    /// <summary>Keeps each part's claim on a cache line of its own.</summary>
    private const int Spacing = 16;

    private static readonly TimeSpan Patience = TimeSpan.FromMicroseconds(300);

    private readonly int[] claimedIn = new int[parts * Spacing];
    private int round;
    private int unfinished;
    private int helpers;

    public void Run()
    {
        Volatile.Write(ref unfinished, parts);
        int current = Interlocked.Increment(ref round);
        while (Volatile.Read(ref helpers) < parts - 1)
        {
            Interlocked.Increment(ref helpers);
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        for (int part = 0; part < parts; part++)
        {
            Claim(part, current);
        }

        for (int spins = 0; Volatile.Read(ref unfinished) > 0; spins++)
        {
            Pause(spins);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        long lastWork = Stopwatch.GetTimestamp();
        for (int seen = 0, spins = 0; spins % 64 != 63 || Stopwatch.GetElapsedTime(lastWork) < Patience; spins++)
        {
            int current = Volatile.Read(ref round);
            if (current == seen)
            {
                Pause(spins);
                continue;
            }

            for (int part = parts - 1; part > 0; part--)
            {
                Claim(part, current);
            }

            (seen, spins, lastWork) = (current, 0, Stopwatch.GetTimestamp());
        }

        Interlocked.Decrement(ref helpers);
    }

    private static void Pause(int spins)
    {
        if (spins % 1024 == 1023)
        {
            Thread.Yield();
        }
        else
        {
            Thread.SpinWait(1);
        }
    }

    private void Claim(int part, int current)
    {
        if (Interlocked.CompareExchange(ref claimedIn[part * Spacing], current, current - 1) == current - 1)
        {
            runPart(part);
            Interlocked.Decrement(ref unfinished);
        }
    }
}

using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Makes a reduction's merges one at a time. Weightless components go first, at no cost. When the criterion leaves out
/// every pair, Runnalls' chooses that merge, and when it does too (point masses), Salmond's, which is always finite.
/// </summary>
internal sealed class MergeCursor : IDisposable
{
    /// <summary>A share of the total weight below which a product of two weights would underflow.</summary>
    public const double Weightless = 1e-150;

    private readonly Criterion criterion;
    private readonly RunOptions run;
    private readonly double negligibleWeight;
    private readonly Func<Mixture> readOriginal;
    private Mixture? original;
    private IMergeSearch? search, firstFallback, lastFallback;
    private Pick last = Pick.None;
    private int nextToWeigh;

    /// <summary>Merges <paramref name="survivors"/> in place.</summary>
    /// <param name="survivors">The components.</param>
    /// <param name="totalWeight">The sum of their weights.</param>
    /// <param name="original">The same as a mixture, if the caller has one.</param>
    /// <param name="criterion">What chooses each pair.</param>
    /// <param name="run">Its progress is that of the first pricing of all pairs.</param>
    public MergeCursor(Survivors survivors, double totalWeight, Mixture? original, Criterion criterion, RunOptions run)
    {
        (Survivors, this.original, this.criterion, this.run) = (survivors, original, criterion, run);
        negligibleWeight = totalWeight * Weightless;
        readOriginal = Original;
    }

    public Survivors Survivors { get; }

    /// <summary>Whether the criterion left out every pair at the latest merge.</summary>
    public bool FellBack { get; private set; }

    /// <summary>Merges the next pair. At least two components must be left.</summary>
    [MethodImpl(Jit.Hot)]
    public Pick Next()
    {
        run.Cancellation.ThrowIfCancellationRequested();
        Pick pick = search is null ? NextWeightless() : Pick.None;
        if (pick.First < 0)
        {
            // Searches hear of a merge only now, so that the last one of a reduction prices nothing.
            search?.Merge(last.First, last.Second);
            firstFallback?.Merge(last.First, last.Second);
            lastFallback?.Merge(last.First, last.Second);
            pick = (search ??= Open(criterion, run)).Cheapest();
            FellBack = pick.Cost == double.PositiveInfinity;
            pick = FellBack ? FallBack() : pick;
        }

        Survivors.Merge(pick.First, pick.Second);
        return last = pick;
    }

    public void Dispose()
    {
        lastFallback?.Dispose();
        firstFallback?.Dispose();
        search?.Dispose();
        search = firstFallback = lastFallback = null;
    }

    /// <summary>
    /// A criterion that surveys the original does so when its search opens, before any merge of weight. A later one
    /// is a fall-back, which needs only the moments, and merges keep those.
    /// </summary>
    private Mixture Original() => original ??= new(Survivors.ToPacked());

    private IMergeSearch Open(Criterion chosen, RunOptions options) =>
        Criteria.BuiltIn(chosen)?.Open(Survivors, readOriginal, options) ?? new FunctionSearch(chosen, Original(), Survivors, options);

    private Pick FallBack()
    {
        Pick pick = criterion == Criteria.Runnalls ? Pick.None : (firstFallback ??= Open(Criteria.Runnalls, run.Silent())).Cheapest();
        pick = pick.Cost < double.PositiveInfinity ? pick : (lastFallback ??= Open(Criteria.Salmond, run.Silent())).Cheapest();
        return pick.Cost < double.PositiveInfinity ? pick : throw new GmrException("mixture", "its means are so far apart that every merge overflows");
    }

    /// <summary>The lowest pair that holds a weightless component: all such pairs cost nothing.</summary>
    [MethodImpl(Jit.Hot)]
    private Pick NextWeightless()
    {
        Packed records = Survivors.Records;
        int lowest = 0;
        while (!Survivors.IsAlive(lowest))
        {
            lowest++;
        }

        bool anyWillDo = records.Weight(lowest) <= negligibleWeight;
        for (nextToWeigh = Math.Max(nextToWeigh, lowest + 1); nextToWeigh < records.Count; nextToWeigh++)
        {
            if ((anyWillDo || records.Weight(nextToWeigh) <= negligibleWeight) && Survivors.IsAlive(nextToWeigh))
            {
                return new(lowest, nextToWeigh, 0);
            }
        }

        return Pick.None;
    }
}

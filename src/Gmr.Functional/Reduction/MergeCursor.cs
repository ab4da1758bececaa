using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Makes a reduction's merges one at a time. Weightless components go first, at no cost. When the criterion leaves out
/// every pair, Runnalls' chooses that merge. When it does too, as among point masses, blurred copies choose that merge and
/// all later ones: the first few to gain a density would otherwise swallow the rest. The last resort is Salmond's.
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
    private bool isBlurred;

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
            pick = (search ??= OpenFirst()).Cheapest();
            FellBack = isBlurred || pick.Cost == double.PositiveInfinity;
            pick = FellBack ? FallBack(pick) : pick;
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

    /// <summary>Raw samples go straight to their blurred copies, and are spared two slow searches that could find nothing.</summary>
    private IMergeSearch OpenFirst()
    {
        BlurredSearch? blurred = ArePointMasses() && Criteria.BuiltIn(criterion) is { NeedsDensities: true }
            ? BlurredSearch.Open(Survivors, run)
            : null;
        isBlurred = blurred is not null;
        return blurred ?? Open(criterion, run);
    }

    private IMergeSearch Open(Criterion chosen, RunOptions options) =>
        Criteria.BuiltIn(chosen)?.Open(Survivors, readOriginal, options)
        ?? new PlainSearch(new FunctionPrices(chosen, Original(), Survivors), Survivors, options);

    private static bool IsNone(Pick pick) => pick.Cost == double.PositiveInfinity;

    private bool ArePointMasses()
    {
        for (int label = 0; label < Survivors.Records.Count; label++)
        {
            if (Survivors.IsAlive(label) && Survivors.Records.Covariance(label).ContainsAnyExcept(0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The pair to merge when the criterion has none, given the blurred copies' pair if they are in use.</summary>
    private Pick FallBack(Pick pick)
    {
        if (!isBlurred && criterion != Criteria.Runnalls)
        {
            pick = (firstFallback ??= Open(Criteria.Runnalls, run.Silent())).Cheapest();
        }

        if (IsNone(pick) && !isBlurred && BlurredSearch.Open(Survivors, run.Silent()) is BlurredSearch blurred)
        {
            Dispose();
            search = blurred;
            isBlurred = true;
            pick = blurred.Cheapest();
        }

        if (IsNone(pick))
        {
            pick = (lastFallback ??= Open(Criteria.Salmond, run.Silent())).Cheapest();
        }

        if (IsNone(pick))
        {
            throw new GmrException("mixture", "its means are so far apart that every merge overflows");
        }

        // Twins lose nothing by merging, so any criterion allows them.
        FellBack = !isBlurred || !Survivors.Records[pick.First][1..].SequenceEqual(Survivors.Records[pick.Second][1..]);
        return FellBack ? pick : pick with { Cost = 0 };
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

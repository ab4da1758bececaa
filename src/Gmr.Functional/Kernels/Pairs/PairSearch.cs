using System.Numerics;
using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Finds the cheapest pair in O(n) memory. Each component remembers the cheapest pair it owns. A merge prices only the
/// new component; a memory that it made stale is still a lower bound, and is priced again only if it comes to the top.
/// </summary>
/// <remarks>
/// A ticket names one version of a component: its label, then a count that falls with each merge. Tickets so sort as
/// labels do, and a remembered partner is stale when its ticket is no longer current.
/// </remarks>
internal sealed unsafe class PairSearch<T, TFormula> : IMergeSearch
    where T : unmanaged, ILanes<T>
    where TFormula : struct, IPairFormula<T>
{
    private const int VersionBits = 24;

    private readonly Arena arena;
    private readonly Packed records;
    private readonly PairBlocks<T> blocks;
    private readonly RunOptions run;
    private readonly T* one;
    private readonly double* tickets, costs, partners;

    /// <summary>By label. A component that is merged away keeps a slot at which its ticket is not found.</summary>
    private readonly int* slots;

    private readonly RowScan<T, TFormula>** scans;
    private readonly int threads;
    private Crew? crew;
    private double offeredTicket;
    private int offeredBlocks;
    private int count;

    /// <summary>Takes the arena over, and prices every pair once. The caller merges <paramref name="records"/> in place.</summary>
    [MethodImpl(Hot)]
    public PairSearch(Arena arena, in PairBlocks<T> blocks, Packed records, ReadOnlySpan<int> labels, RunOptions run)
    {
        (this.arena, this.blocks, this.records, this.run) = (arena, blocks, records, run);
        int room = (labels.Length + T.Count - 1) & -T.Count;
        one = arena.Take<T>(blocks.Height);
        tickets = arena.Take<double>(4L * room);
        costs = tickets + room;
        partners = costs + room;
        slots = arena.Take<int>(records.Count);
        threads = run.Threads == 1 ? 1 : Math.Clamp(room / T.Count / BlocksPerThread, 1, Math.Min(run.Threads, Environment.ProcessorCount));
        scans = (RowScan<T, TFormula>**)arena.Take<nint>(threads);
        for (int thread = 0; thread < threads; thread++)
        {
            scans[thread] = NewScan(thread, partners + room);
        }

        // A slot is empty until its turn, so that each component meets only those before it.
        double* weights = arena.Take<double>(room);
        for (int slot = 0; slot < room; slot++)
        {
            weights[slot] = *blocks.Lane(slot);
            Vacate(slot);
            partners[slot] = double.PositiveInfinity;
        }

        for (; count < labels.Length; count++)
        {
            if ((count & 255) == 255)
            {
                run.Reached((double)count * count / labels.Length / labels.Length);
            }

            slots[labels[count]] = count;
            Lift(count, weights[count]);
            Offer(count, ((long)(labels[count] + 1) << VersionBits) - 1);
        }
    }

    /// <summary>Enough blocks to take a few microseconds, below which handing them to another core does not pay.</summary>
    private int BlocksPerThread => TFormula.IsUnivariate ? 768 : Math.Max(2, 1024 / blocks.Scratch->Triangle);

    [MethodImpl(Hot)]
    public Pick Cheapest()
    {
        while (true)
        {
            int slot = CheapestSlot();
            if (slot < 0)
            {
                return Pick.None;
            }

            (int own, int other) = (Label(tickets[slot]), Label(partners[slot]));
            if (tickets[slots[other]] == partners[slot])
            {
                return new(Math.Min(own, other), Math.Max(own, other), double.MinNative(costs[slot] * blocks.CostScale, double.MaxValue));
            }

            Lift(slot, *blocks.Lane(slot));
            Offer(slot, tickets[slot]);
        }
    }

    [MethodImpl(Hot)]
    public void Merge(int first, int second)
    {
        blocks.Spread(ref records.Weight(first), one);

        // The last slot fills the gap, so that no lane is wasted on the dead.
        int gap = slots[second];
        double* source = blocks.Lane(--count);
        double* target = blocks.Lane(gap);
        nint end = (nint)blocks.Height * T.Count;
        for (nint at = 0; at < end; at += T.Count)
        {
            target[at] = source[at];
        }

        (tickets[gap], costs[gap], partners[gap]) = (tickets[count], costs[count], partners[count]);
        slots[Label(tickets[gap])] = gap;
        Vacate(count);

        int slot = slots[first];
        target = blocks.Lane(slot);
        *target = double.NaN;
        Offer(slot, tickets[slot] - 1);
        for (nint at = T.Count; at < end; at += T.Count)
        {
            target[at] = ((double*)one)[at];
        }
    }

    public void Dispose() => arena.Dispose();

    [MethodImpl(Inline)]
    private static int Label(double ticket) => (int)(double.ConvertToIntegerNative<long>(ticket) >> VersionBits);

    [MethodImpl(Inline)]
    private void Vacate(int slot)
    {
        *blocks.Lane(slot) = double.NaN;
        tickets[slot] = costs[slot] = double.PositiveInfinity;
    }

    /// <summary>Takes a component out of its slot, so that it is not priced against itself, and into every lane.</summary>
    [MethodImpl(Inline)]
    private void Lift(int slot, double weight)
    {
        double* lane = blocks.Lane(slot);
        T* target = one;
        *lane = double.NaN;
        *target = T.Of(weight);
        for (nint row = 1, height = blocks.Height; row < height; row++)
        {
            target[row] = T.Of(lane[row * T.Count]);
        }
    }

    /// <summary>Prices the lifted component against all the others, and seats it again.</summary>
    [MethodImpl(Inline)]
    private void Offer(int slot, double ticket)
    {
        int used = (int)((uint)(count + T.Count - 1) / (uint)T.Count);
        RowScan<T, TFormula>* scan = *scans;
        if (threads > 1 && used >= BlocksPerThread * threads)
        {
            ScanTogether(ticket, used);
        }
        else
        {
            scan->Run(ticket, 0, used);
        }

        *blocks.Lane(slot) = *(double*)one;
        (tickets[slot], costs[slot], partners[slot]) = (ticket, scan->Cost, scan->Partner);
    }

    private void ScanTogether(double ticket, int used)
    {
        (offeredTicket, offeredBlocks) = (ticket, used);
        crew ??= new(threads, part => scans[part]->Run(offeredTicket, offeredBlocks * part / threads, offeredBlocks * (part + 1) / threads));
        crew.Run();
        for (int part = 1; part < threads; part++)
        {
            RowScan<T, TFormula>.Keep(ref scans[0]->Cost, ref scans[0]->Partner, scans[part]->Cost, scans[part]->Partner);
        }
    }

    /// <summary>The slot with the least remembered cost and, among equals, the lowest pair of labels; −1 if none is finite.</summary>
    [MethodImpl(Inline)]
    private int CheapestSlot()
    {
        T* lanes = (T*)costs;
        nint used = (nint)((uint)(count + T.Count - 1) / (uint)T.Count);
        (T even, T odd) = (lanes[0], lanes[used - 1]);
        for (nint block = 1; block < used - 1; block += 2)
        {
            (even, odd) = (T.Min(even, lanes[block]), T.Min(odd, lanes[block + 1]));
        }

        T least = T.Min(T.Least(T.Min(even, odd)), T.Of(double.MaxValue));
        int best = -1;
        for (nint block = 0; block < used;)
        {
            (int offset, ulong tied) = ((int)block * T.Count, 0);
            for (int shift = 0; shift < 64 && block < used; shift += T.Count, block++)
            {
                tied |= (ulong)T.AtMost(lanes[block], least) << shift;
            }

            for (; tied != 0; tied &= tied - 1)
            {
                int slot = offset + BitOperations.TrailingZeroCount(tied);
                best = best < 0 || PairOrder(slot) < PairOrder(best) ? slot : best;
            }
        }

        return best;
    }

    [MethodImpl(Inline)]
    private long PairOrder(int slot) =>
        ((long)Label(double.MinNative(tickets[slot], partners[slot])) << 32) + Label(double.MaxNative(tickets[slot], partners[slot]));

    [MethodImpl(Inline)]
    private RowScan<T, TFormula>* NewScan(int thread, double* floors)
    {
        RowScan<T, TFormula>* scan = arena.Take<RowScan<T, TFormula>>(1);
        *scan = new() { One = one, Blocks = blocks.Start, Height = blocks.Height, Tickets = (T*)tickets, Costs = (T*)costs, Partners = (T*)partners };
        scan->Scratch = thread == 0 ? blocks.Scratch : arena.Take<PairScratch<T>>(1);
        if (thread > 0)
        {
            *scan->Scratch = new(arena, blocks.Scratch->Dimension, blocks.Scratch->Whitening);
        }

        if (TFormula.FewBlocks < int.MaxValue)
        {
            // Unused lanes are priced too, and leftover bits could be slow subnormal numbers.
            scan->Batch = arena.Take<T>(blocks.Height + 2);
            scan->Floors = (T*)floors;
            scan->BatchSlots = arena.Take<int>(T.Count);
            Symmetric<T>.Copy(blocks.Start, scan->Batch, blocks.Height);
            scan->Batch[blocks.Height] = scan->Batch[blocks.Height + 1] = T.Of(double.NaN);
        }

        return scan;
    }
}

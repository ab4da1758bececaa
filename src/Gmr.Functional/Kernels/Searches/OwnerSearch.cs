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
internal abstract unsafe class OwnerSearch<T, TFormula> : IMergeSearch
    where T : unmanaged, ILanes<T>
    where TFormula : struct, IPairFormula<T>
{
    protected readonly Arena arena;
    protected readonly Packed records;
    protected readonly PairBlocks<T> blocks;

    /// <summary>The component that is being priced, in every lane.</summary>
    protected readonly T* one;

    /// <summary>By slot, in this order and end to end.</summary>
    protected readonly double* tickets, costs, partners;

    /// <summary>By label. A component that is merged away keeps a slot at which its ticket is not found.</summary>
    protected readonly int* slots;

    /// <summary>By slot, and free between scans.</summary>
    protected readonly double* floors;

    private const int VersionBits = 24;

    /// <summary>Takes the arena over. The caller merges <paramref name="records"/> in place.</summary>
    [MethodImpl(Inline)]
    protected OwnerSearch(Arena arena, in PairBlocks<T> blocks, Packed records, int room)
    {
        this.arena = arena;
        this.blocks = blocks;
        this.records = records;
        one = arena.Take<T>(blocks.Height);
        tickets = arena.Take<double>(4L * room);
        costs = tickets + room;
        partners = costs + room;
        floors = partners + room;
        slots = arena.Take<int>(records.Count);
    }

    public abstract Pick Cheapest();

    public abstract void Merge(int first, int second);

    public void Dispose() => arena.Dispose();

    [MethodImpl(Inline)]
    protected static double FirstTicket(int label) => ((long)(label + 1) << VersionBits) - 1;

    [MethodImpl(Inline)]
    protected static int Label(double ticket) => (int)(double.ConvertToIntegerNative<long>(ticket) >> VersionBits);

    [MethodImpl(Inline)]
    protected bool IsCurrent(int slot) => tickets[slots[Label(partners[slot])]] == partners[slot];

    [MethodImpl(Inline)]
    protected Pick PickAt(int slot)
    {
        long pair = PairOrder(slot);
        return new((int)(pair >> 32), (int)pair, blocks.InCallersUnits(costs[slot]));
    }

    [MethodImpl(Inline)]
    protected long PairOrder(int slot) =>
        ((long)Label(double.MinNative(tickets[slot], partners[slot])) << 32) + Label(double.MaxNative(tickets[slot], partners[slot]));

    [MethodImpl(Inline)]
    protected void Vacate(int slot)
    {
        *blocks.Lane(slot) = double.NaN;
        tickets[slot] = costs[slot] = double.PositiveInfinity;
    }

    /// <summary>Takes a component out of its slot, so that it is not priced against itself, and into every lane.</summary>
    [MethodImpl(Inline)]
    protected void Lift(int slot)
    {
        blocks.Broadcast(slot, one);
        *blocks.Lane(slot) = double.NaN;
    }

    /// <summary>Gives the lifted component its slot again, with what a scan found for it.</summary>
    [MethodImpl(Inline)]
    protected void Remember(int slot, double ticket, RowScan<T, TFormula>* scan)
    {
        *blocks.Lane(slot) = *(double*)one;
        tickets[slot] = ticket;
        costs[slot] = scan->Cost;
        partners[slot] = scan->Partner;
    }

    /// <summary>The slot in these blocks with the least remembered cost and, among equals, the lowest pair; −1 if none is finite.</summary>
    [MethodImpl(Inline)]
    protected int CheapestSlot(nint from, nint to)
    {
        T* lanes = (T*)costs;
        T even = lanes[from], odd = lanes[to - 1];
        for (nint block = from + 1; block < to - 1; block += 2)
        {
            even = T.Min(even, lanes[block]);
            odd = T.Min(odd, lanes[block + 1]);
        }

        T least = T.Min(T.Least(T.Min(even, odd)), T.Of(double.MaxValue));
        int best = -1;
        for (nint block = from; block < to;)
        {
            int offset = (int)block * T.Count;
            ulong tied = 0;
            for (int shift = 0; shift < 64 && block < to; shift += T.Count, block++)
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
    protected RowScan<T, TFormula>* NewScan(int thread)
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

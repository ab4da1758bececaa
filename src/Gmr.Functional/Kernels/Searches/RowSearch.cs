using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Meets a component with every other one, on several threads if there are enough: about n² floors in all.</summary>
internal sealed unsafe class RowSearch<T, TFormula> : OwnerSearch<T, TFormula>
    where T : unmanaged, ILanes<T>
    where TFormula : struct, IPairFormula<T>
{
    private readonly RowScan<T, TFormula>** scans;
    private readonly int threads;
    private Crew? crew;
    private double offeredTicket;
    private int offeredBlocks;
    private int count;

    /// <summary>Prices every pair once.</summary>
    [MethodImpl(Hot)]
    public RowSearch(Arena arena, in PairBlocks<T> blocks, Packed records, ReadOnlySpan<int> labels, RunOptions run)
        : base(arena, blocks, records, blocks.Room)
    {
        int room = blocks.Room;
        threads = run.Threads == 1 ? 1 : Math.Clamp(room / T.Count / BlocksPerThread, 1, Math.Min(run.Threads, Environment.ProcessorCount));
        scans = (RowScan<T, TFormula>**)arena.Take<nint>(threads);
        for (int thread = 0; thread < threads; thread++)
        {
            scans[thread] = NewScan(thread);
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
            blocks.Broadcast(count, one);
            one[Row.Weight] = T.Of(weights[count]);
            Offer(count, FirstTicket(labels[count]));
        }
    }

    /// <summary>Enough blocks to take a few microseconds, below which handing them to another core does not pay.</summary>
    private int BlocksPerThread => TFormula.IsUnivariate ? 768 : Math.Max(2, 1024 / blocks.Scratch->Triangle);

    private int UsedBlocks => (int)((uint)(count + T.Count - 1) / (uint)T.Count);

    [MethodImpl(Hot)]
    public override Pick Cheapest()
    {
        while (true)
        {
            int slot = CheapestSlot(0, UsedBlocks);
            if (slot < 0 || IsCurrent(slot))
            {
                return slot < 0 ? Pick.None : PickAt(slot);
            }

            Lift(slot);
            Offer(slot, tickets[slot]);
        }
    }

    [MethodImpl(Hot)]
    public override void Merge(int first, int second)
    {
        blocks.Spread(ref records.Weight(first), one);

        // The last slot fills the gap, so that no lane is wasted on the dead.
        int gap = slots[second];
        blocks.Move(--count, gap);
        tickets[gap] = tickets[count];
        costs[gap] = costs[count];
        partners[gap] = partners[count];
        slots[Label(tickets[gap])] = gap;
        Vacate(count);

        int slot = slots[first];
        *blocks.Lane(slot) = double.NaN;
        Offer(slot, tickets[slot] - 1);
        blocks.Seat(one, slot);
    }

    /// <summary>Prices the lifted component against all the others, and seats it again.</summary>
    [MethodImpl(Inline)]
    private void Offer(int slot, double ticket)
    {
        int used = UsedBlocks;
        if (threads > 1 && used >= BlocksPerThread * threads)
        {
            ScanTogether(ticket, used);
        }
        else
        {
            scans[0]->Run(ticket, 0, used);
        }

        Remember(slot, ticket, scans[0]);
    }

    private void ScanTogether(double ticket, int used)
    {
        offeredTicket = ticket;
        offeredBlocks = used;
        crew ??= new(threads, part => scans[part]->Run(offeredTicket, offeredBlocks * part / threads, offeredBlocks * (part + 1) / threads));
        crew.Run();
        for (int part = 1; part < threads; part++)
        {
            RowScan<T, TFormula>.Keep(ref scans[0]->Cost, ref scans[0]->Partner, scans[part]->Cost, scans[part]->Partner);
        }
    }
}

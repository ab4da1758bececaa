using System.Numerics;
using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Prices one component against a run of blocks. A pair belongs to its lighter component, which remembers only its
/// cheapest: were it the heavier's, all would choose the same light partner and all go stale at each merge.
/// </summary>
internal unsafe struct RowScan<T, TFormula>
    where T : unmanaged, ILanes<T>
    where TFormula : struct, IPairFormula<T>
{
    /// <summary>The component, in every lane.</summary>
    public T* One;
    public T* Blocks;
    public int Height;

    /// <summary>By slot: who is there, the cheapest pair that it owns, and with whom.</summary>
    public T* Tickets, Costs, Partners;

    public PairScratch<T>* Scratch;

    /// <summary>By slot.</summary>
    public T* Floors;

    /// <summary>A block into which the few lanes that pass their floor are gathered, and the slots they came from.</summary>
    public T* Batch;
    public int* BatchSlots;

    /// <summary>The outcome: the cheapest pair that the component owns.</summary>
    public double Cost, Partner;

    /// <summary>A first guess at the cheapest cost, as a multiple of the lowest floor. It affects only the speed.</summary>
    private static double Guess => TFormula.IsUnivariate ? 1.6 : 1.1;

    [MethodImpl(Inline)]
    public void Run(double ticket, int from, int to)
    {
        Cost = Partner = double.PositiveInfinity;
        Extend(ticket, from, to, usesFloors: to - from > TFormula.FewBlocks);
    }

    /// <summary>Goes on over further blocks, from the cheapest pair found so far.</summary>
    [MethodImpl(Inline)]
    public void Extend(double ticket, int from, int to, bool usesFloors)
    {
        if (usesFloors)
        {
            PriceHopeful(ticket, from, to);
        }
        else
        {
            PriceAll(ticket, from, to, floorsAreKnown: false);
        }
    }

    /// <summary>Keeps the cheaper of two pairs, or the one with the lower partner.</summary>
    [MethodImpl(Inline)]
    public static void Keep(ref double cost, ref double partner, double newCost, double newPartner)
    {
        if (newCost < cost || (newCost == cost && newPartner < partner))
        {
            (cost, partner) = (newCost, newPartner);
        }
    }

    [MethodImpl(Inline)]
    private static T Choose(T newCost, T newPartner, T cost, T partner) =>
        T.IfLess(newCost, cost, newPartner, T.IfEqual(newCost, cost, T.Min(newPartner, partner), partner));

    /// <summary>A NaN floor leaves the pair out, as it does where floors choose the pairs.</summary>
    [MethodImpl(Inline)]
    private static T Price(T floor, T cost) => T.IfEqual(floor, floor, T.Max(floor, cost), floor);

    [MethodImpl(Hot)]
    private void PriceAll(double ticket, int from, int to, bool floorsAreKnown)
    {
        T* one = One;
        T* many = Blocks + ((nint)from * Height);
        T infinity = T.Of(double.PositiveInfinity);
        T weight = one[Row.Weight], own = T.Of(ticket), cheapest = infinity, partner = infinity;
        for (nint block = from; block < to; block++, many += Height)
        {
            T floor = !TFormula.IsUnivariate && floorsAreKnown ? Floors[block] : TFormula.Floor(one, many, Scratch);
            T cost = Price(floor, TFormula.Cost(one, many, Scratch));
            T mine = T.IfLess(many[Row.Weight], weight, infinity, cost);
            T theirs = T.IfLess(many[Row.Weight], weight, cost, infinity);
            partner = Choose(mine, Tickets[block], cheapest, partner);
            cheapest = T.Min(mine, cheapest);
            Partners[block] = Choose(theirs, own, Costs[block], Partners[block]);
            Costs[block] = T.Min(theirs, Costs[block]);
        }

        KeepLeast(cheapest, partner);
    }

    /// <summary>Takes every floor, prices the lowest, and then whichever others are still below the cheapest price.</summary>
    [MethodImpl(Hot)]
    private void PriceHopeful(double ticket, int from, int to)
    {
        T* one = One;
        T* floors = Floors;
        nint height = Height;
        T* many = Blocks + (from * height);
        T infinity = T.Of(double.PositiveInfinity), lowest = infinity;
        for (nint block = from; block < to; block++, many += height)
        {
            T floor = floors[block] = TFormula.Floor(one, many, Scratch);
            lowest = T.Min(T.IfLess(many[Row.Weight], one[Row.Weight], infinity, floor), lowest);
        }

        double guess = Guess * T.First(T.Least(lowest));
        PriceBelow(ticket, from, to, guess);
        if (Cost > guess)
        {
            PriceBelow(ticket, from, to, double.PositiveInfinity);
        }
    }

    /// <summary>Prices, a batch at a time, the pairs that may yet beat what their owner remembers.</summary>
    [MethodImpl(Hot)]
    private void PriceBelow(double ticket, int from, int to, double limit)
    {
        T* floors = Floors;
        T* costs = Costs;
        nint height = Height;
        T* many = Blocks + (from * height);
        int gathered = 0;
        for (nint block = from; block < to;)
        {
            T weight = One[Row.Weight], own = T.Of(double.MinNative(limit, Cost));
            (int offset, ulong hopeful) = ((int)block * T.Count, 0);
            for (int shift = 0; shift < 64 && block < to; shift += T.Count, block++, many += height)
            {
                hopeful |= (ulong)T.AtMost(floors[block], T.IfLess(many[Row.Weight], weight, costs[block], own)) << shift;
            }

            for (; hopeful != 0; hopeful &= hopeful - 1)
            {
                int slot = offset + BitOperations.TrailingZeroCount(hopeful);
                int shift = (slot - offset) & -T.Count;
                ulong lanes = ((1UL << T.Count) - 1) << shift;
                if (!TFormula.IsUnivariate && 2 * BitOperations.PopCount(hopeful & lanes) > T.Count)
                {
                    // Most of the block is wanted, so it is priced where it lies.
                    PriceAll(ticket, slot / T.Count, (slot / T.Count) + 1, floorsAreKnown: true);
                    floors[slot / T.Count] = T.Of(double.NaN);
                    hopeful = (hopeful & ~lanes) | (1UL << shift);
                    continue;
                }

                Gather(slot, gathered);
                if (++gathered == T.Count)
                {
                    PriceBatch(ticket, gathered);
                    gathered = 0;
                }
            }
        }

        if (gathered > 0)
        {
            PriceBatch(ticket, gathered);
        }
    }

    /// <summary>The floor and the ticket travel in two rows after the batch. A NaN floor keeps the slot from being taken again.</summary>
    [MethodImpl(Inline)]
    private readonly void Gather(int slot, int lane)
    {
        nint end = (TFormula.IsUnivariate ? Row.Variance + 1 : (nint)Height) * T.Count;
        double* source = (double*)Blocks + ((nint)(slot & -T.Count) * Height) + (slot & (T.Count - 1));
        double* target = (double*)Batch + lane;
        for (nint at = 0; at < end; at += T.Count)
        {
            target[at] = source[at];
        }

        target[end] = ((double*)Floors)[slot];
        target[end + T.Count] = ((double*)Tickets)[slot];
        ((double*)Floors)[slot] = double.NaN;
        BatchSlots[lane] = slot;
    }

    [MethodImpl(Hot)]
    private void PriceBatch(double ticket, int gathered)
    {
        T costs = Price(Batch[Height], TFormula.Cost(One, Batch, Scratch));
        T infinity = T.Of(double.PositiveInfinity);
        KeepLeast(T.Min(T.IfLess(Batch[Row.Weight], One[Row.Weight], infinity, costs), infinity), Batch[Height + 1]);
        Batch[Height] = costs;
        for (uint lighter = ~T.AtMost(One[Row.Weight], Batch[Row.Weight]) & ((1u << gathered) - 1); lighter != 0; lighter &= lighter - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lighter);
            Keep(ref ((double*)Costs)[BatchSlots[lane]], ref ((double*)Partners)[BatchSlots[lane]], ((double*)(Batch + Height))[lane], ticket);
        }

        // Lanes that the next batch leaves unfilled are so left out.
        Batch[Height] = T.Of(double.NaN);
    }

    [MethodImpl(Inline)]
    private void KeepLeast(T costs, T partners)
    {
        T least = T.Least(costs);
        Keep(ref Cost, ref Partner, T.First(least), T.First(T.Least(T.IfEqual(costs, least, partners, T.Of(double.PositiveInfinity)))));
    }
}

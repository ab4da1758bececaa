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

    /// <summary>A block into which the few lanes that pass their floor are gathered, and the slots they came from.</summary>
    public T* Batch;
    public int* BatchSlots;

    /// <summary>The outcome: the cheapest pair that the component owns.</summary>
    public double Cost, Partner;

    /// <summary>With fewer blocks than this, a mispredicted skip costs more than pricing in one dimension.</summary>
    private const int FewBlocks = 5;

    [MethodImpl(Hot)]
    public void Run(double ticket, int from, int to)
    {
        T* one = One;
        T* many = Blocks + ((nint)from * Height);
        T infinity = T.Of(double.PositiveInfinity);
        (T weight, T own) = (one[Row.Weight], T.Of(ticket));
        (T cheapest, T partner, T limit) = (infinity, infinity, infinity);
        bool screens = TFormula.HasFloor && (!TFormula.IsUnivariate || to - from >= FewBlocks);
        int gathered = 0;
        Cost = Partner = double.PositiveInfinity;
        for (nint block = from; block < to; block++, many += Height)
        {
            T floor = TFormula.HasFloor ? TFormula.Floor(one, many, Scratch) : default;
            if (screens)
            {
                uint hopeful = T.AtMost(floor, T.IfLess(many[Row.Weight], weight, Costs[block], limit));
                if (hopeful == 0)
                {
                    continue;
                }

                if (!TFormula.IsUnivariate && BitOperations.PopCount(hopeful) * 3 <= T.Count * 2)
                {
                    gathered = Gather(ticket, (int)block, hopeful, floor, gathered);
                    limit = T.Min(limit, T.Of(Cost));
                    continue;
                }
            }

            T cost = TFormula.Cost(one, many, Scratch);
            cost = TFormula.HasFloor && !TFormula.IsUnivariate ? T.IfEqual(floor, floor, T.Max(floor, cost), floor) : T.Max(floor, cost);
            T mine = T.IfLess(many[Row.Weight], weight, infinity, cost);
            T theirs = T.IfLess(many[Row.Weight], weight, cost, infinity);
            partner = Choose(mine, Tickets[block], cheapest, partner);
            cheapest = T.Min(mine, cheapest);
            Partners[block] = Choose(theirs, own, Costs[block], Partners[block]);
            Costs[block] = T.Min(theirs, Costs[block]);
            if (screens)
            {
                limit = T.Min(limit, T.Least(cheapest));
            }
        }

        T least = T.Least(cheapest);
        Keep(ref Cost, ref Partner, T.First(least), T.First(T.Least(T.IfEqual(cheapest, least, partner, infinity))));
        if (!TFormula.IsUnivariate && gathered > 0)
        {
            PriceBatch(ticket, gathered);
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

    /// <summary>The floors travel in the row after the batch.</summary>
    [MethodImpl(Hot)]
    private int Gather(double ticket, int block, uint lanes, T floor, int gathered)
    {
        nint end = (nint)Height * T.Count;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            double* source = (double*)Blocks + (block * end) + lane;
            double* target = (double*)Batch + gathered;
            for (nint at = 0; at < end; at += T.Count)
            {
                target[at] = source[at];
            }

            target[end] = ((double*)&floor)[lane];
            BatchSlots[gathered] = (block * T.Count) + lane;
            if (++gathered == T.Count)
            {
                PriceBatch(ticket, gathered);
                gathered = 0;
            }
        }

        return gathered;
    }

    [MethodImpl(Hot)]
    private void PriceBatch(double ticket, int gathered)
    {
        T costs = T.Max(Batch[Height], TFormula.Cost(One, Batch, Scratch));
        for (int lane = 0; lane < gathered; lane++)
        {
            int slot = BatchSlots[lane];
            if (((double*)Batch)[lane] < *(double*)One)
            {
                Keep(ref ((double*)Costs)[slot], ref ((double*)Partners)[slot], ((double*)&costs)[lane], ticket);
            }
            else
            {
                Keep(ref Cost, ref Partner, ((double*)&costs)[lane], ((double*)Tickets)[slot]);
            }
        }
    }
}

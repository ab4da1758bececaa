using System.Numerics;
using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Meets a component only with its neighbours. Like components share the leaves of a <see cref="BoxTree{T}"/>, and a box whose
/// floor is above the cheapest price known is passed over whole, so the merges are those of a search over all pairs.
/// </summary>
internal sealed unsafe class TreeSearch<T, TFormula> : OwnerSearch<T, TFormula>
    where T : unmanaged, ILanes<T>
    where TFormula : struct, IPairFormula<T>
{
    private const int Leaf = BoxTree<T>.Leaf, Fan = BoxTree<T>.Fan;

    private readonly BoxTree<T> tree;
    private readonly RowScan<T, TFormula>* scan;

    /// <summary>For each level, the floors of the boxes that are being visited there.</summary>
    private readonly double* boxFloors;

    private readonly int* order;
    private Tournament leaders;
    private int count;
    private int countWhenSorted;

    /// <summary>The ticket of the lifted component, and whether the lighter ones have yet to hear of it.</summary>
    private double offered;
    private bool isNew;

    public TreeSearch(Arena arena, in PairBlocks<T> blocks, Packed records, ReadOnlySpan<int> labels, RunOptions run)
        : base(arena, blocks, records, blocks.Room)
    {
        scan = NewScan(0);
        tree = new(arena, blocks, costs);
        boxFloors = arena.Take<double>(Fan * tree.Levels);
        count = labels.Length;
        order = arena.Take<int>(count);
        for (int slot = 0; slot < count; slot++)
        {
            // No price is below zero, so none is sought on behalf of a component before its own turn.
            tickets[slot] = FirstTicket(labels[slot]);
            costs[slot] = -1;
            partners[slot] = tickets[slot];
        }

        Sort(count);
        for (int slot = 0; slot < count; slot++)
        {
            if ((slot & 255) == 255)
            {
                run.Reached((double)slot / count);
            }

            Lift(slot);
            Offer(slot, tickets[slot]);
        }

        RankAll();
    }

    [MethodImpl(Hot)]
    public override Pick Cheapest()
    {
        while (true)
        {
            int slot = leaders.Winner;
            if (slot < 0 || IsCurrent(slot))
            {
                return slot < 0 ? Pick.None : PickAt(slot);
            }

            Lift(slot);
            Offer(slot, tickets[slot]);
            Rank(slot / Leaf);
        }
    }

    [MethodImpl(Hot)]
    public override void Merge(int first, int second)
    {
        blocks.Spread(ref records.Weight(first), one);

        // The merge is most like the heavier of the two, and takes its slot.
        double ticket = tickets[slots[first]] - 1;
        bool secondIsHeavier = *blocks.Lane(slots[second]) > *blocks.Lane(slots[first]);
        int slot = slots[secondIsHeavier ? second : first], gap = slots[secondIsHeavier ? first : second];
        slots[first] = slot;
        Vacate(slot);
        Vacate(gap);

        isNew = true;
        Offer(slot, ticket);
        isNew = false;
        blocks.Seat(one, slot);
        Refit(slot / Leaf);
        if (gap / Leaf != slot / Leaf)
        {
            Refit(gap / Leaf);
        }

        if (--count <= countWhenSorted / 2)
        {
            Sort(countWhenSorted);
            RankAll();
        }
    }

    /// <summary>Searches outwards from a slot for the cheapest pair of the lifted component, and seats it there.</summary>
    [MethodImpl(Hot)]
    private void Offer(int slot, double ticket)
    {
        offered = ticket;
        scan->Cost = scan->Partner = double.PositiveInfinity;
        int box = slot / Leaf;
        Open(box);
        for (int level = 0; level < tree.Levels; level++, box /= Fan)
        {
            Visit(level, box / Fan, 1u << (box % Fan));
        }

        Remember(slot, ticket, scan);
    }

    /// <summary>Enters the boxes of one parent that may hold a cheaper pair, the most hopeful first.</summary>
    [MethodImpl(Hot)]
    private void Visit(int level, int parent, uint visited)
    {
        double* floors = boxFloors + (level * Fan);
        uint hopeful = tree.TakeFloors(level, parent, one, isNew, scan->Cost, floors) & ~visited;
        while (hopeful != 0)
        {
            int best = BitOperations.TrailingZeroCount(hopeful);
            for (uint rest = hopeful & (hopeful - 1); rest != 0; rest &= rest - 1)
            {
                int child = BitOperations.TrailingZeroCount(rest);
                best = floors[child] < floors[best] ? child : best;
            }

            if (floors[best] > scan->Cost)
            {
                return;
            }

            hopeful &= ~(1u << best);
            if (level > 0)
            {
                Visit(level - 1, (parent * Fan) + best, 0);
            }
            else
            {
                Open((parent * Fan) + best);
            }
        }
    }

    [MethodImpl(Inline)]
    private void Open(int leaf)
    {
        scan->Extend(offered, leaf * (Leaf / T.Count), EndBlock(leaf), usesFloors: TFormula.FewBlocks < int.MaxValue);
        if (isNew)
        {
            Rank(leaf);
        }
    }

    [MethodImpl(Inline)]
    private int EndBlock(int leaf) => Math.Min((leaf + 1) * Leaf, blocks.Room) / T.Count;

    private void Refit(int leaf)
    {
        tree.Fit(leaf);
        Rank(leaf);
    }

    /// <summary>Takes note of a change in what a leaf's components remember.</summary>
    [MethodImpl(Hot)]
    private void Rank(int leaf)
    {
        int slot = CheapestSlot(leaf * (Leaf / T.Count), EndBlock(leaf));
        leaders.Enter(leaf, slot < 0 ? Tournament.Entry.None : new(costs[slot], PairOrder(slot), slot));
        tree.FitCosts(leaf);
    }

    private void RankAll()
    {
        leaders = new(tree.Leaves);
        for (int leaf = 0; leaf < tree.Leaves; leaf++)
        {
            Rank(leaf);
        }
    }

    /// <summary>Moves the survivors among the first slots to the front, in the order of a new tree.</summary>
    private void Sort(int used)
    {
        for (int slot = 0, found = 0; slot < used; slot++)
        {
            if (tickets[slot] < double.PositiveInfinity)
            {
                order[found++] = slot;
            }
        }

        double* spare = floors;
        new BoxSorter<T>(blocks, order, spare).Sort(0, count);
        for (int row = 0; row < blocks.Height + 3; row++)
        {
            for (int slot = 0; slot < count; slot++)
            {
                spare[slot] = *Cell(order[slot], row);
            }

            for (int slot = 0; slot < count; slot++)
            {
                *Cell(slot, row) = spare[slot];
            }
        }

        for (int slot = 0; slot < count; slot++)
        {
            slots[Label(tickets[slot])] = slot;
        }

        for (int slot = count; slot < blocks.Room; slot++)
        {
            Vacate(slot);
        }

        countWhenSorted = count;
        tree.Plant(count);
    }

    /// <summary>All that a slot holds: its rows, and then its ticket, cost and partner.</summary>
    [MethodImpl(Inline)]
    private double* Cell(int slot, int row) =>
        row < blocks.Height ? blocks.Lane(slot) + (row * T.Count) : tickets + ((nint)(row - blocks.Height) * blocks.Room) + slot;
}

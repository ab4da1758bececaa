using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Finds the cheapest pair among at most 256 components, as at a filter's step. A table holds every pair's floor, and the lowest
/// are priced only until the cheapest price is below all the floors that are left: mostly one batch for a merge, or none.
/// </summary>
/// <remarks>
/// A component's number is its place among the labels that the search began with. A floor carries the numbers of its pair
/// in its lowest bits, so the least of the table also says whose it is.
/// </remarks>
internal sealed unsafe class TableSearch<T, TFormula> : IMergeSearch
    where T : unmanaged, ILanes<T>
    where TFormula : struct, IPairFormula<T>
{
    private const int NumberBits = LowBits.Count / 2;
    private const int Numbers = 1 << NumberBits;

    private readonly Arena arena;
    private readonly Packed records;
    private readonly PairBlocks<T> blocks;

    /// <summary>Two blocks: the two sides of a batch of pairs, or a new component in every lane.</summary>
    private readonly T* left, right;

    /// <summary>The lower triangle by slot, with each row filled up to whole lanes. NaN is no pair, or one that has been priced.</summary>
    private readonly double* table;
    private readonly int* rowStarts;
    private readonly double* leastByRow, newRow;

    private readonly long* numbersBySlot;
    private readonly int* slotsByNumber, labelsByNumber, numbersByLabel;

    private readonly Batch* priced;
    private readonly int mostBatches;
    private int batches;
    private int count;

    /// <summary>Takes over where the floors rule out so little that the batches pile up, as among specks far apart.</summary>
    private RowSearch<T, TFormula>? successor;

    /// <summary>Takes the arena over. The caller merges <paramref name="records"/> in place.</summary>
    [MethodImpl(Hot)]
    public TableSearch(Arena arena, in PairBlocks<T> blocks, Packed records, ReadOnlySpan<int> labels)
    {
        this.arena = arena;
        this.blocks = blocks;
        this.records = records;
        count = labels.Length;
        int room = (count + T.Count - 1) & -T.Count;
        left = arena.Take<T>(2 * blocks.Height);
        right = left + blocks.Height;
        newRow = arena.Take<double>((2 * room) + (room * (room + T.Count) / 2));
        leastByRow = newRow + room;
        table = leastByRow + room;
        numbersBySlot = arena.Take<long>(room);
        slotsByNumber = arena.Take<int>((3 * count) + 1 + records.Count);
        labelsByNumber = slotsByNumber + count;
        rowStarts = labelsByNumber + count;
        numbersByLabel = rowStarts + count + 1;

        mostBatches = TFormula.IsUnivariate ? count : 96 + (2 * count);
        priced = arena.Take<Batch>(mostBatches);
        rowStarts[0] = 0;
        for (int slot = 0; slot < count; slot++)
        {
            numbersBySlot[slot] = slotsByNumber[slot] = numbersByLabel[labels[slot]] = slot;
            labelsByNumber[slot] = labels[slot];
            rowStarts[slot + 1] = rowStarts[slot] + ((slot + T.Count) & -T.Count);
        }

        for (int slot = 0; slot < count; slot++)
        {
            blocks.Broadcast(slot, left);
            TakeFloors(slot, slot + 1, (T*)(table + rowStarts[slot]));
            for (int padding = rowStarts[slot] + slot; padding < rowStarts[slot + 1]; padding++)
            {
                table[padding] = double.NaN;
            }
        }

        for (int slot = 0; slot < room && KeepsRows; slot++)
        {
            leastByRow[slot] = slot < count ? LeastIn(slot) : double.NaN;
        }
    }

    /// <summary>Whether the least of each row is kept up to date. A smaller table is sooner read whole.</summary>
    private bool KeepsRows => count > 44;

    [MethodImpl(Hot)]
    public Pick Cheapest()
    {
        if (successor is not null)
        {
            return successor.Cheapest();
        }

        T cheapest = T.Of(double.PositiveInfinity);
        for (Batch* batch = priced; batch < priced + batches; batch++)
        {
            cheapest = T.Min(batch->Costs, cheapest);
        }

        while (true)
        {
            cheapest = T.Least(cheapest);
            T floors = KeepsRows
                ? LeastByLane(leastByRow, leastByRow + ((count + T.Count - 1) & -T.Count))
                : LeastByLane(table, table + rowStarts[count]);
            if (T.AtMost(T.WithLowBits(floors, default), T.Min(cheapest, T.Of(double.MaxValue))) == 0)
            {
                return T.First(cheapest) < double.PositiveInfinity ? LowestPairAt(cheapest) : Pick.None;
            }

            if (batches == mostBatches)
            {
                return HandOver().Cheapest();
            }

            cheapest = T.Min(Price(floors), cheapest);
        }
    }

    [MethodImpl(Hot)]
    public void Merge(int first, int second)
    {
        if (successor is not null)
        {
            successor.Merge(first, second);
            return;
        }

        blocks.Spread(ref records.Weight(first), left);
        int kept = numbersByLabel[first], gone = numbersByLabel[second];
        Forget(T.Of(kept), T.Of(gone));

        // The last slot fills the gap, so that the table shrinks.
        int gap = slotsByNumber[gone];
        if (gap < --count)
        {
            blocks.Move(count, gap);
            numbersBySlot[gap] = numbersBySlot[count];
            slotsByNumber[numbersBySlot[gap]] = gap;
            Enter(gap, table + rowStarts[count]);
        }

        leastByRow[count] = double.NaN;
        int slot = slotsByNumber[kept];
        TakeFloors(kept, count, (T*)newRow);
        Enter(slot, newRow);
        blocks.Seat(left, slot);
    }

    public void Dispose() => arena.Dispose();

    private RowSearch<T, TFormula> HandOver()
    {
        Span<int> labels = new(arena.Take<int>(count), count);
        for (int slot = 0; slot < count; slot++)
        {
            labels[slot] = labelsByNumber[numbersBySlot[slot]];
        }

        return successor = new(arena, blocks, records, labels, RunOptions.Default);
    }

    /// <summary>The floors of the component in <see cref="left"/> against the first slots. A formula without floors gives its costs.</summary>
    [MethodImpl(Hot)]
    private void TakeFloors(long number, int slots, T* row)
    {
        T* one = left;
        T* many = blocks.Start;
        T* numbers = (T*)numbersBySlot;
        PairScratch<T>* scratch = blocks.Scratch;
        nint height = blocks.Height;
        T own = T.Of(BitConverter.Int64BitsToDouble(number << NumberBits));
        for (nint block = 0; block * T.Count < slots; block++, many += height)
        {
            T floor = TFormula.FewBlocks == int.MaxValue ? TFormula.Cost(one, many, scratch) : TFormula.Floor(one, many, scratch);
            row[block] = T.WithLowBits(floor, T.AddBits(own, numbers[block]));
        }
    }

    /// <summary>Copies a slot's floors against all others into its row and its column.</summary>
    [MethodImpl(Inline)]
    private void Enter(nint slot, double* floors)
    {
        double* row = table + rowStarts[slot];
        for (nint other = 0; other < slot; other++)
        {
            row[other] = floors[other];
        }

        double* column = table + slot;
        int* starts = rowStarts;
        if (!KeepsRows)
        {
            for (nint other = slot + 1, end = count; other < end; other++)
            {
                column[starts[other]] = floors[other];
            }

            return;
        }

        for (nint other = slot + 1, end = count; other < end; other++)
        {
            double* cell = column + starts[other];
            bool wasLeast = *cell == leastByRow[other];
            *cell = floors[other];
            leastByRow[other] = wasLeast ? LeastIn(other) : T.First(T.Min(T.Of(floors[other]), T.Of(leastByRow[other])));
        }

        leastByRow[slot] = LeastIn(slot);
    }

    [MethodImpl(Inline)]
    private double LeastIn(nint slot) => T.First(T.Least(LeastByLane(table + rowStarts[slot], table + rowStarts[slot + 1])));

    /// <summary>Infinity in a lane that has only NaN.</summary>
    [MethodImpl(Inline)]
    private static T LeastByLane(double* from, double* to)
    {
        T even = T.Of(double.PositiveInfinity), odd = T.Min(*(T*)(to - T.Count), even);
        for (T* at = (T*)from; at + 1 < to; at += 2)
        {
            even = T.Min(at[0], even);
            odd = T.Min(at[1], odd);
        }

        return T.Min(even, odd);
    }

    /// <summary>Moves these pairs from the table to a new batch, and returns their prices. An infinite floor names slot 0 twice.</summary>
    [MethodImpl(Hot)]
    private T Price(T floors)
    {
        Batch* batch = priced + batches++;
        batch->Costs = floors;
        for (int lane = 0; lane < T.Count; lane++)
        {
            long bits = ((long*)&batch->Costs)[lane];
            int one = (int)(bits >> NumberBits) & (Numbers - 1), other = (int)bits & (Numbers - 1);
            int oneSlot = one == other ? 0 : slotsByNumber[one], otherSlot = one == other ? 0 : slotsByNumber[other];
            ((double*)&batch->Ones)[lane] = one;
            ((double*)&batch->Others)[lane] = other;
            blocks.Gather(oneSlot, left, lane);
            blocks.Gather(otherSlot, right, lane);
            int row = Math.Max(oneSlot, otherSlot);
            table[rowStarts[row] + Math.Min(oneSlot, otherSlot)] = double.NaN;
            if (KeepsRows)
            {
                leastByRow[row] = LeastIn(row);
            }
        }

        T infinity = T.Of(double.PositiveInfinity);
        T prices = T.Max(TFormula.Floor(left, right, blocks.Scratch), TFormula.Cost(left, right, blocks.Scratch));
        return batch->Costs = T.IfLess(floors, infinity, T.Min(prices, infinity), infinity);
    }

    /// <summary>Strikes out the prices of two components, and drops the batches that are then empty.</summary>
    [MethodImpl(Inline)]
    private void Forget(T kept, T gone)
    {
        Batch* target = priced;
        for (Batch* batch = priced, end = priced + batches; batch < end; batch++)
        {
            T ones = batch->Ones, others = batch->Others;
            T involved = (ones - kept) * (ones - gone) * ((others - kept) * (others - gone));
            T costs = T.IfEqual(involved, default, T.Of(double.PositiveInfinity), batch->Costs);
            target->Costs = costs;
            target->Ones = ones;
            target->Others = others;
            target += T.AtMost(costs, T.Of(double.MaxValue)) != 0 ? 1 : 0;
        }

        batches = (int)(target - priced);
    }

    [MethodImpl(Inline)]
    private Pick LowestPairAt(T cost)
    {
        T lowest = T.Of(double.PositiveInfinity);
        for (Batch* batch = priced; batch < priced + batches; batch++)
        {
            T order = T.AddProduct(T.Max(batch->Ones, batch->Others), T.Min(batch->Ones, batch->Others), T.Of(Numbers));
            lowest = T.Min(T.IfEqual(batch->Costs, cost, order, T.Of(double.PositiveInfinity)), lowest);
        }

        int pair = double.ConvertToIntegerNative<int>(T.First(T.Least(lowest)));
        return new(labelsByNumber[pair >> NumberBits], labelsByNumber[pair & (Numbers - 1)], blocks.InCallersUnits(T.First(cost)));
    }

    /// <summary>Priced pairs, one to a lane, with the numbers of their two components.</summary>
    private struct Batch
    {
        public T Costs, Ones, Others;
    }
}

using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// The ranges of the weights, means, variances and remembered costs in runs of slots: a leaf's, then those of a fan of leaves,
/// and so on up. The boxes of one parent lie side by side, a row for each bound, so that lanes run across them.
/// </summary>
/// <remarks>An upper bound is stored negated, so that every row is a minimum and an empty box is all infinity.</remarks>
internal sealed unsafe class BoxTree<T>
    where T : unmanaged, ILanes<T>
{
    public const int Leaf = 16;
    public const int Fan = 8;

    /// <summary>The first rows. For each axis there follow the two bounds of the mean and the two of the variance.</summary>
    private const int Lightest = 0, Heaviest = 1, Dearest = 2, FirstAxis = 3;

    private readonly PairBlocks<T> blocks;
    private readonly double* costs;
    private readonly int axes;
    private readonly int height;
    private readonly double** levels;

    public BoxTree(Arena arena, in PairBlocks<T> blocks, double* costs)
    {
        this.blocks = blocks;
        this.costs = costs;

        // Salmond's whitening is triangular, so its first row needs the first axis alone.
        axes = blocks.Criterion == PairCriterion.Salmond ? 1 : blocks.Scratch->Dimension;
        height = FirstAxis + (4 * axes);
        Measure(blocks.Room);
        levels = (double**)arena.Take<nint>(Levels);
        for (int level = 0; level < Levels; level++)
        {
            levels[level] = arena.Take<double>(Cells(level));
        }
    }

    public int Leaves { get; private set; }

    public int Levels { get; private set; }

    /// <summary>Makes the boxes anew over the first slots, but for their costs.</summary>
    public void Plant(int count)
    {
        Measure(count);
        for (int level = 0; level < Levels; level++)
        {
            new Span<double>(levels[level], Cells(level)).Fill(double.PositiveInfinity);
        }

        for (int leaf = 0; leaf < Leaves; leaf++)
        {
            Fit(leaf);
        }
    }

    /// <summary>Shrinks or widens a leaf's box, and those above it, to the components that it has now.</summary>
    [MethodImpl(Hot)]
    public void Fit(int leaf)
    {
        FitRow(leaf, Row.Weight, Lightest);
        for (int axis = 0; axis < axes; axis++)
        {
            FitRow(leaf, Row.Mean + axis, FirstAxis + (4 * axis));
            if (blocks.Criterion != PairCriterion.Salmond)
            {
                FitRow(leaf, blocks.VarianceRow(axis), FirstAxis + (4 * axis) + 2);
            }
        }
    }

    [MethodImpl(Hot)]
    public void FitCosts(int leaf)
    {
        T dearest = T.Of(double.PositiveInfinity);
        for (int slot = leaf * Leaf, end = Math.Min(slot + Leaf, blocks.Room); slot < end; slot += T.Count)
        {
            T weight = *(T*)blocks.Lane(slot);
            dearest = T.Min(weight - weight - *(T*)(costs + slot), dearest);
        }

        Set(leaf, Dearest, T.First(T.Least(dearest)));
    }

    /// <summary>
    /// For each box of a parent, writes a floor of the pairs that <paramref name="one"/> would own there, and returns a bit for
    /// those within the limit. If it is new, a box in which a lighter component may prefer it has a floor of zero.
    /// </summary>
    [MethodImpl(Hot)]
    public uint TakeFloors(int level, int parent, T* one, bool isNew, double limit, double* floors)
    {
        T own = one[Row.Weight], none = T.Of(double.NaN), zero = default;
        uint within = 0;
        for (int lane = 0; lane < Fan; lane += T.Count)
        {
            double* box = levels[level] + ((nint)parent * height * Fan) + lane;
            T lightest = Bound(box, Lightest), heaviest = zero - Bound(box, Heaviest);
            BoxFloor<T> floor = Apart(box, one);
            T mine = T.IfLess(heaviest, own, none, floor.Of(own, T.Max(lightest, own), heaviest, T.Of(limit)));
            if (isNew && T.AtMost(own, lightest) != (1u << T.Count) - 1)
            {
                T dearest = zero - Bound(box, Dearest);
                T theirs = floor.Of(own, lightest, T.Min(heaviest, own), dearest);
                mine = T.IfLess(lightest, own, T.IfLess(dearest, theirs, mine, zero), mine);
            }

            *(T*)(floors + lane) = mine;
            within |= T.AtMost(mine, T.Of(limit)) << lane;
        }

        return within;
    }

    [MethodImpl(Inline)]
    private static T Bound(double* box, int row) => *(T*)(box + (row * Fan));

    /// <summary>How far a component is from some boxes, along whichever axis shows it best.</summary>
    [MethodImpl(Inline)]
    private BoxFloor<T> Apart(double* box, T* one)
    {
        T zero = default, distance = zero, gap = zero;
        box += FirstAxis * Fan;
        for (int axis = 0; axis < axes; axis++, box += 4 * Fan)
        {
            T mean = one[Row.Mean + axis];
            T apart = T.Max(T.Max(Bound(box, 0) - mean, Bound(box, 1) + mean), zero);
            if (blocks.Criterion == PairCriterion.Salmond)
            {
                apart *= T.Of(blocks.Scratch->Whitening[0]);
                distance = apart * apart;
                break;
            }

            T variance = one[blocks.VarianceRow(axis)];
            T scale = T.Of(1) / T.Max(zero - Bound(box, 3), variance);
            distance = T.Max(apart * apart * scale, distance);
            gap = T.Max(T.Max(Bound(box, 2) - variance, Bound(box, 3) + variance) * scale, gap);
        }

        return new(blocks.Criterion, blocks.Scratch->Dimension, distance, gap);
    }

    /// <summary>An empty slot's weight is NaN, which a minimum passes over.</summary>
    [MethodImpl(Inline)]
    private void FitRow(int leaf, int row, int boxRow)
    {
        T low = T.Of(double.PositiveInfinity), high = low;
        for (int slot = leaf * Leaf, end = Math.Min(slot + Leaf, blocks.Room); slot < end; slot += T.Count)
        {
            T* block = (T*)blocks.Lane(slot);
            T zero = block[Row.Weight] - block[Row.Weight];
            low = T.Min(zero + block[row], low);
            high = T.Min(zero - block[row], high);
        }

        Set(leaf, boxRow, T.First(T.Least(low)));
        Set(leaf, boxRow + 1, T.First(T.Least(high)));
    }

    [MethodImpl(Hot)]
    private void Set(int box, int row, double bound)
    {
        for (int level = 0; level < Levels; level++, box /= Fan)
        {
            double* siblings = levels[level] + ((((nint)(box / Fan) * height) + row) * Fan);
            if (siblings[box % Fan] == bound)
            {
                return;
            }

            siblings[box % Fan] = bound;
            for (int sibling = 0; sibling < Fan; sibling++)
            {
                bound = double.MinNative(bound, siblings[sibling]);
            }
        }
    }

    private void Measure(int count)
    {
        Leaves = (count + Leaf - 1) / Leaf;
        Levels = 1;
        for (int spanned = Fan; spanned < Leaves; spanned *= Fan)
        {
            Levels++;
        }
    }

    private int Cells(int level)
    {
        int parents = Leaves;
        for (int below = 0; below <= level; below++)
        {
            parents = (parents + Fan - 1) / Fan;
        }

        return parents * height * Fan;
    }
}

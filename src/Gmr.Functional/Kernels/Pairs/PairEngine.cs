namespace Gmr.Functional.Kernels;

/// <summary>Chooses the formula for a criterion and a dimension.</summary>
internal static unsafe class PairEngine<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A search over these components, or null if one of them is not regular in the frame.</summary>
    public static IMergeSearch? Open(PairFrame frame, Packed records, ReadOnlySpan<int> labels, RunOptions run)
    {
        Arena arena = Arena.Rent();
        PairBlocks<T> blocks = new(arena, frame, records, labels);
        if (blocks.Prepare(labels.Length))
        {
            return FormulaFor(frame.Criterion, blocks.Scratch->Dimension).Open(arena, blocks, records, labels, run);
        }

        arena.Dispose();
        return null;
    }

    /// <summary>The price of the first two components, or null if one of them is not regular in the frame.</summary>
    public static double? Price(PairFrame frame, Packed pair)
    {
        using Arena arena = Arena.Rent();
        PairBlocks<T> blocks = new(arena, frame, pair, [0, 1]);
        if (!blocks.Prepare(2))
        {
            return null;
        }

        T* other = arena.Take<T>(blocks.Height);
        blocks.Spread(ref pair.Weight(1), other);
        double price = T.First(FormulaFor(frame.Criterion, blocks.Scratch->Dimension).Price(blocks.Start, other, blocks.Scratch));
        return price < double.PositiveInfinity ? blocks.InCallersUnits(price) : double.PositiveInfinity;
    }

    /// <summary>The sizes at which one search overtakes another, as measured.</summary>
    private static SearchKind Quickest(int count, int dimension, bool hasFloors) => (count, dimension) switch
    {
        ( <= 64, <= 8) => SearchKind.Table,
        ( <= 256, <= 8) when hasFloors => SearchKind.Table,
        ( >= 1536, 1) or ( >= 2048, 2) or ( >= 8192, 3) => SearchKind.Tree,
        _ => SearchKind.Rows,
    };

    private static Formula FormulaFor(PairCriterion criterion, int dimension) =>
        dimension == 1 ? FormulaFor<Univariate<T>>(criterion) : FormulaFor<Multivariate<T>>(criterion);

    private static Formula FormulaFor<TForm>(PairCriterion criterion)
        where TForm : struct, IDivergences<T> => criterion switch
        {
            PairCriterion.Bound => new Formula<BoundFormula<T, TForm>>(),
            PairCriterion.Pearson => new Formula<PearsonFormula<T, TForm>>(),
            PairCriterion.PearsonUnweighted => new Formula<UnweightedPearsonFormula<T, TForm>>(),
            PairCriterion.Runnalls => new Formula<RunnallsFormula<T, TForm>>(),
            PairCriterion.Kitagawa => new Formula<KitagawaFormula<T, TForm>>(),
            _ => new Formula<SalmondFormula<T, TForm>>(),
        };

    private abstract class Formula
    {
        public abstract IMergeSearch Open(Arena arena, in PairBlocks<T> blocks, Packed records, ReadOnlySpan<int> labels, RunOptions run);

        public abstract T Price(T* one, T* many, PairScratch<T>* scratch);
    }

    private sealed class Formula<TFormula> : Formula
        where TFormula : struct, IPairFormula<T>
    {
        public override IMergeSearch Open(Arena arena, in PairBlocks<T> blocks, Packed records, ReadOnlySpan<int> labels, RunOptions run) =>
            (run.Search ?? Quickest(labels.Length, blocks.Scratch->Dimension, TFormula.FewBlocks < int.MaxValue)) switch
            {
                SearchKind.Table => new TableSearch<T, TFormula>(arena, blocks, records, labels),
                SearchKind.Tree => new TreeSearch<T, TFormula>(arena, blocks, records, labels, run),
                _ => new RowSearch<T, TFormula>(arena, blocks, records, labels, run),
            };

        public override T Price(T* one, T* many, PairScratch<T>* scratch) =>
            T.Max(TFormula.Floor(one, many, scratch), TFormula.Cost(one, many, scratch));
    }
}

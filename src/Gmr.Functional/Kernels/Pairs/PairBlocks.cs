using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Components laid out for pricing: blocks of as many as there are lanes, cut down to chosen coordinates. No criterion
/// depends on units, so each coordinate and the weights are scaled by a power of two, which rounds nothing.
/// </summary>
internal readonly unsafe struct PairBlocks<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Rows in a block.</summary>
    public readonly int Height;

    public readonly T* Start;
    public readonly PairScratch<T>* Scratch;

    /// <summary>What turns a price into the caller's units of weight.</summary>
    public readonly double CostScale;

    private readonly PairCriterion criterion;
    private readonly int size;

    /// <summary>For each row from the mean to the end of the covariance, its place in a record and its scale.</summary>
    private readonly int* sources;
    private readonly double* scales;
    private readonly int copied;
    private readonly double weightScale;

    /// <param name="arena">Where the blocks live.</param>
    /// <param name="frame">The criterion and its coordinates.</param>
    /// <param name="records">The components.</param>
    /// <param name="labels">Which of them to lay out. The first gives the scale of each coordinate.</param>
    [MethodImpl(Hot)]
    public PairBlocks(Arena arena, PairFrame frame, Packed records, ReadOnlySpan<int> labels)
    {
        ReadOnlySpan<int> coordinates = frame.Coordinates;
        (criterion, size) = (frame.Criterion, coordinates.IsEmpty ? records.Dimension : coordinates.Length);
        bool meansOnly = criterion == PairCriterion.Salmond;
        copied = size + (meansOnly ? 0 : Packed.Triangle(size));
        Height = Row.Mean + copied + (meansOnly || size == 1 ? 0 : criterion == PairCriterion.Runnalls ? 1 : 1 + Packed.Triangle(size));
        sources = arena.Take<int>(copied);
        scales = arena.Take<double>(copied);
        for (int row = 0, at = size; row < size; row++)
        {
            int coordinate = coordinates.IsEmpty ? row : coordinates[row];
            sources[row] = 1 + coordinate;
            scales[row] = meansOnly ? 1 : Reciprocal(Math.Sqrt(records.Covariance(labels[0])[Packed.At(coordinate, coordinate)]));
            for (int column = 0; column <= row && !meansOnly; column++, at++)
            {
                sources[at] = 1 + records.Dimension + Packed.At(coordinate, sources[column] - 1);
                scales[at] = scales[row] * scales[column];
            }
        }

        weightScale = Reciprocal(frame.TotalWeight);
        CostScale = criterion == PairCriterion.PearsonUnweighted ? 1 : 1 / weightScale / (criterion == PairCriterion.Kitagawa ? weightScale : 1);
        double* whitening = arena.Take<double>(frame.Whitening.Length);
        frame.Whitening.CopyTo(new(whitening, frame.Whitening.Length));
        Scratch = arena.Take<PairScratch<T>>(1);
        *Scratch = new(arena, size, whitening);
        int slots = (labels.Length + T.Count - 1) & -T.Count;
        Start = arena.Take<T>((long)slots / T.Count * Height);
        for (int slot = 0; slot < slots; slot++)
        {
            ref double record = ref records.Weight(labels[Math.Min(slot, labels.Length - 1)]);
            double* lane = Lane(slot);
            *lane = record * weightScale;
            for (nint row = 0; row < copied; row++)
            {
                lane[(Row.Mean + row) * T.Count] = Unsafe.Add(ref record, sources[row]) * scales[row];
            }
        }
    }

    /// <summary>A slot's number in the first row of its block; later rows follow a lane count apart.</summary>
    [MethodImpl(Inline)]
    public double* Lane(int slot) => (double*)Start + ((nint)(slot & -T.Count) * Height) + (slot & (T.Count - 1));

    /// <summary>
    /// Derives the determinants and precisions of the first slots, and says whether every one is regular: far enough
    /// from singular, and from the first in size and place, that no product in a formula leaves the range of a double.
    /// </summary>
    [MethodImpl(Hot)]
    public bool Prepare(int count)
    {
        if (criterion == PairCriterion.Salmond)
        {
            return true;
        }

        double reach = size <= 2 ? 1e48 : 1e26;
        uint regular = uint.MaxValue;
        for (T* block = Start; block < Start + ((nint)((count + T.Count - 1) / T.Count) * Height); block += Height)
        {
            Derive(block);
            for (int row = 0; row < size; row++)
            {
                T variance = block[Row.Mean + size + Packed.At(row, row)];
                T pivot = size == 1 ? variance : Scratch->Left[row];
                T apart = block[Row.Mean + row] - T.Of(T.First(Start[Row.Mean + row]));
                regular &= T.AtMost(T.Max(T.Of(1 / reach), T.Of(CovarianceRoot.RankTolerance) * variance), pivot)
                    & T.AtMost(T.AddProduct(variance, apart, apart), T.Of(reach));
            }
        }

        return regular == (1u << T.Count) - 1;
    }

    /// <summary>Fills every lane of a block with one record.</summary>
    [MethodImpl(Inline)]
    public void Spread(ref double record, T* block)
    {
        block[Row.Weight] = T.Of(record * weightScale);
        for (nint row = 0; row < copied; row++)
        {
            block[Row.Mean + row] = T.Of(Unsafe.Add(ref record, sources[row]) * scales[row]);
        }

        if (criterion != PairCriterion.Salmond)
        {
            Derive(block);
        }
    }

    /// <summary>2^−k for the k that brings a value between 1 and 2, as far as doubles allow.</summary>
    [MethodImpl(Inline)]
    private static double Reciprocal(double value) =>
        BitConverter.Int64BitsToDouble(Math.Max(2046 - (BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> 52), 1) << 52);

    [MethodImpl(Inline)]
    private void Derive(T* block) =>
        block[Row.LogDeterminant] = size == 1 ? LaneMath.Log(block[Row.Variance]) : Factorise(block + Row.Mean + size);

    /// <summary>Returns ln det Σ, leaves the pivots in scratch, and stores Σ⁻¹ if the block has rows for it.</summary>
    [MethodImpl(Hot)]
    private T Factorise(T* covariance)
    {
        bool keepsPrecision = criterion != PairCriterion.Runnalls;
        T* matrix = keepsPrecision ? covariance + Scratch->Triangle + 1 : Scratch->Matrix;
        Symmetric<T>.Copy(covariance, matrix, Scratch->Triangle);
        Symmetric<T>.Factor(matrix, size, size, Scratch->Work);
        for (int row = 0; row < size; row++)
        {
            Scratch->Left[row] = matrix[Packed.Triangle(row) + row];
        }

        T logDeterminant = Symmetric<T>.LogDeterminant(matrix, size, T.Of(1));
        covariance[Scratch->Triangle] = LaneMath.ExpCall(logDeterminant / T.Of(size));
        if (keepsPrecision)
        {
            Symmetric<T>.Invert(matrix, size, Scratch->Work);
        }

        return logDeterminant;
    }
}

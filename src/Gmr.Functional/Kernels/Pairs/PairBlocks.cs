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

    /// <summary>Slots in all the blocks.</summary>
    public readonly int Room;

    public readonly PairCriterion Criterion;
    public readonly T* Start;
    public readonly PairScratch<T>* Scratch;

    /// <summary>What turns a price into the caller's units of weight.</summary>
    private readonly double costScale;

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
        Criterion = frame.Criterion;
        size = coordinates.IsEmpty ? records.Dimension : coordinates.Length;
        bool meansOnly = Criterion == PairCriterion.Salmond;
        copied = size + (meansOnly ? 0 : Packed.Triangle(size));
        Height = Row.Mean + copied + (meansOnly || size == 1 ? 0 : Criterion == PairCriterion.Runnalls ? 1 : 1 + Packed.Triangle(size));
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
        costScale = Criterion == PairCriterion.PearsonUnweighted ? 1 : 1 / weightScale / (Criterion == PairCriterion.Kitagawa ? weightScale : 1);
        double* whitening = arena.Take<double>(frame.Whitening.Length);
        frame.Whitening.CopyTo(new(whitening, frame.Whitening.Length));
        Scratch = arena.Take<PairScratch<T>>(1);
        *Scratch = new(arena, size, whitening);
        int slots = Room = (labels.Length + T.Count - 1) & -T.Count;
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

    [MethodImpl(Inline)]
    public int VarianceRow(int axis) => Row.Mean + size + Packed.Triangle(axis) + axis;

    /// <summary>Copies a slot into every lane of a block.</summary>
    [MethodImpl(Inline)]
    public void Broadcast(int slot, T* block)
    {
        double* lane = Lane(slot);
        for (nint row = 0, height = Height; row < height; row++)
        {
            block[row] = T.Of(lane[row * T.Count]);
        }
    }

    /// <summary>Copies a slot into one lane of a block.</summary>
    [MethodImpl(Inline)]
    public void Gather(int slot, T* block, int lane) => Copy(Lane(slot), (double*)block + lane);

    /// <summary>Copies the first lane of a block into a slot.</summary>
    [MethodImpl(Inline)]
    public void Seat(T* block, int slot) => Copy((double*)block, Lane(slot));

    [MethodImpl(Inline)]
    public void Move(int from, int to) => Copy(Lane(from), Lane(to));

    [MethodImpl(Inline)]
    public double InCallersUnits(double price) => double.MinNative(price * costScale, double.MaxValue);

    /// <summary>
    /// Derives the determinants and precisions of the first slots, and says whether every one is regular: far enough
    /// from singular, and from the first in size and place, that no product in a formula leaves the range of a double.
    /// </summary>
    [MethodImpl(Hot)]
    public bool Prepare(int count)
    {
        if (Criterion == PairCriterion.Salmond)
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
                regular &= T.AtMost(T.Max(T.Of(1 / reach), T.Of(Triangles.RankTolerance) * variance), pivot)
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

        if (Criterion != PairCriterion.Salmond)
        {
            Derive(block);
        }
    }

    /// <summary>2^−k for the k that brings a value between 1 and 2, as far as doubles allow.</summary>
    [MethodImpl(Inline)]
    private static double Reciprocal(double value) =>
        BitConverter.Int64BitsToDouble(Math.Max(2046 - (BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> 52), 1) << 52);

    [MethodImpl(Inline)]
    private void Copy(double* source, double* target)
    {
        target[0] = source[0];
        target[T.Count] = source[T.Count];
        target[2 * T.Count] = source[2 * T.Count];
        for (nint at = 3 * T.Count, end = (nint)Height * T.Count; at < end; at += T.Count)
        {
            target[at] = source[at];
        }
    }

    [MethodImpl(Inline)]
    private void Derive(T* block) =>
        block[Row.LogDeterminant] = size == 1 ? LaneMath.Log(block[Row.Variance]) : Factorise(block + Row.Mean + size);

    /// <summary>Returns ln det Σ, leaves the pivots in scratch, and stores Σ⁻¹ if the block has rows for it.</summary>
    [MethodImpl(Hot)]
    private T Factorise(T* covariance)
    {
        bool keepsPrecision = Criterion != PairCriterion.Runnalls;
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

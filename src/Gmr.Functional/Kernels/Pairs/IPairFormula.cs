namespace Gmr.Functional.Kernels;

/// <summary>
/// A pairwise criterion on two blocks of components, lane by lane. Swapping the blocks changes no bit, so that
/// symmetric inputs tie exactly. A NaN weight marks an empty lane, and NaN or infinity a pair that is left out.
/// </summary>
internal unsafe interface IPairFormula<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Up to this many blocks, pricing every pair is quicker than choosing among them by their floors.</summary>
    static abstract int FewBlocks { get; }

    /// <summary>Whether the formula is for one dimension, where a block is priced in a few nanoseconds.</summary>
    static abstract bool IsUnivariate { get; }

    /// <summary>
    /// A cheap lower bound on the cost, and not negative. The price of a pair is the greater of the two, so skipping
    /// a pair by its floor never changes a merge, even by rounding.
    /// </summary>
    static abstract T Floor(T* one, T* many, PairScratch<T>* scratch);

    static abstract T Cost(T* one, T* many, PairScratch<T>* scratch);
}

/// <summary>The rows of a block: each holds one number for as many components as there are lanes.</summary>
internal static class Row
{
    public const int Weight = 0;
    public const int LogDeterminant = 1;

    /// <summary>The mean is followed by the covariance. Above one dimension there follow the d-th root of det Σ and, where it is used, Σ⁻¹.</summary>
    public const int Mean = 2;

    /// <summary>In one dimension.</summary>
    public const int Variance = 3;
}

/// <summary>Room for one thread's arithmetic on a pair of blocks.</summary>
internal readonly unsafe struct PairScratch<T>
    where T : unmanaged, ILanes<T>
{
    public readonly int Dimension;
    public readonly int Triangle;

    /// <summary>Salmond's whitening of a difference of means, a square matrix row by row.</summary>
    public readonly double* Whitening;

    /// <summary>Two triangles, each with room for a further row.</summary>
    public readonly T* Matrix, Merged;

    /// <summary>Vectors.</summary>
    public readonly T* Difference, Left, Right, Work;

    public PairScratch(Arena arena, int dimension, double* whitening)
    {
        Dimension = dimension;
        Triangle = Packed.Triangle(dimension);
        Whitening = whitening;
        int bordered = Packed.Triangle(dimension + 1);
        Matrix = arena.Take<T>((2 * bordered) + (6 * dimension));
        Merged = Matrix + bordered;
        Difference = Merged + bordered;
        Left = Difference + dimension;
        Right = Left + dimension;
        Work = Right + dimension;
    }
}

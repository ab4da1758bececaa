using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>min(B, w ln(1 + χ²)).</summary>
internal readonly unsafe struct BoundFormula<T, TForm> : IPairFormula<T>
    where T : unmanaged, ILanes<T>
    where TForm : struct, IDivergences<T>
{
    public static int FewBlocks => 1;

    public static bool IsUnivariate => TForm.IsUnivariate;

    [MethodImpl(Inline)]
    public static T Floor(T* one, T* many, PairScratch<T>* scratch) => TForm.BoundFloor(one, many, scratch);

    [MethodImpl(Inline)]
    public static T Cost(T* one, T* many, PairScratch<T>* scratch) => TForm.Bound(one, many, scratch);
}

/// <summary>wχ².</summary>
internal readonly unsafe struct PearsonFormula<T, TForm> : IPairFormula<T>
    where T : unmanaged, ILanes<T>
    where TForm : struct, IDivergences<T>
{
    public static int FewBlocks => 1;

    public static bool IsUnivariate => TForm.IsUnivariate;

    [MethodImpl(Inline)]
    public static T Floor(T* one, T* many, PairScratch<T>* scratch) => TForm.PearsonFloor(one, many, scratch);

    [MethodImpl(Inline)]
    public static T Cost(T* one, T* many, PairScratch<T>* scratch) =>
        (one[Row.Weight] + many[Row.Weight]) * (TForm.PearsonRatio(one, many, scratch) - T.Of(1));
}

/// <summary>χ².</summary>
internal readonly unsafe struct UnweightedPearsonFormula<T, TForm> : IPairFormula<T>
    where T : unmanaged, ILanes<T>
    where TForm : struct, IDivergences<T>
{
    public static int FewBlocks => 1;

    public static bool IsUnivariate => TForm.IsUnivariate;

    [MethodImpl(Inline)]
    public static T Floor(T* one, T* many, PairScratch<T>* scratch) =>
        TForm.PearsonFloor(one, many, scratch) / (one[Row.Weight] + many[Row.Weight]);

    [MethodImpl(Inline)]
    public static T Cost(T* one, T* many, PairScratch<T>* scratch) => TForm.PearsonRatio(one, many, scratch) - T.Of(1);
}

/// <summary>B.</summary>
internal readonly unsafe struct RunnallsFormula<T, TForm> : IPairFormula<T>
    where T : unmanaged, ILanes<T>
    where TForm : struct, IDivergences<T>
{
    public static int FewBlocks => TForm.IsUnivariate ? 8 : 1;

    public static bool IsUnivariate => TForm.IsUnivariate;

    [MethodImpl(Inline)]
    public static T Floor(T* one, T* many, PairScratch<T>* scratch) => TForm.RunnallsFloor(one, many, scratch);

    [MethodImpl(Inline)]
    public static T Cost(T* one, T* many, PairScratch<T>* scratch) => TForm.Runnalls(one, many, scratch);
}

/// <summary>ab (tr(Σ₁⁻¹Σ₂ + Σ₂⁻¹Σ₁) + δ'(Σ₁⁻¹ + Σ₂⁻¹)δ).</summary>
internal readonly unsafe struct KitagawaFormula<T, TForm> : IPairFormula<T>
    where T : unmanaged, ILanes<T>
    where TForm : struct, IDivergences<T>
{
    public static int FewBlocks => int.MaxValue;

    public static bool IsUnivariate => TForm.IsUnivariate;

    [MethodImpl(Inline)]
    public static T Floor(T* one, T* many, PairScratch<T>* scratch) => default;

    [MethodImpl(Inline)]
    public static T Cost(T* one, T* many, PairScratch<T>* scratch) =>
        one[Row.Weight] * many[Row.Weight] * TForm.SymmetricKl(one, many, scratch);
}

/// <summary>(ab / w) δ'P⁻¹δ, with P the covariance of the whole mixture.</summary>
internal readonly unsafe struct SalmondFormula<T, TForm> : IPairFormula<T>
    where T : unmanaged, ILanes<T>
    where TForm : struct, IDivergences<T>
{
    public static int FewBlocks => int.MaxValue;

    public static bool IsUnivariate => TForm.IsUnivariate;

    [MethodImpl(Inline)]
    public static T Floor(T* one, T* many, PairScratch<T>* scratch) => default;

    [MethodImpl(Inline)]
    public static T Cost(T* one, T* many, PairScratch<T>* scratch)
    {
        nint size = TForm.IsUnivariate ? 1 : scratch->Dimension;
        T* difference = scratch->Difference;
        T distance = default;
        double* whitening = scratch->Whitening;
        for (nint row = 0; row < size; row++, whitening += size)
        {
            difference[row] = one[Row.Mean + row] - many[Row.Mean + row];
            T whitened = default;
            for (nint column = 0; column <= row; column++)
            {
                whitened = T.AddProduct(whitened, T.Of(whitening[column]), difference[column]);
            }

            distance = T.AddProduct(distance, whitened, whitened);
        }

        return one[Row.Weight] * many[Row.Weight] / (one[Row.Weight] + many[Row.Weight]) * distance;
    }
}

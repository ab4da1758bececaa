using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>The divergences in one dimension, in registers.</summary>
internal readonly unsafe struct Univariate<T> : IDivergences<T>
    where T : unmanaged, ILanes<T>
{
    public static bool IsUnivariate => true;

    [MethodImpl(Inline)]
    public static T Runnalls(T* one, T* many, PairScratch<T>* scratch) =>
        Shares<T>.Runnalls(one, many, LaneMath.Log(Pair(one, many).MergedVariance(new(one, many))));

    [MethodImpl(Hot)]
    public static T PearsonRatio(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        Line<T> pair = Pair(one, many);
        return Ratio(pair, shares, pair.MergedVariance(shares));
    }

    [MethodImpl(Hot)]
    public static T Bound(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        Line<T> pair = Pair(one, many);
        T merged = pair.MergedVariance(shares);
        return shares.Bound(Shares<T>.Runnalls(one, many, LaneMath.Log(merged)), Ratio(pair, shares, merged));
    }

    [MethodImpl(Inline)]
    public static T SymmetricKl(T* one, T* many, PairScratch<T>* scratch)
    {
        Line<T> pair = Pair(one, many);
        return ((pair.First * (pair.First + pair.Square)) + (pair.Second * (pair.Second + pair.Square))) / (pair.First * pair.Second);
    }

    [MethodImpl(Inline)]
    public static T RunnallsFloor(T* one, T* many, PairScratch<T>* scratch) => Pair(one, many).RunnallsFloor(one[Row.Weight], many[Row.Weight]);

    [MethodImpl(Inline)]
    public static T PearsonFloor(T* one, T* many, PairScratch<T>* scratch) => Pair(one, many).PearsonFloor(new(one, many));

    [MethodImpl(Inline)]
    public static T BoundFloor(T* one, T* many, PairScratch<T>* scratch) => Pair(one, many).BoundFloor(new(one, many));

    [MethodImpl(Inline)]
    private static Line<T> Pair(T* one, T* many)
    {
        T difference = one[Row.Mean] - many[Row.Mean];
        return new(difference * difference, one[Row.Variance], many[Row.Variance]);
    }

    /// <summary>
    /// I₁₁ = V / √(Σ₁(2V − Σ₁)) exp(e₁² / (2V − Σ₁)) and I₁₂ = V / √D exp((e₁²Σ₂ + e₂²Σ₁ − δ²V) / 2D),
    /// with D = V(Σ₁ + Σ₂) − Σ₁Σ₂, e₁ = qδ and e₂ = −pδ. One division serves all three roots.
    /// </summary>
    [MethodImpl(Inline)]
    private static T Ratio(Line<T> pair, Shares<T> shares, T merged)
    {
        (T first, T second, T square) = (pair.First, pair.Second, pair.Square);
        T firstRoot = T.Sqrt(first * (merged + merged - first));
        T secondRoot = T.Sqrt(second * (merged + merged - second));
        T crossRoot = T.Sqrt((merged * (first + second)) - (first * second));
        T reciprocal = T.Of(1) / (firstRoot * secondRoot * crossRoot);
        T firstScale = reciprocal * crossRoot * secondRoot;
        T secondScale = reciprocal * crossRoot * firstRoot;
        T crossScale = reciprocal * (firstRoot * secondRoot);
        (T pp, T qq) = (shares.P * shares.P, shares.Q * shares.Q);
        T firstExponent = qq * square * first * (firstScale * firstScale);
        T secondExponent = pp * square * second * (secondScale * secondScale);
        T crossExponent = T.Of(0.5) * square * ((qq * second) + (pp * first) - merged) * (crossScale * crossScale);
        return shares.Ratio(
            merged * firstScale * LaneMath.Exp(firstExponent),
            merged * secondScale * LaneMath.Exp(secondExponent),
            merged * crossScale * LaneMath.Exp(crossExponent),
            firstExponent,
            secondExponent);
    }
}

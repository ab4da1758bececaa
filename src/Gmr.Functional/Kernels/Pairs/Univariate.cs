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
        Shares<T>.Runnalls(one, many, LaneMath.Log(MergedVariance(one, many, new(one, many))));

    [MethodImpl(Hot)]
    public static T PearsonRatio(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        return Ratio(one, many, shares, MergedVariance(one, many, shares));
    }

    [MethodImpl(Hot)]
    public static T Bound(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        T merged = MergedVariance(one, many, shares);
        return shares.Bound(Shares<T>.Runnalls(one, many, LaneMath.Log(merged)), Ratio(one, many, shares, merged));
    }

    [MethodImpl(Inline)]
    public static T SymmetricKl(T* one, T* many, PairScratch<T>* scratch)
    {
        (T first, T second, T square) = (one[Row.Variance], many[Row.Variance], Square(one, many));
        return ((first * (first + square)) + (second * (second + square))) / (first * second);
    }

    [MethodImpl(Inline)]
    public static T RunnallsFloor(T* one, T* many, PairScratch<T>* scratch)
    {
        T numerator = Separation(one, many, out T denominator);
        return one[Row.Weight] * many[Row.Weight] * numerator / ((one[Row.Weight] + many[Row.Weight]) * denominator);
    }

    [MethodImpl(Inline)]
    public static T PearsonFloor(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        return shares.Weight * (Cumulants(one, many, shares, out T denominator) / denominator);
    }

    /// <summary>The lesser of the floors of B and of w ln(1 + χ²), as ln(1 + c) ≥ c / (1 + c).</summary>
    [MethodImpl(Inline)]
    public static T BoundFloor(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        T cumulants = Cumulants(one, many, shares, out T cumulantScale);
        T separation = shares.P * shares.Q * Separation(one, many, out T separationScale);
        cumulantScale += cumulants;
        return shares.Weight * (T.Min(cumulants * separationScale, separation * cumulantScale) / (cumulantScale * separationScale));
    }

    [MethodImpl(Inline)]
    private static T Square(T* one, T* many)
    {
        T difference = one[Row.Mean] - many[Row.Mean];
        return difference * difference;
    }

    [MethodImpl(Inline)]
    private static T MergedVariance(T* one, T* many, Shares<T> shares) =>
        T.AddProduct(shares.Blend(one[Row.Variance], many[Row.Variance]), shares.P * shares.Q, Square(one, many));

    /// <summary>
    /// A fraction that is at most B / wpq: (2δ²U + Δ²) / 4U², with Δ = Σ₁ − Σ₂ and U = max Σ + δ²/8.
    /// It follows from ln(1 + x) ≥ 2x / (2 + x) and from the curvature of ln between the two variances.
    /// </summary>
    [MethodImpl(Inline)]
    private static T Separation(T* one, T* many, out T denominator)
    {
        T square = Square(one, many);
        T gap = one[Row.Variance] - many[Row.Variance];
        T reach = T.AddProduct(T.Max(one[Row.Variance], many[Row.Variance]), square, T.Of(0.125));
        reach += reach;
        denominator = reach * reach;
        return T.AddProduct(gap * gap, square, reach);
    }

    /// <summary>A fraction that is at most χ²: skewness²/6 + kurtosis²/24, the first two terms of its Hermite series.</summary>
    [MethodImpl(Inline)]
    private static T Cumulants(T* one, T* many, Shares<T> shares, out T denominator)
    {
        T square = Square(one, many);
        T gap = one[Row.Variance] - many[Row.Variance];
        T product = shares.P * shares.Q;
        T merged = MergedVariance(one, many, shares);
        T tilt = (shares.Q - shares.P) * square;
        T third = product * T.AddProduct(tilt, T.Of(3), gap);
        T fourth = product * T.AddProduct(
            T.AddProduct(T.Of(1), T.Of(-6), product) * square * square, T.Of(3) * gap, gap + (tilt + tilt));
        T mergedSquare = merged * merged;
        denominator = T.Of(24) * mergedSquare * mergedSquare;
        return T.AddProduct(fourth * fourth, third * third, T.Of(4) * square * merged);
    }

    /// <summary>
    /// I₁₁ = V / √(Σ₁(2V − Σ₁)) exp(e₁² / (2V − Σ₁)) and I₁₂ = V / √D exp((e₁²Σ₂ + e₂²Σ₁ − δ²V) / 2D),
    /// with D = V(Σ₁ + Σ₂) − Σ₁Σ₂, e₁ = qδ and e₂ = −pδ. One division serves all three roots.
    /// </summary>
    [MethodImpl(Inline)]
    private static T Ratio(T* one, T* many, Shares<T> shares, T merged)
    {
        (T first, T second, T square) = (one[Row.Variance], many[Row.Variance], Square(one, many));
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

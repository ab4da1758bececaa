using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// A pair in one dimension, or its shadow on the line through its two means, with floors that need no factorisation.
/// A projection can only lessen a divergence, so a floor of the shadow is a floor of the pair.
/// </summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct Line<T>(T square, T first, T second)
    where T : unmanaged, ILanes<T>
{
    /// <summary>δ², Σ₁ and Σ₂.</summary>
    public readonly T Square = square, First = first, Second = second;

    [MethodImpl(Inline)]
    public T MergedVariance(Shares<T> shares) => T.AddProduct(shares.Blend(First, Second), shares.P * shares.Q, Square);

    /// <summary>Tight for a near pair.</summary>
    [MethodImpl(Inline)]
    public T RunnallsFloor(T a, T b)
    {
        T numerator = Separation(out T denominator);
        return a * b * numerator / ((a + b) * denominator);
    }

    [MethodImpl(Inline)]
    public T PearsonFloor(Shares<T> shares) => shares.Weight * (Cumulants(shares, out T denominator) / denominator);

    /// <summary>The lesser of the floors of B and of w ln(1 + χ²), as ln(1 + c) ≥ c / (1 + c).</summary>
    [MethodImpl(Inline)]
    public T BoundFloor(Shares<T> shares)
    {
        T cumulants = Cumulants(shares, out T cumulantScale);
        T separation = shares.P * shares.Q * Separation(out T separationScale);
        cumulantScale += cumulants;
        return shares.Weight * (T.Min(cumulants * separationScale, separation * cumulantScale) / (cumulantScale * separationScale));
    }

    /// <summary>
    /// A fraction that is at most B / wpq: (2δ²U + Δ²) / 4U², with Δ = Σ₁ − Σ₂ and U = max Σ + δ²/8.
    /// It follows from ln(1 + x) ≥ 2x / (2 + x) and from the curvature of ln between the two variances.
    /// </summary>
    [MethodImpl(Inline)]
    private T Separation(out T denominator)
    {
        T gap = First - Second;
        T reach = T.AddProduct(T.Max(First, Second), Square, T.Of(0.125));
        reach += reach;
        denominator = reach * reach;
        return T.AddProduct(gap * gap, Square, reach);
    }

    /// <summary>A fraction that is at most χ²: skewness²/6 + kurtosis²/24, the first two terms of its Hermite series.</summary>
    [MethodImpl(Inline)]
    private T Cumulants(Shares<T> shares, out T denominator)
    {
        T gap = First - Second;
        T product = shares.P * shares.Q;
        T merged = MergedVariance(shares);
        T tilt = (shares.Q - shares.P) * Square;
        T third = product * T.AddProduct(tilt, T.Of(3), gap);
        T fourth = product * T.AddProduct(T.AddProduct(T.Of(1), T.Of(-6), product) * Square * Square, T.Of(3) * gap, gap + (tilt + tilt));
        T mergedSquare = merged * merged;
        denominator = T.Of(24) * mergedSquare * mergedSquare;
        return T.AddProduct(fourth * fourth, third * third, T.Of(4) * Square * merged);
    }
}

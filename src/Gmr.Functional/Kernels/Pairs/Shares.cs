using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>A pair's weight w and the shares p and q of its two components, with the last step of each divergence.</summary>
internal readonly unsafe struct Shares<T>
    where T : unmanaged, ILanes<T>
{
    public readonly T Weight, P, Q;

    [MethodImpl(Inline)]
    public Shares(T* one, T* many)
    {
        Weight = one[Row.Weight] + many[Row.Weight];
        T reciprocal = T.Of(1) / Weight;
        P = one[Row.Weight] * reciprocal;
        Q = many[Row.Weight] * reciprocal;
    }

    /// <summary>B, from ln det V.</summary>
    [MethodImpl(Inline)]
    public static T Runnalls(T* one, T* many, T logMerged) =>
        T.Of(0.5) * ((one[Row.Weight] * (logMerged - one[Row.LogDeterminant])) + (many[Row.Weight] * (logMerged - many[Row.LogDeterminant])));

    /// <summary>min(B, w ln(1 + χ²)).</summary>
    [MethodImpl(Inline)]
    public T Bound(T runnalls, T ratio) =>
        T.IfLess(ratio, T.Of(double.PositiveInfinity), T.Min(Weight * LaneMath.Log(ratio), runnalls), runnalls);

    /// <summary>px + qy. Not fused, since fusing would round the two sides differently.</summary>
    [MethodImpl(Inline)]
    public T Blend(T x, T y) => (P * x) + (Q * y);

    /// <summary>p²I₁₁ + 2pq I₁₂ + q²I₂₂, or infinity where a term is NaN or its exponent was out of range.</summary>
    [MethodImpl(Inline)]
    public T Ratio(T first, T second, T cross, T firstExponent, T secondExponent)
    {
        T sum = T.AddProduct(Blend(P * first, Q * second), P * Q, cross + cross);
        T infinity = T.Of(double.PositiveInfinity);
        return T.IfLess(firstExponent, T.Of(708), T.IfLess(secondExponent, T.Of(708), T.Min(sum, infinity), infinity), infinity);
    }
}

using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Logarithms and exponentials good to a few units in the last place. Unlike the runtime's they have no branches
/// and are inlined, so they fuse with the formula around them.
/// </summary>
internal static class LaneMath
{
    private const double Ln2High = 0.693147180369123816490;
    private const double Ln2Low = 1.90821492927058770002e-10;
    private const double TwoTo52 = 4503599627370496;

    /// <summary>The double whose bits are those of 1 less those of √½.</summary>
    private const double MantissaShift = 1.303418089031685e-308;

    // Chebyshev fits of (2 atanh s − 2s)/s³ in s², and of (exp r − 1 − r)/r² in r.
    private const double Atanh1 = 0.666666666666667;
    private const double Atanh2 = 0.39999999999899505;
    private const double Atanh3 = 0.28571428625975487;
    private const double Atanh4 = 0.2222221113479508;
    private const double Atanh5 = 0.18182889125261723;
    private const double Atanh6 = 0.15331721600556042;
    private const double Atanh7 = 0.14616449685043406;
    private const double Exp2 = 0.5000000000000001;
    private const double Exp3 = 0.16666666666666669;
    private const double Exp4 = 0.041666666666624164;
    private const double Exp5 = 0.008333333333330065;
    private const double Exp6 = 0.0013888888917196719;
    private const double Exp7 = 0.00019841269863040545;
    private const double Exp8 = 2.4801521322368692e-05;
    private const double Exp9 = 2.7557268480310024e-06;
    private const double Exp10 = 2.7620075879983367e-07;
    private const double Exp11 = 2.5100375832561234e-08;

    /// <summary>For positive normal numbers only: the result for anything else is finite and meaningless.</summary>
    [MethodImpl(Inline)]
    public static T Log<T>(T value)
        where T : unmanaged, ILanes<T>
    {
        // value = 2^k m with m in [√½, √2), and ln m = 2 atanh s for s = (m − 1)/(m + 1).
        T one = T.Of(1);
        T biased = T.ExponentBits(T.AddBits(value, T.Of(MantissaShift)));
        T mantissa = T.SubtractBits(T.AddBits(value, one), T.AsExponent(biased));
        T exponent = T.AddBits(biased, T.Of(TwoTo52)) - T.Of(TwoTo52 + 1023);
        T s = (mantissa - one) / (mantissa + one);
        T z = s * s;
        T z2 = z * z;
        T low = T.AddProduct(T.AddProduct(T.Of(Atanh1), T.Of(Atanh2), z), T.AddProduct(T.Of(Atanh3), T.Of(Atanh4), z), z2);
        T high = T.AddProduct(T.AddProduct(T.Of(Atanh5), T.Of(Atanh6), z), T.Of(Atanh7), z2);
        return T.AddProduct(T.AddProduct(s + s, exponent, T.Of(Ln2High + Ln2Low)), s * z, T.AddProduct(low, high, z2 * z2));
    }

    /// <summary>Arguments are held to ±708, so the result is always a positive normal number; NaN counts as 708.</summary>
    [MethodImpl(Inline)]
    public static T Exp<T>(T value)
        where T : unmanaged, ILanes<T>
    {
        // value = k ln 2 + r. Adding 1.5 × 2^52 rounds k and leaves it in the low bits.
        value = T.Max(T.Min(value, T.Of(708)), T.Of(-708));
        T shifted = T.AddProduct(T.Of(1.5 * TwoTo52), value, T.Of(1.4426950408889634));
        T k = shifted - T.Of(1.5 * TwoTo52);
        T r = T.AddProduct(T.AddProduct(value, k, T.Of(-Ln2High)), k, T.Of(-Ln2Low));
        T r2 = r * r;
        T r4 = r2 * r2;
        T low = T.AddProduct(T.AddProduct(T.Of(Exp2), T.Of(Exp3), r), T.AddProduct(T.Of(Exp4), T.Of(Exp5), r), r2);
        T middle = T.AddProduct(T.AddProduct(T.Of(Exp6), T.Of(Exp7), r), T.AddProduct(T.Of(Exp8), T.Of(Exp9), r), r2);
        T tail = T.AddProduct(low, T.AddProduct(middle, T.AddProduct(T.Of(Exp10), T.Of(Exp11), r), r4), r4);
        return T.AddBits(T.AddProduct(r, tail, r2) + T.Of(1), T.AsExponent(shifted));
    }

    [MethodImpl(Inline)]
    public static T Abs<T>(T value)
        where T : unmanaged, ILanes<T> => T.Max(value, default(T) - value);

    /// <summary>The same as <see cref="Log"/>, as a call: it keeps the code that holds it quick to compile.</summary>
    [MethodImpl(Hot)]
    public static T LogCall<T>(T value)
        where T : unmanaged, ILanes<T> => Log(value);

    /// <summary>The same as <see cref="Exp"/>, as a call.</summary>
    [MethodImpl(Hot)]
    public static T ExpCall<T>(T value)
        where T : unmanaged, ILanes<T> => Exp(value);
}

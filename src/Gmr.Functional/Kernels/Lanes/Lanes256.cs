using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Four lanes: AVX2.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes256(Vector256<double> bits) : ILanes<Lanes256>
{
    private readonly Vector256<double> bits = bits;

    public static int Count => 4;

    [MethodImpl(Inline)]
    public static Lanes256 Of(double value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.bits + right.bits);

    [MethodImpl(Inline)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.bits - right.bits);

    [MethodImpl(Inline)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.bits * right.bits);

    [MethodImpl(Inline)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left.bits / right.bits);

    [MethodImpl(Inline)]
    public static Lanes256 AddProduct(Lanes256 sum, Lanes256 left, Lanes256 right) =>
        new(Vector256.MultiplyAddEstimate(left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes256 SubtractProduct(Lanes256 sum, Lanes256 left, Lanes256 right) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(left.bits, right.bits, sum.bits) : Vector256.MultiplyAddEstimate(-left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value.bits));

    [MethodImpl(Inline)]
    public static Lanes256 Min(Lanes256 left, Lanes256 right) =>
        Avx.IsSupported ? new(Avx.Min(left.bits, right.bits)) : IfLess(left, right, left, right);

    [MethodImpl(Inline)]
    public static Lanes256 Max(Lanes256 left, Lanes256 right) =>
        Avx.IsSupported ? new(Avx.Max(left.bits, right.bits)) : IfLess(right, left, left, right);

    [MethodImpl(Inline)]
    public static Lanes256 IfLess(Lanes256 left, Lanes256 right, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static Lanes256 IfEqual(Lanes256 left, Lanes256 right, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static uint AtMost(Lanes256 left, Lanes256 right) =>
        Vector256.LessThanOrEqual(left.bits, right.bits).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Lanes256 Least(Lanes256 value)
    {
        value = Min(value, new(Vector256.Shuffle(value.bits, Vector256.Create(2L, 3, 0, 1))));
        value = Min(value, new(Vector256.Shuffle(value.bits, Vector256.Create(1L, 0, 3, 2))));
        return value;
    }

    [MethodImpl(Inline)]
    public static double First(Lanes256 value) => value.bits.ToScalar();

    [MethodImpl(Inline)]
    public static double Sum(Lanes256 value) => Vector256.Sum(value.bits);

    [MethodImpl(Inline)]
    public static Lanes256 AddBits(Lanes256 left, Lanes256 right) => new((left.bits.AsInt64() + right.bits.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 SubtractBits(Lanes256 left, Lanes256 right) => new((left.bits.AsInt64() - right.bits.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 ExponentBits(Lanes256 value) => new((value.bits.AsInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 AsExponent(Lanes256 value) => new((value.bits.AsInt64() << 52).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes256 WithLowBits(Lanes256 value, Lanes256 low) =>
        new((value.bits & Vector256.Create(LowBits.Cleared).AsDouble()) | low.bits);
}

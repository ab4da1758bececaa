using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Two lanes: SSE, or Arm's Advanced SIMD.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes128(Vector128<double> bits) : ILanes<Lanes128>
{
    private readonly Vector128<double> bits = bits;

    public static int Count => 2;

    [MethodImpl(Inline)]
    public static Lanes128 Of(double value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.bits + right.bits);

    [MethodImpl(Inline)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.bits - right.bits);

    [MethodImpl(Inline)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.bits * right.bits);

    [MethodImpl(Inline)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left.bits / right.bits);

    [MethodImpl(Inline)]
    public static Lanes128 AddProduct(Lanes128 sum, Lanes128 left, Lanes128 right) =>
        new(Vector128.MultiplyAddEstimate(left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes128 SubtractProduct(Lanes128 sum, Lanes128 left, Lanes128 right) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(left.bits, right.bits, sum.bits) : Vector128.MultiplyAddEstimate(-left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes128 Sqrt(Lanes128 value) => new(Vector128.Sqrt(value.bits));

    [MethodImpl(Inline)]
    public static Lanes128 Min(Lanes128 left, Lanes128 right) =>
        Sse2.IsSupported ? new(Sse2.Min(left.bits, right.bits)) : IfLess(left, right, left, right);

    [MethodImpl(Inline)]
    public static Lanes128 Max(Lanes128 left, Lanes128 right) =>
        Sse2.IsSupported ? new(Sse2.Max(left.bits, right.bits)) : IfLess(right, left, left, right);

    [MethodImpl(Inline)]
    public static Lanes128 IfLess(Lanes128 left, Lanes128 right, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static Lanes128 IfEqual(Lanes128 left, Lanes128 right, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.Equals(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static uint AtMost(Lanes128 left, Lanes128 right) =>
        Vector128.LessThanOrEqual(left.bits, right.bits).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Lanes128 Least(Lanes128 value)
    {
        value = Min(value, new(Vector128.Shuffle(value.bits, Vector128.Create(1L, 0))));
        return value;
    }

    [MethodImpl(Inline)]
    public static double First(Lanes128 value) => value.bits.ToScalar();

    [MethodImpl(Inline)]
    public static double Sum(Lanes128 value) => Vector128.Sum(value.bits);

    [MethodImpl(Inline)]
    public static Lanes128 AddBits(Lanes128 left, Lanes128 right) => new((left.bits.AsInt64() + right.bits.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 SubtractBits(Lanes128 left, Lanes128 right) => new((left.bits.AsInt64() - right.bits.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 ExponentBits(Lanes128 value) => new((value.bits.AsInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 AsExponent(Lanes128 value) => new((value.bits.AsInt64() << 52).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes128 WithLowBits(Lanes128 value, Lanes128 low) =>
        new((value.bits & Vector128.Create(LowBits.Cleared).AsDouble()) | low.bits);
}

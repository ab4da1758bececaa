using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Eight lanes: AVX-512.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Lanes512(Vector512<double> bits) : ILanes<Lanes512>
{
    private readonly Vector512<double> bits = bits;

    public static int Count => 8;

    [MethodImpl(Inline)]
    public static Lanes512 Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.bits + right.bits);

    [MethodImpl(Inline)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.bits - right.bits);

    [MethodImpl(Inline)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.bits * right.bits);

    [MethodImpl(Inline)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left.bits / right.bits);

    [MethodImpl(Inline)]
    public static Lanes512 AddProduct(Lanes512 sum, Lanes512 left, Lanes512 right) =>
        new(Vector512.MultiplyAddEstimate(left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes512 SubtractProduct(Lanes512 sum, Lanes512 left, Lanes512 right) =>
        new(Avx512F.IsSupported ? Avx512F.FusedMultiplyAddNegated(left.bits, right.bits, sum.bits) : Vector512.MultiplyAddEstimate(-left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value.bits));

    [MethodImpl(Inline)]
    public static Lanes512 Min(Lanes512 left, Lanes512 right) =>
        Avx512F.IsSupported ? new(Avx512F.Min(left.bits, right.bits)) : IfLess(left, right, left, right);

    [MethodImpl(Inline)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) =>
        Avx512F.IsSupported ? new(Avx512F.Max(left.bits, right.bits)) : IfLess(right, left, left, right);

    [MethodImpl(Inline)]
    public static Lanes512 IfLess(Lanes512 left, Lanes512 right, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static Lanes512 IfEqual(Lanes512 left, Lanes512 right, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static uint AtMost(Lanes512 left, Lanes512 right) =>
        (uint)Vector512.LessThanOrEqual(left.bits, right.bits).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static Lanes512 Least(Lanes512 value)
    {
        value = Min(value, new(Vector512.Shuffle(value.bits, Vector512.Create(4L, 5, 6, 7, 0, 1, 2, 3))));
        value = Min(value, new(Vector512.Shuffle(value.bits, Vector512.Create(2L, 3, 0, 1, 6, 7, 4, 5))));
        value = Min(value, new(Vector512.Shuffle(value.bits, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6))));
        return value;
    }

    [MethodImpl(Inline)]
    public static double First(Lanes512 value) => value.bits.ToScalar();

    [MethodImpl(Inline)]
    public static double Sum(Lanes512 value) => Vector512.Sum(value.bits);

    [MethodImpl(Inline)]
    public static Lanes512 AddBits(Lanes512 left, Lanes512 right) => new((left.bits.AsInt64() + right.bits.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 SubtractBits(Lanes512 left, Lanes512 right) => new((left.bits.AsInt64() - right.bits.AsInt64()).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 ExponentBits(Lanes512 value) => new((value.bits.AsInt64() >>> 52).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 AsExponent(Lanes512 value) => new((value.bits.AsInt64() << 52).AsDouble());

    [MethodImpl(Inline)]
    public static Lanes512 WithLowBits(Lanes512 value, Lanes512 low) =>
        new((value.bits & Vector512.Create(LowBits.Cleared).AsDouble()) | low.bits);
}

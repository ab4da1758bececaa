using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

// The vector types share no public interface, so the build copies this file for the other widths, with the number replaced.
// What differs between them is in Widths.cs.
[method: MethodImpl(Inline)]
internal readonly partial struct Lanes256(Vector256<double> bits) : ILanes<Lanes256>
{
    private readonly Vector256<double> bits = bits;

    public static int Count => Vector256<double>.Count;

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
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value.bits));

    [MethodImpl(Inline)]
    public static Lanes256 IfLess(Lanes256 left, Lanes256 right, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static Lanes256 IfEqual(Lanes256 left, Lanes256 right, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(left.bits, right.bits), then.bits, otherwise.bits));

    [MethodImpl(Inline)]
    public static uint AtMost(Lanes256 left, Lanes256 right) =>
        (uint)Vector256.LessThanOrEqual(left.bits, right.bits).ExtractMostSignificantBits();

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

using static System.BitConverter;

namespace Gmr.Functional.Kernels;

/// <summary>One lane: the scalar fall-back, and the form in which a criterion prices a single pair.</summary>
internal readonly struct Lanes64(double bits) : ILanes<Lanes64>
{
    private readonly double bits = bits;

    public static int Count => 1;

    public static Lanes64 Of(double value) => new(value);

    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => new(left.bits + right.bits);

    public static Lanes64 operator -(Lanes64 left, Lanes64 right) => new(left.bits - right.bits);

    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => new(left.bits * right.bits);

    public static Lanes64 operator /(Lanes64 left, Lanes64 right) => new(left.bits / right.bits);

    public static Lanes64 AddProduct(Lanes64 sum, Lanes64 left, Lanes64 right) => new(double.MultiplyAddEstimate(left.bits, right.bits, sum.bits));

    public static Lanes64 SubtractProduct(Lanes64 sum, Lanes64 left, Lanes64 right) =>
        new(double.MultiplyAddEstimate(-left.bits, right.bits, sum.bits));

    public static Lanes64 Sqrt(Lanes64 value) => new(Math.Sqrt(value.bits));

    public static Lanes64 Min(Lanes64 left, Lanes64 right) => left.bits < right.bits ? left : right;

    public static Lanes64 Max(Lanes64 left, Lanes64 right) => left.bits > right.bits ? left : right;

    public static Lanes64 IfLess(Lanes64 left, Lanes64 right, Lanes64 then, Lanes64 otherwise) => left.bits < right.bits ? then : otherwise;

    public static Lanes64 IfEqual(Lanes64 left, Lanes64 right, Lanes64 then, Lanes64 otherwise) => left.bits == right.bits ? then : otherwise;

    public static uint AtMost(Lanes64 left, Lanes64 right) => left.bits <= right.bits ? 1u : 0u;

    public static Lanes64 Least(Lanes64 value) => value;

    public static double First(Lanes64 value) => value.bits;

    public static double Sum(Lanes64 value) => value.bits;

    public static Lanes64 AddBits(Lanes64 left, Lanes64 right) =>
        new(Int64BitsToDouble(DoubleToInt64Bits(left.bits) + DoubleToInt64Bits(right.bits)));

    public static Lanes64 SubtractBits(Lanes64 left, Lanes64 right) =>
        new(Int64BitsToDouble(DoubleToInt64Bits(left.bits) - DoubleToInt64Bits(right.bits)));

    public static Lanes64 ExponentBits(Lanes64 value) => new(Int64BitsToDouble(DoubleToInt64Bits(value.bits) >>> 52));

    public static Lanes64 AsExponent(Lanes64 value) => new(Int64BitsToDouble(DoubleToInt64Bits(value.bits) << 52));

    public static Lanes64 WithLowBits(Lanes64 value, Lanes64 low) =>
        new(Int64BitsToDouble((DoubleToInt64Bits(value.bits) & LowBits.Cleared) | DoubleToInt64Bits(low.bits)));
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Two lanes: SSE, or Arm's Advanced SIMD.</summary>
internal readonly partial struct Lanes128
{
    [MethodImpl(Inline)]
    public static Lanes128 SubtractProduct(Lanes128 sum, Lanes128 left, Lanes128 right) => Fma.IsSupported
        ? new(Fma.MultiplyAddNegated(left.bits, right.bits, sum.bits))
        : new(Vector128.MultiplyAddEstimate(-left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes128 Min(Lanes128 left, Lanes128 right) =>
        Sse2.IsSupported ? new(Sse2.Min(left.bits, right.bits)) : IfLess(left, right, left, right);

    [MethodImpl(Inline)]
    public static Lanes128 Max(Lanes128 left, Lanes128 right) =>
        Sse2.IsSupported ? new(Sse2.Max(left.bits, right.bits)) : IfLess(right, left, left, right);

    [MethodImpl(Inline)]
    public static Lanes128 Least(Lanes128 value) => Min(value, new(Vector128.Shuffle(value.bits, Vector128.Create(1L, 0))));
}

/// <summary>Four lanes: AVX2.</summary>
internal readonly partial struct Lanes256
{
    [MethodImpl(Inline)]
    public static Lanes256 SubtractProduct(Lanes256 sum, Lanes256 left, Lanes256 right) => Fma.IsSupported
        ? new(Fma.MultiplyAddNegated(left.bits, right.bits, sum.bits))
        : new(Vector256.MultiplyAddEstimate(-left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes256 Min(Lanes256 left, Lanes256 right) =>
        Avx.IsSupported ? new(Avx.Min(left.bits, right.bits)) : IfLess(left, right, left, right);

    [MethodImpl(Inline)]
    public static Lanes256 Max(Lanes256 left, Lanes256 right) =>
        Avx.IsSupported ? new(Avx.Max(left.bits, right.bits)) : IfLess(right, left, left, right);

    [MethodImpl(Inline)]
    public static Lanes256 Least(Lanes256 value)
    {
        value = Min(value, new(Vector256.Shuffle(value.bits, Vector256.Create(2L, 3, 0, 1))));
        return Min(value, new(Vector256.Shuffle(value.bits, Vector256.Create(1L, 0, 3, 2))));
    }
}

/// <summary>Eight lanes: AVX-512.</summary>
internal readonly partial struct Lanes512
{
    [MethodImpl(Inline)]
    public static Lanes512 SubtractProduct(Lanes512 sum, Lanes512 left, Lanes512 right) => Avx512F.IsSupported
        ? new(Avx512F.FusedMultiplyAddNegated(left.bits, right.bits, sum.bits))
        : new(Vector512.MultiplyAddEstimate(-left.bits, right.bits, sum.bits));

    [MethodImpl(Inline)]
    public static Lanes512 Min(Lanes512 left, Lanes512 right) =>
        Avx512F.IsSupported ? new(Avx512F.Min(left.bits, right.bits)) : IfLess(left, right, left, right);

    [MethodImpl(Inline)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) =>
        Avx512F.IsSupported ? new(Avx512F.Max(left.bits, right.bits)) : IfLess(right, left, left, right);

    [MethodImpl(Inline)]
    public static Lanes512 Least(Lanes512 value)
    {
        value = Min(value, new(Vector512.Shuffle(value.bits, Vector512.Create(4L, 5, 6, 7, 0, 1, 2, 3))));
        value = Min(value, new(Vector512.Shuffle(value.bits, Vector512.Create(2L, 3, 0, 1, 6, 7, 4, 5))));
        return Min(value, new(Vector512.Shuffle(value.bits, Vector512.Create(1L, 0, 3, 2, 5, 4, 7, 6))));
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>A CDF at one value, with its first two derivatives.</summary>
internal readonly record struct Tail(double Mass, double Density, double Slope);

/// <summary>Normal laws on a line, a row for each of their numbers. Weightless laws pad the rows to the widest lanes.</summary>
internal readonly struct LineTerms(int count)
{
    private readonly int length = (count + 7) & -8;
    private readonly double[] rows = new double[4 * ((count + 7) & -8)];

    public int Count { get; } = count;

    public Span<double> Weights => rows.AsSpan(0, length);

    public Span<double> Means => rows.AsSpan(length, length);

    public Span<double> Deviations => rows.AsSpan(2 * length, length);

    /// <summary>1 / deviation, or 0 for a point mass.</summary>
    public Span<double> Scales => rows.AsSpan(3 * length, length);
}

/// <summary>Sums normal CDFs, with lanes running across the terms. A lower tail keeps its digits however small it is.</summary>
internal abstract class TailKernel
{
    /// <summary>Beyond this many deviations a normal tail underflows.</summary>
    public const double Reach = 39;

    public static TailKernel Widest { get; } =
        Vector512.IsHardwareAccelerated ? new TailKernel<Lanes512>()
        : Vector256.IsHardwareAccelerated ? new TailKernel<Lanes256>()
        : Vector128.IsHardwareAccelerated ? new TailKernel<Lanes128>()
        : new TailKernel<Lanes64>();

    /// <summary>The law of side × x at a value, where the side is 1 or −1.</summary>
    public abstract Tail At(in LineTerms terms, double value, double side);
}

/// <inheritdoc/>
internal sealed unsafe class TailKernel<T> : TailKernel
    where T : unmanaged, ILanes<T>
{
    private const double InverseRootTwoPi = 0.3989422804014327;

    [MethodImpl(Hot)]
    public override Tail At(in LineTerms terms, double value, double side)
    {
        T zero = default, mass = default, density = default, slope = default;
        fixed (double* weights = terms.Weights, means = terms.Means, deviations = terms.Deviations, scales = terms.Scales)
        {
            for (nint at = 0; at < terms.Count; at += T.Count)
            {
                T weight = *(T*)(weights + at), scale = *(T*)(scales + at);
                T distance = T.SubtractProduct(T.Of(value), T.Of(side), *(T*)(means + at));
                T score = T.Max(T.Min(distance * scale, T.Of(Reach)), T.Of(-Reach));

                // The exponential stops short of the subnormal numbers, which its square reaches.
                T root = LaneMath.Exp(T.Of(-0.25) * score * score);
                root = T.IfLess(LaneMath.Abs(distance), T.Of(Reach) * *(T*)(deviations + at), root, zero);
                T bell = weight * root * root;
                T beyond = bell * TailOverBell(LaneMath.Abs(score));
                mass += T.IfLess(distance, zero, beyond, weight - beyond);
                density = T.AddProduct(density, bell, scale);
                slope = T.SubtractProduct(slope, bell * scale, score * scale);
            }
        }

        return new(T.Sum(mass), InverseRootTwoPi * T.Sum(density), InverseRootTwoPi * T.Sum(slope));
    }

    /// <summary>Φ(−z) exp(z²/2) for z from 0 to the reach: a rational least-squares fit, with a relative error below 2e-16.</summary>
    [MethodImpl(Inline)]
    private static T TailOverBell(T z)
    {
        T z2 = z * z;
        T z4 = z2 * z2;
        T top = T.AddProduct(T.Of(3.6819723479652605e-05), T.Of(1.3658849016017492e-06), z);
        top = T.AddProduct(Cubic(0.09721939962962527, 0.023473965769901045, 0.00405734706364295, 0.00048572193520123356, z, z2), top, z4);
        top = T.AddProduct(Cubic(0.5, 0.7738770188185576, 0.5925833543465425, 0.28827566921597936, z, z2), top, z4);
        T bottom = T.AddProduct(T.Of(0.001220948102308523), T.Of(9.229335993592929e-05), z);
        bottom = T.AddProduct(bottom, T.Of(3.4237657142574973e-06), z2);
        bottom = T.AddProduct(Cubic(0.7790398916300403, 0.2536785579029595, 0.06005118356659822, 0.010262554217898777, z, z2), bottom, z4);
        bottom = T.AddProduct(Cubic(1, 2.345638598439975, 2.5567155316118413, 1.709657408514483, z, z2), bottom, z4);
        return top / bottom;
    }

    [MethodImpl(Inline)]
    private static T Cubic(double constant, double linear, double square, double cube, T z, T z2) =>
        T.AddProduct(T.AddProduct(T.Of(constant), T.Of(linear), z), T.AddProduct(T.Of(square), T.Of(cube), z), z2);
}

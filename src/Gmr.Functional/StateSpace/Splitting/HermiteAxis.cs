using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A function's orthonormal Hermite coefficients along one axis, from its rises at the outer nodes of Gauss's rule of five points.
/// </summary>
internal readonly struct HermiteAxis
{
    public const double Near = 1.3556261799742658658, Far = 2.8569700138728056542;

    private const double NearWeight = 0.22207592200561264440, FarWeight = 0.011257411327720688933;
    private const double Near2 = Near * Near, Far2 = Far * Far;
    private const double RootTwo = 1.4142135623730950488, RootSix = 2.4494897427831780982;

    /// <summary>The sum of the two near rises.</summary>
    public readonly double NearEven;

    /// <summary>The mean, less the value at the centre.</summary>
    public readonly double Lift;

    public readonly double Slope, Second, Third, Fourth;

    [MethodImpl(Jit.Inline)]
    public HermiteAxis(double nearAhead, double nearBehind, double farAhead, double farBehind)
    {
        NearEven = nearAhead + nearBehind;
        double nearOdd = nearAhead - nearBehind;
        double farEven = farAhead + farBehind;
        double farOdd = farAhead - farBehind;
        Lift = (NearWeight * NearEven) + (FarWeight * farEven);
        Slope = (NearWeight * Near * nearOdd) + (FarWeight * Far * farOdd);
        Second = (NearWeight * (Near2 - 1) / RootTwo * NearEven) + (FarWeight * (Far2 - 1) / RootTwo * farEven);
        Third = (NearWeight * Near * (Near2 - 3) / RootSix * nearOdd) + (FarWeight * Far * (Far2 - 3) / RootSix * farOdd);
        Fourth = (NearWeight * ((Near2 * (Near2 - 6)) + 3) / (2 * RootSix) * NearEven)
            + (FarWeight * ((Far2 * (Far2 - 6)) + 3) / (2 * RootSix) * farEven);
    }
}

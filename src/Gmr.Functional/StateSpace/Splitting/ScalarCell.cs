using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// <see cref="CellUpdate{TShape}"/> for one coordinate seen through noise, held in registers. A law holds it to the general one.
/// </summary>
/// <param name="Slope">A.</param>
/// <param name="Noise">R + Ω, which must be above zero.</param>
/// <param name="Innovation">The reading, less the fit's value and the noise's mean.</param>
internal readonly record struct ScalarCell(double Slope, double Noise, double Innovation)
{
    /// <summary>S.</summary>
    public double Variance => Noise + (Slope * Slope);

    public double Square => Innovation * (Innovation / Variance);

    public double LogDensity
    {
        [MethodImpl(Jit.Inline)]
        get => -0.5 * (Square + Math.Log(Variance) + Moments.LogTwoPi);
    }

    /// <summary>The posterior mean of u.</summary>
    public double Mean => Slope * (Innovation / Variance);

    /// <summary>The posterior variance of u.</summary>
    public double Shrink => Noise / Variance;
}

using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A component as a vector under the product ∫ab: a length, kept as a logarithm, and cosines, which lie in [0, 1].
/// No determinant is formed, so none can underflow.
/// </summary>
/// <param name="record">The component.</param>
/// <param name="roots">The square roots of the Cholesky factor's diagonal.</param>
internal sealed class Bump(double[] record, double[] roots)
{
    /// <summary>The most multiplications that a call may spend on cosines: some minutes.</summary>
    private const double MostWork = 4e11;

    private readonly double[] record = record;
    private readonly double[] roots = roots;

    public double LogLength { get; } = Math.Log(record[0]) - roots.Sum(Math.Log) - (roots.Length * Math.Log(4 * Math.PI) / 4);

    /// <summary>The most cosines that a call may take.</summary>
    public static double MostCosines(int dimension) => MostWork / (40 + (dimension * dimension * (3 + (dimension / 6.0))));

    /// <summary>Null if the covariance is not positive definite. The weight must be positive.</summary>
    public static Bump? Of(ReadOnlySpan<double> record, int dimension)
    {
        double[] root = record[(1 + dimension)..].ToArray();
        return Moments.AreFinite(record) && Triangles.TryFactor(root, dimension)
            ? new(record.ToArray(), [.. Enumerable.Range(0, dimension).Select(axis => Math.Sqrt(root[Packed.At(axis, axis)]))])
            : null;
    }

    public Bump? Merge(Bump other)
    {
        double[] merged = [.. record];
        Moments.Merge(merged, other.record, roots.Length);
        return Of(merged, roots.Length);
    }

    /// <summary>(det Σ₁ det Σ₂)^¼ / √det M × exp(−¼ δ'M⁻¹δ), with M the mean of the covariances.</summary>
    /// <param name="other">Of the same dimension.</param>
    /// <param name="scratch">Room for one record.</param>
    [MethodImpl(Jit.Hot)]
    public double Cosine(Bump other, Span<double> scratch)
    {
        int size = roots.Length;
        Span<double> whitened = scratch[..size], root = scratch[(1 + size)..];
        for (int at = 0; at < root.Length; at++)
        {
            root[at] = (0.5 * record[1 + size + at]) + (0.5 * other.record[1 + size + at]);
        }

        if (!Triangles.TryFactor(root, size))
        {
            return double.NaN;
        }

        double product = 1;
        for (int axis = 0; axis < size; axis++)
        {
            whitened[axis] = record[1 + axis] - other.record[1 + axis];
            product *= roots[axis] * other.roots[axis] / root[Packed.At(axis, axis)];
        }

        // A distance that overflowed is far, too.
        double square = Triangles.Whiten(root, whitened);
        return square < 2800 ? product * Math.Exp(-0.25 * square) : 0;
    }
}

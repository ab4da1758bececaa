using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The lie of a mixture's log-density at one point.</summary>
/// <param name="Point">Where.</param>
/// <param name="LogDensity">Up to a constant.</param>
/// <param name="Gradient">Of the log-density.</param>
/// <param name="Precision">The components' precisions, weighted by their shares here: the local unit of length.</param>
/// <param name="Curvature">Minus the Hessian of the log-density.</param>
internal sealed record Slope(
    ImmutableVector Point, double LogDensity, ImmutableVector Gradient, ImmutableMatrix Precision, ImmutableMatrix Curvature)
{
    /// <summary>A peak may be flat to second order, as where two peaks have just become one.</summary>
    private const double Flat = 1e-7;

    public bool IsPeak => Solve(Curvature + (Flat * Precision)) is not null;

    public double SquaredDistance(ImmutableVector other) => (other - Point).Dot(Precision * (other - Point));

    public bool IsNotBelow(Slope other) => LogDensity >= other.LogDensity - (1e-14 * (1 + Math.Abs(other.LogDensity)));

    /// <summary>Null where the log-density is not concave.</summary>
    public ImmutableVector? NewtonStep() => Solve(Curvature);

    public ImmutableVector SafeStep() => Solve(Precision) ?? (0 * Gradient);

    /// <summary>matrix⁻¹ × gradient, or null if the matrix is not positive definite.</summary>
    private ImmutableVector? Solve(ImmutableMatrix matrix)
    {
        int size = Point.Count;
        double[] triangle = [.. Enumerable.Range(0, size).SelectMany(row => matrix.Row(row).Take(row + 1))];
        if (!Triangles.TryFactor(triangle, size, Triangles.RankTolerance))
        {
            return null;
        }

        double[] step = Gradient.ToArray();
        Triangles.Whiten(triangle, step);
        Triangles.SolveTransposed(triangle, step);
        return new(step);
    }
}

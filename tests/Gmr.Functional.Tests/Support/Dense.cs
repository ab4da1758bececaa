using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Tests;

/// <summary>Textbook formulas in MathNet's matrices, and plain quadrature.</summary>
internal static class Dense
{
    public static Matrix<double> Root(Matrix<double> matrix)
    {
        var eigen = ((matrix + matrix.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        return eigen.EigenVectors * eigen.D.Map(value => Math.Sqrt(Math.Max(value, 0))) * eigen.EigenVectors.Transpose();
    }

    public static double SquaredWasserstein(Component first, Component second)
    {
        var (a, b) = (first.Covariance.ToMathNet(), second.Covariance.ToMathNet());
        var apart = first.Mean.ToMathNet() - second.Mean.ToMathNet();
        return (apart * apart) + (a + b - (2 * Root(Root(a) * b * Root(a)))).Trace();
    }

    public static double Kl(Component from, Component to)
    {
        var (a, b) = (from.Covariance.ToMathNet(), to.Covariance.ToMathNet());
        var apart = from.Mean.ToMathNet() - to.Mean.ToMathNet();
        return (b.Solve(a).Trace() + (apart * b.Solve(apart)) - apart.Count + Math.Log(b.Determinant() / a.Determinant())) / 2;
    }

    /// <summary>The trapezoid rule over [−22, 22] in one or two dimensions, which is exact to rounding for generated mixtures.</summary>
    public static double Integral(int dimension, Func<ImmutableVector, double> integrand)
    {
        double spacing = dimension == 1 ? 0.02 : 0.2;
        var axis = Enumerable.Range(0, (int)(44 / spacing)).Select(index => (index * spacing) - 22).ToArray();
        var points = dimension == 1
            ? axis.Select(x => ImmutableVector.Create(x))
            : axis.SelectMany(x => axis.Select(y => ImmutableVector.Create(x, y)));
        return Math.Pow(spacing, dimension) * points.Sum(integrand);
    }
}

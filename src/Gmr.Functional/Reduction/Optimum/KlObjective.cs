using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// KL(g ‖ f) on fixed points, as a function of how f differs from a start. A component (w, μ, LL') becomes
/// (weᵗ, μ + La, LTT'L'), with T lower triangular and its diagonal in logarithms. So the parameters have no units,
/// zero is the start, and after division by √w the curvature is about 1 along each. The weights need no constraint:
/// the divergence is least where their total is g's.
/// </summary>
internal sealed class KlObjective
{
    /// <summary>Lighter components are scaled as if they had this share, which keeps their steps modest.</summary>
    private const double LightShare = 1e-9;

    private readonly Nodes nodes;
    private readonly double[] logG, scales;
    private readonly int dimension;

    // Records with Cholesky factors for covariances: the start's, and the change (eᵗ, a, T) at the latest point.
    private readonly Packed start, change;

    /// <summary>The start must have densities, and g a total weight of 1.</summary>
    public KlObjective(Nodes nodes, double[] logG, Packed components)
    {
        (this.nodes, this.logG, dimension) = (nodes, logG, components.Dimension);
        (start, change, scales) = (components.Copy(), new(components.Count, dimension), new double[components.Count]);
        double total = components.TotalWeight();
        for (int index = 0; index < start.Count; index++)
        {
            Moments.IsPositiveDefinite(start.Covariance(index), dimension);
            start.Weight(index) /= total;
            scales[index] = 1 / Math.Sqrt(start.Weight(index) + LightShare);
        }
    }

    public int Size => start.All.Length;

    [MethodImpl(Jit.Hot)]
    public double Evaluate(double[] point, double[] gradient)
    {
        Packed slopes = new(start.Count, dimension, gradient);
        double value = NodeKernel.Widest.KlWithMoments(nodes, logG, Factors.OfRoots(Roots(point)), slopes);
        Span<double> column = stackalloc double[dimension];
        for (int index = 0; index < start.Count; index++)
        {
            // With sums s, m and S of 1, z and zz', the slopes are s, T'⁻¹m and the lower triangle of T'⁻¹(S − sI).
            Span<double> stretch = change.Covariance(index), second = slopes.Covariance(index);
            SolveTransposed(stretch, slopes.Mean(index), 0);
            for (int axis = 0; axis < dimension; axis++)
            {
                for (int row = axis; row < dimension; row++)
                {
                    column[row] = second[Packed.At(row, axis)] - (row == axis ? slopes.Weight(index) : 0);
                }

                SolveTransposed(stretch, column, axis);
                column[axis] *= stretch[Packed.At(axis, axis)];
                for (int row = axis; row < dimension; row++)
                {
                    second[Packed.At(row, axis)] = column[row];
                }
            }

            foreach (ref double slope in slopes[index])
            {
                slope *= scales[index];
            }
        }

        return Moments.AreFinite(gradient) ? value : double.PositiveInfinity;
    }

    /// <summary>The mixture at a point, scaled to a total weight.</summary>
    public Packed Components(double[] point, double totalWeight)
    {
        Packed roots = Roots(point), components = roots.Copy();
        double total = roots.TotalWeight();
        for (int index = 0; index < roots.Count; index++)
        {
            components.Weight(index) = roots.Weight(index) / total * totalWeight;
            Span<double> root = roots.Covariance(index);
            for (int row = 0; row < dimension; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    components.Covariance(index)[Packed.At(row, column)] =
                        Moments.Dot(root.Slice(Packed.Triangle(column), column + 1), root[Packed.Triangle(row)..]);
                }
            }
        }

        return CommonRange.Weighted(components);
    }

    /// <summary>Back-substitution, which gives the entries from <paramref name="first"/> on without those before.</summary>
    [MethodImpl(Jit.Hot)]
    private static void SolveTransposed(ReadOnlySpan<double> lower, Span<double> vector, int first)
    {
        for (int row = vector.Length - 1; row >= first; row--)
        {
            for (int later = row + 1; later < vector.Length; later++)
            {
                vector[row] -= lower[Packed.At(later, row)] * vector[later];
            }

            vector[row] /= lower[Packed.At(row, row)];
        }
    }

    [MethodImpl(Jit.Hot)]
    private Packed Roots(double[] point)
    {
        Packed roots = new(start.Count, dimension);
        for (int index = 0; index < start.Count; index++)
        {
            for (int at = index * start.Stride; at < (index + 1) * start.Stride; at++)
            {
                change.Data[at] = scales[index] * point[at];
            }

            Span<double> root = start.Covariance(index), stretch = change.Covariance(index), moved = roots.Covariance(index);
            roots.Weight(index) = start.Weight(index) * Math.Exp(change.Weight(index));
            for (int row = 0; row < dimension; row++)
            {
                stretch[Packed.At(row, row)] = Math.Exp(stretch[Packed.At(row, row)]);
                roots.Mean(index)[row] = start.Mean(index)[row] + Moments.Dot(root.Slice(Packed.Triangle(row), row + 1), change.Mean(index));
                for (int inner = 0; inner <= row; inner++)
                {
                    for (int column = 0; column <= inner; column++)
                    {
                        moved[Packed.At(row, column)] += root[Packed.At(row, inner)] * stretch[Packed.At(inner, column)];
                    }
                }
            }
        }

        return roots;
    }
}

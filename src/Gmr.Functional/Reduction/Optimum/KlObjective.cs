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
    /// <summary>A divergence that is not worth lowering: densities then agree to ten digits.</summary>
    public const double Negligible = 1e-21;

    /// <summary>Lighter components are scaled as if they had this share, which keeps their steps modest.</summary>
    private const double LightShare = 1e-9;

    /// <summary>No step moves a parameter further.</summary>
    private const double Stride = 0.5;

    /// <summary>A descent has settled when this many steps gain less than <see cref="Settled"/> of the value.</summary>
    private const int Window = 20;
    private const double Settled = 1e-5;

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
            Triangles.TryFactor(start.Covariance(index), dimension);
            start.Weight(index) /= total;
            scales[index] = 1 / Math.Sqrt(start.Weight(index) + LightShare);
        }
    }

    public int Size => start.All.Length;

    /// <summary>The lowest point that a descent from the start finds, and the number of evaluations that it took.</summary>
    public (double[] Point, int Evaluations) Minimise(double mostEvaluations, CancellationToken cancellation)
    {
        int evaluations = 0;
        double[] gradient = new double[Size];
        double Height(double[] point)
        {
            cancellation.ThrowIfCancellationRequested();
            evaluations++;
            Array.Clear(gradient);
            double value = Evaluate(point, gradient);
            Vectors.Scale(gradient, -1);
            return double.IsNaN(value) ? double.NegativeInfinity : -value;
        }

        QuasiNewton climb = new(Height, (_, _) => gradient, [.. Enumerable.Repeat(1.0, Size)], Stride);
        climb.StandAt(new double[Size], Height(new double[Size]));
        double earlier = climb.Height;
        for (int step = 1; evaluations < mostEvaluations && -climb.Height > Negligible && climb.Step(); step++)
        {
            if (step % Window == 0 && climb.Height < earlier * (1 - Settled))
            {
                break;
            }

            earlier = step % Window == 0 ? climb.Height : earlier;
        }

        return (climb.Point, evaluations);
    }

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
            Triangles.SolveTransposed(stretch, slopes.Mean(index));
            for (int axis = 0; axis < dimension; axis++)
            {
                for (int row = axis; row < dimension; row++)
                {
                    column[row] = second[Packed.At(row, axis)] - (row == axis ? slopes.Weight(index) : 0);
                }

                Triangles.SolveTransposed(stretch, column);
                column[axis] *= stretch[Packed.At(axis, axis)];
                for (int row = axis; row < dimension; row++)
                {
                    second[Packed.At(row, axis)] = column[row];
                }
            }

            Vectors.Scale(slopes[index], scales[index]);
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
                    components.Covariance(index)[Packed.At(row, column)] = Triangles.Coloured(root, column, root[Packed.Triangle(row)..]);
                }
            }
        }

        return CommonRange.Weighted(components);
    }

    [MethodImpl(Jit.Hot)]
    private Packed Roots(double[] point)
    {
        Packed roots = new(start.Count, dimension);
        for (int index = 0; index < start.Count; index++)
        {
            point.AsSpan(index * start.Stride, start.Stride).CopyTo(change[index]);
            Vectors.Scale(change[index], scales[index]);
            Span<double> root = start.Covariance(index), stretch = change.Covariance(index), moved = roots.Covariance(index);
            roots.Weight(index) = start.Weight(index) * Math.Exp(change.Weight(index));
            for (int row = 0; row < dimension; row++)
            {
                stretch[Packed.At(row, row)] = Math.Exp(stretch[Packed.At(row, row)]);
                roots.Mean(index)[row] = start.Mean(index)[row] + Triangles.Coloured(root, row, change.Mean(index));
                for (int inner = 0; inner <= row; inner++)
                {
                    ReadOnlySpan<double> line = stretch[Packed.Triangle(inner)..];
                    Vectors.Add(moved.Slice(Packed.Triangle(row), inner + 1), root[Packed.At(row, inner)], line);
                }
            }
        }

        return roots;
    }
}

using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>A Gaussian as a pile of mass to be moved, prepared for the 2-Wasserstein distance. It may be singular.</summary>
internal sealed class Pile
{
    /// <summary>The squared cosine below which two rows count as orthogonal; their lengths are then right to rounding.</summary>
    private const double Orthogonal = 1e-18;

    private const int MostSweeps = 40;

    /// <summary>The mean, then the deviation of each coordinate.</summary>
    private readonly double[] outline;
    private readonly double[] covariance;
    private readonly double trace;
    private readonly int dimension;

    public Pile(Packed records, int index)
    {
        dimension = records.Dimension;
        covariance = records.Covariance(index).ToArray();
        double[] variances = [.. Enumerable.Range(0, dimension).Select(axis => covariance[Packed.At(axis, axis)])];
        outline = [.. records.Mean(index), .. variances.Select(Math.Sqrt)];
        trace = Enumerable.Sum(variances);
    }

    private CovarianceRoot Root => field ??= CovarianceRoot.Of(covariance, dimension);

    /// <summary>The cost of moving each coordinate on its own: a lower bound, and exact in one dimension.</summary>
    public double Floor(Pile other) => SquaredGap(outline, other.outline);

    /// <summary>W₂² = δ'δ + tr Σ₁ + tr Σ₂ − 2 tr (Σ₁^½ Σ₂ Σ₁^½)^½. The last trace is the sum of the singular values of C₁'C₂.</summary>
    public double SquaredDistance(Pile other)
    {
        double floor = Floor(other);
        if (dimension == 1 || covariance.AsSpan().SequenceEqual(other.covariance))
        {
            return floor;
        }

        int rows = Root.Rank;
        int columns = other.Root.Rank;
        double unit = Math.Max(trace, other.trace);
        Span<double> product = rows * columns <= 1024 ? stackalloc double[rows * columns] : new double[rows * columns];
        for (int entry = 0; entry < product.Length; entry++)
        {
            product[entry] = Moments.Dot(Root.Column(entry / columns), other.Root.Column(entry % columns)) / unit;
        }

        double shapes = trace + other.trace - (2 * unit * SumOfSingularValues(product, rows, columns));
        return Math.Max(floor, SquaredGap(outline.AsSpan(0, dimension), other.outline) + shapes);
    }

    [MethodImpl(Jit.Inline)]
    private static double SquaredGap(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int index = 0; index < left.Length; index++)
        {
            double gap = left[index] - right[index];
            sum += gap * gap;
        }

        return sum;
    }

    /// <summary>One-sided Jacobi: rotates pairs of rows until all are orthogonal, when their lengths are the singular values.</summary>
    [MethodImpl(Jit.Hot)]
    private static double SumOfSingularValues(Span<double> matrix, int rows, int columns)
    {
        bool moved = true;
        for (int sweep = 0; moved && sweep < MostSweeps; sweep++)
        {
            moved = false;
            for (int row = 1; row < rows; row++)
            {
                for (int earlier = 0; earlier < row; earlier++)
                {
                    moved |= Rotate(matrix.Slice(earlier * columns, columns), matrix.Slice(row * columns, columns));
                }
            }
        }

        double sum = 0;
        for (int row = 0; row < rows; row++)
        {
            Span<double> entries = matrix.Slice(row * columns, columns);
            sum += Math.Sqrt(Moments.Dot(entries, entries));
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static bool Rotate(Span<double> first, Span<double> second)
    {
        (double firstSquare, double secondSquare, double cross) = (0, 0, 0);
        for (int index = 0; index < first.Length; index++)
        {
            firstSquare += first[index] * first[index];
            secondSquare += second[index] * second[index];
            cross += first[index] * second[index];
        }

        // Entries are at most one, so a row of length 1e-17 is rounding.
        if (cross * cross <= Orthogonal * firstSquare * secondSquare || Math.Min(firstSquare, secondSquare) < 1e-34)
        {
            return false;
        }

        double ratio = (secondSquare - firstSquare) / (2 * cross);
        double tangent = Math.CopySign(1, ratio) / (Math.Abs(ratio) + Math.Sqrt(1 + (ratio * ratio)));
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        for (int index = 0; index < first.Length; index++)
        {
            double rotated = cosine * (first[index] - (tangent * second[index]));
            second[index] = cosine * ((tangent * first[index]) + second[index]);
            first[index] = rotated;
        }

        return true;
    }
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The first two derivatives of a mixture's log-density. Every component must have weight and a density.</summary>
internal sealed class Slopes
{
    /// <summary>A term this far below the greatest, in logarithm, adds nothing to a double.</summary>
    private const double Negligible = 45;

    private readonly Packed components;
    private readonly ImmutableMatrix[] precisions;
    private readonly double[] logPeaks;

    /// <summary>Scratch: each component's term of the density, as a logarithm.</summary>
    private readonly double[] logs;

    public Slopes(Packed components)
    {
        this.components = components;
        precisions = new ImmutableMatrix[components.Count];
        logPeaks = new double[components.Count];
        logs = new double[components.Count];
        for (int index = 0; index < components.Count; index++)
        {
            CovarianceRoot root = CovarianceRoot.Of(components.Covariance(index), components.Dimension);
            precisions[index] = root.Precision();
            logPeaks[index] = Math.Log(components.Weight(index)) - (0.5 * root.LogDeterminant);
        }
    }

    /// <summary>Whether each of two components has the other's mean within a squared distance.</summary>
    public bool AreWithin(int first, int second, double squaredDistance)
    {
        Span<double> pull = stackalloc double[components.Dimension];
        return Pull(first, components.Mean(second), pull) < squaredDistance
            && Pull(second, components.Mean(first), pull) < squaredDistance;
    }

    public Slope At(ImmutableVector point)
    {
        int size = components.Dimension;
        Span<double> pull = stackalloc double[size];
        for (int index = 0; index < logs.Length; index++)
        {
            logs[index] = logPeaks[index] - (0.5 * Pull(index, point.AsSpan(), pull));
        }

        double top = logs.Max();
        double total = 0;
        double[] gradient = new double[size];
        double[] precision = new double[size * size];
        double[] scatter = new double[Packed.Triangle(size)];
        for (int index = 0; index < logs.Length; index++)
        {
            if (logs[index] < top - Negligible)
            {
                continue;
            }

            double share = Math.Exp(logs[index] - top);
            total += share;
            Pull(index, point.AsSpan(), pull);
            Vectors.Add(gradient, share, pull);
            Vectors.Add(precision, share, precisions[index].AsSpan());
            Triangles.AddSquare(scatter, share, pull);
        }

        ImmutableVector meanPull = new ImmutableVector(gradient) / total;
        ImmutableMatrix meanPrecision = new ImmutableMatrix(size, size, precision) / total;
        Vectors.Scale(scatter, 1 / total);
        Triangles.AddSquare(scatter, -1, meanPull.AsSpan());
        return new(point, top + Math.Log(total), meanPull, meanPrecision, meanPrecision - Packed.Unpack(scatter, size));
    }

    /// <summary>Fills in Σ⁻¹δ for δ = μ − point, and returns δ'Σ⁻¹δ.</summary>
    private double Pull(int index, ReadOnlySpan<double> point, Span<double> pull)
    {
        ReadOnlySpan<double> mean = components.Mean(index);
        ReadOnlySpan<double> precision = precisions[index].AsSpan();
        double square = 0;
        for (int row = 0; row < mean.Length; row++)
        {
            double sum = 0;
            for (int column = 0; column < mean.Length; column++)
            {
                sum += precision[(row * mean.Length) + column] * (mean[column] - point[column]);
            }

            pull[row] = sum;
            square += sum * (mean[row] - point[row]);
        }

        return square;
    }
}

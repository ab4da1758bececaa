namespace Gmr.Functional.Kernels;

/// <summary>
/// Σ = CC' for a covariance that may be singular, with one column of C for each direction of its range.
/// Pivots are judged against their own coordinate's variance, so units play no part in the rank.
/// </summary>
internal sealed class CovarianceRoot
{
    private readonly double[] columns;
    private readonly int[] pivots;

    /// <summary>The rows of C at the pivots, which make a triangle.</summary>
    private readonly double[] factor;

    private CovarianceRoot(int dimension, double[] columns, int[] pivots)
    {
        (Dimension, this.columns, this.pivots) = (dimension, columns, pivots);
        factor = new double[Packed.Triangle(Rank)];
        for (int row = 0, at = 0; row < Rank; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                factor[at++] = Column(column)[pivots[row]];
            }
        }
    }

    public int Dimension { get; }

    public int Rank => pivots.Length;

    /// <summary>Coordinates that determine all the others, one for each column.</summary>
    public ReadOnlySpan<int> Pivots => pivots;

    /// <summary>ln det of the covariance of the pivot coordinates: ln det Σ at full rank.</summary>
    public double LogDeterminant
    {
        get
        {
            double sum = 0;
            for (int row = 0; row < Rank; row++)
            {
                sum += 2 * Math.Log(factor[Packed.At(row, row)]);
            }

            return sum;
        }
    }

    /// <summary>The logarithm of their density at the mean.</summary>
    public double LogPeak => -0.5 * (LogDeterminant + (Rank * Moments.LogTwoPi));

    /// <summary>The root of a merged record's covariance, less the coordinates that vary only by the rounding of means.</summary>
    public static CovarianceRoot OfSpread(Packed whole) => Of(whole.Covariance(0), whole.Dimension, whole.Mean(0));

    public static CovarianceRoot Of(ReadOnlySpan<double> triangle, int dimension, ReadOnlySpan<double> mean = default)
    {
        double[] columns = new double[dimension * dimension];
        double[] left = new double[dimension];
        int[] pivots = new int[dimension];
        for (int row = 0; row < dimension; row++)
        {
            double variance = triangle[Packed.At(row, row)];
            left[row] = mean.IsEmpty || Math.Sqrt(variance) > Triangles.Rounding * Math.Abs(mean[row]) ? variance : 0;
        }

        int rank = 0;
        for (; NextPivot(triangle, left) is int pivot and >= 0; rank++)
        {
            double deviation = Math.Sqrt(left[pivot]);
            left[pivot] = 0;
            pivots[rank] = pivot;
            columns[(rank * dimension) + pivot] = deviation;
            for (int row = 0; row < dimension; row++)
            {
                if (left[row] > 0)
                {
                    double entry = triangle[Packed.At(row, pivot)];
                    for (int at = 0; at < rank * dimension; at += dimension)
                    {
                        entry -= columns[at + row] * columns[at + pivot];
                    }

                    entry /= deviation;
                    columns[(rank * dimension) + row] = entry;
                    left[row] -= entry * entry;
                }
            }
        }

        return new(dimension, columns, rank == dimension ? pivots : pivots[..rank]);
    }

    public ReadOnlySpan<double> Column(int column) => columns.AsSpan(column * Dimension, Dimension);

    /// <summary>C', row by row.</summary>
    public ReadOnlySpan<double> Columns => columns.AsSpan(0, Rank * Dimension);

    /// <summary>Solves Cu = deviation from the pivot coordinates, and returns u'u.</summary>
    public double Whiten(ReadOnlySpan<double> deviation, Span<double> whitened) => Whiten(deviation, default, whitened);

    /// <summary>The same for the deviation of a point from a mean, which is zero if it is empty.</summary>
    public double Whiten(ReadOnlySpan<double> point, ReadOnlySpan<double> mean, Span<double> whitened)
    {
        for (int row = 0; row < Rank; row++)
        {
            whitened[row] = point[pivots[row]] - (mean.IsEmpty ? 0 : mean[pivots[row]]);
        }

        return Triangles.Whiten(factor, whitened[..Rank]);
    }

    /// <summary>Adds Cu to <paramref name="point"/>.</summary>
    public void Colour(ReadOnlySpan<double> whitened, Span<double> point)
    {
        for (int column = 0; column < Rank; column++)
        {
            Vectors.Add(point[..Dimension], whitened[column], Column(column));
        }
    }

    /// <summary>The left inverse of C, which whitens.</summary>
    public ImmutableMatrix Whitening()
    {
        double[] entries = new double[Rank * Dimension];
        Span<double> line = stackalloc double[Rank];
        for (int row = 0; row < Rank; row++)
        {
            line.Clear();
            line[row] = 1;
            Triangles.SolveTransposed(factor, line[..(row + 1)]);
            for (int column = 0; column <= row; column++)
            {
                entries[(row * Dimension) + pivots[column]] = line[column];
            }
        }

        return new(Rank, Dimension, entries);
    }

    /// <summary>Σ⁻¹, at full rank.</summary>
    public ImmutableMatrix Precision()
    {
        ImmutableMatrix whitening = Whitening();
        return whitening.Transpose() * whitening;
    }

    private static int NextPivot(ReadOnlySpan<double> triangle, double[] left)
    {
        (int pivot, double most) = (-1, Triangles.RankTolerance);
        for (int row = 0; row < left.Length; row++)
        {
            double share = left[row] / triangle[Packed.At(row, row)];
            if (left[row] > 0 && share > most)
            {
                (pivot, most) = (row, share);
            }
        }

        return pivot;
    }
}

namespace Gmr.Functional.Kernels;

/// <summary>
/// Σ = CC' for a covariance that may be singular, with one column of C for each direction of its range.
/// Pivots are judged against their own coordinate's variance, so units play no part in the rank.
/// </summary>
internal sealed class CovarianceRoot
{
    /// <summary>A coordinate with less than this share of its variance left is a function of the others.</summary>
    public const double RankTolerance = 1e-13;

    /// <summary>Means that agree to this many parts differ by rounding alone.</summary>
    private const double MeanRounding = 1e-15;

    private readonly double[] columns;
    private readonly int[] pivots;

    private CovarianceRoot(int dimension, double[] columns, int[] pivots) =>
        (Dimension, this.columns, this.pivots) = (dimension, columns, pivots);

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
            for (int column = 0; column < Rank; column++)
            {
                sum += 2 * Math.Log(Column(column)[pivots[column]]);
            }

            return sum;
        }
    }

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
            left[row] = mean.IsEmpty || Math.Sqrt(variance) > MeanRounding * Math.Abs(mean[row]) ? variance : 0;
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
    public double Whiten(ReadOnlySpan<double> deviation, Span<double> whitened)
    {
        double square = 0;
        for (int column = 0; column < pivots.Length; column++)
        {
            int pivot = pivots[column];
            double rest = deviation[pivot];
            for (int earlier = 0; earlier < column; earlier++)
            {
                rest -= columns[(earlier * Dimension) + pivot] * whitened[earlier];
            }

            whitened[column] = rest / columns[(column * Dimension) + pivot];
            square += whitened[column] * whitened[column];
        }

        return square;
    }

    /// <summary>Adds Cu to <paramref name="point"/>.</summary>
    public void Colour(ReadOnlySpan<double> whitened, Span<double> point)
    {
        for (int column = 0; column < Rank; column++)
        {
            for (int row = 0; row < Dimension; row++)
            {
                point[row] += columns[(column * Dimension) + row] * whitened[column];
            }
        }
    }

    /// <summary>The left inverse of C, which <see cref="Whiten"/> applies.</summary>
    public ImmutableMatrix Whitening()
    {
        double[] entries = new double[Rank * Dimension];
        double[] unit = new double[Dimension];
        double[] whitened = new double[Rank];
        foreach (int pivot in pivots)
        {
            unit[pivot] = 1;
            Whiten(unit, whitened);
            unit[pivot] = 0;
            for (int row = 0; row < Rank; row++)
            {
                entries[(row * Dimension) + pivot] = whitened[row];
            }
        }

        return new(Rank, Dimension, entries);
    }

    private static int NextPivot(ReadOnlySpan<double> triangle, double[] left)
    {
        (int pivot, double most) = (-1, RankTolerance);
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

namespace Gmr.Functional.Kernels;

/// <summary>
/// One step's y = Hx + d + w for one component of w, as independent scalar readings of the entries that are present.
/// With R = LDL', the readings are L⁻¹(y − d − μ), their rows L⁻¹H and their variances D; det L is 1, so densities are unchanged.
/// </summary>
internal sealed class Sensor
{
    private readonly int[] present;
    private readonly double[] offsets;
    private readonly double[] lower;

    public Sensor(ImmutableMatrix observation, ReadOnlySpan<double> offset, Packed noise, int component, int[] present)
    {
        (int count, int size) = (present.Length, observation.ColumnCount);
        (this.present, offsets, lower, Variances) = (present, new double[count], new double[Packed.Triangle(count)], new double[count]);
        LogWeight = Math.Log(noise.Weight(component));
        ReadOnlySpan<double> covariance = noise.Covariance(component);
        double[] rows = new double[count * size];
        for (int row = 0; row < count; row++)
        {
            offsets[row] = offset[present[row]] + noise.Mean(component)[present[row]];
            observation.RowSpan(present[row]).CopyTo(rows.AsSpan(row * size));
            for (int column = 0; column <= row; column++)
            {
                double whole = covariance[Packed.At(present[row], present[column])];
                double left = whole;
                for (int k = 0; k < column; k++)
                {
                    left -= lower[Packed.At(row, k)] * lower[Packed.At(column, k)] * Variances[k];
                }

                if (column == row)
                {
                    Variances[row] = left > CovarianceRoot.RankTolerance * whole ? left : 0;
                    IsExact |= Variances[row] == 0;
                }
                else if (Variances[column] > 0)
                {
                    lower[Packed.At(row, column)] = left / Variances[column];
                    Eliminate(rows.AsSpan(row * size, size), rows.AsSpan(column * size, size), left / Variances[column]);
                }
            }
        }

        Rows = new(count, size, rows);
    }

    public double LogWeight { get; }

    public SparseMatrix Rows { get; }

    public double[] Variances { get; }

    /// <summary>Whether some reading has no noise.</summary>
    public bool IsExact { get; }

    public void Read(ReadOnlySpan<double> observation, Span<double> readings)
    {
        for (int row = 0; row < present.Length; row++)
        {
            readings[row] = observation[present[row]] - offsets[row] - Moments.Dot(readings[..row], lower.AsSpan(Packed.Triangle(row)));
        }
    }

    /// <summary>The size of the numbers from which a reading was formed, and so of its rounding.</summary>
    public double Magnitude(ReadOnlySpan<double> observation, int row) => Math.Abs(observation[present[row]]) + Math.Abs(offsets[row]);

    /// <summary>A row that cancels must come out as zeros, or its rounding would pass for a noiseless reading.</summary>
    private static void Eliminate(Span<double> row, ReadOnlySpan<double> earlier, double factor)
    {
        for (int at = 0; at < row.Length; at++)
        {
            double left = row[at] - (factor * earlier[at]);
            row[at] = Math.Abs(left) > 1e-15 * Math.Abs(row[at]) ? left : 0;
        }
    }
}

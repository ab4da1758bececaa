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
        this.present = present;
        offsets = new double[count];
        Variances = new double[count];
        LogWeight = Math.Log(noise.Weight(component));
        ReadOnlySpan<double> covariance = noise.Covariance(component);
        lower = new double[Packed.Triangle(count)];
        Triangles.Pick(covariance, present, lower);
        IsExact = !Triangles.TryFactor(lower, count, Triangles.RankTolerance);
        double[] rows = new double[count * size];
        for (int row = 0; row < count; row++)
        {
            offsets[row] = offset[present[row]] + noise.Mean(component)[present[row]];
            observation.RowSpan(present[row]).CopyTo(rows.AsSpan(row * size));
            Span<double> own = lower.AsSpan(Packed.Triangle(row), row + 1);
            Variances[row] = own[row] > 0 ? covariance[Packed.At(present[row], present[row])] - Moments.Dot(own[..row], own) : 0;
            for (int column = 0; column < row; column++)
            {
                own[column] = Variances[column] > 0 ? own[column] / lower[Packed.At(column, column)] : 0;
                Eliminate(rows.AsSpan(row * size, size), rows.AsSpan(column * size, size), own[column]);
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
            row[at] = Math.Abs(left) > Triangles.RankTolerance * Math.Abs(row[at]) ? left : 0;
        }
    }
}

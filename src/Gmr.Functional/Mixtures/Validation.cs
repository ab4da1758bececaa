using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The checks that numbers pass once, on their way into a record.</summary>
internal static class Validation
{
    /// <summary>In correlation units: admits matrices computed in single precision.</summary>
    private const double Asymmetry = 1e-6;

    /// <summary>The most negative eigenvalue of a correlation matrix that counts as a rounded zero.</summary>
    private const double Indefiniteness = 1e-9;

    public static void RequireFinite(string place, ReadOnlySpan<double> values)
    {
        if (NonFinite(values) is string cause)
        {
            throw new GmrException(place, cause);
        }
    }

    public static void RequireShare(string place, double value) => Require(value is >= 0 and <= 1, place, "from 0 to 1", value);

    public static void RequireNotNegative(string place, double value) => Require(value >= 0, place, "zero or more", value);

    public static void RequirePositive(string place, double value) =>
        Require(value is > 0 and < double.PositiveInfinity, place, "a finite number above zero", value);

    public static void Require(bool holds, string place, string range, double value)
    {
        if (!holds)
        {
            throw new GmrException(place, $"must be {range}, not {Text.Exact(value)}");
        }
    }

    public static string? WeightFault(double weight) =>
        double.IsFinite(weight) && weight >= 0 ? null : $"the weight is {Text.Exact(weight)}, and must be a finite number, zero or more";

    public static string? SizeFault(ImmutableVector mean, ImmutableMatrix covariance, int size)
    {
        if (mean.Count != size)
        {
            return $"the mean has {mean.Count} coordinates, but the first has {size}";
        }

        return covariance.RowCount != size || covariance.ColumnCount != size
            ? $"the covariance is {covariance.Shape}, but a mean of {size} needs {size}×{size}"
            : null;
    }

    /// <summary>Packs a mean and a covariance into a record, or says what is wrong with them.</summary>
    public static string? Pack(ImmutableVector mean, ImmutableMatrix covariance, Packed into, int index)
    {
        if (SizeFault(mean, covariance, into.Dimension) is string inSize)
        {
            return inSize;
        }

        mean.AsSpan().CopyTo(into.Mean(index));
        return NonFinite(mean.AsSpan()) is string inMean ? $"the mean {inMean}"
            : NonFinite(covariance.AsSpan()) is string inCovariance ? $"the covariance {inCovariance}"
            : PackSymmetric(covariance, into.Covariance(index));
    }

    /// <summary>Whether the correlation matrix factorises once its eigenvalues are allowed their rounding.</summary>
    public static string? DefinitenessFault(ReadOnlySpan<double> triangle, int size)
    {
        if (size == 1)
        {
            return null;
        }

        double[] correlation = new double[triangle.Length];
        for (int row = 0, at = 0; row < size; row++)
        {
            for (int column = 0; column < row; column++, at++)
            {
                correlation[at] = triangle[at] == 0 ? 0
                    : triangle[at] / Math.Sqrt(triangle[Packed.At(row, row)]) / Math.Sqrt(triangle[Packed.At(column, column)]);
            }

            correlation[at++] = 1 + Indefiniteness;
        }

        return Triangles.TryFactor(correlation, size) ? null
            : "the covariance is not positive semi-definite: some direction has a negative variance";
    }

    private static string? PackSymmetric(ImmutableMatrix covariance, Span<double> triangle)
    {
        for (int row = 0; row < covariance.RowCount; row++)
        {
            if (covariance[row, row] < 0)
            {
                return $"the covariance has the negative variance {Text.Exact(covariance[row, row])} in row {row + 1}";
            }

            for (int column = 0; column <= row; column++)
            {
                (double lower, double upper) = (covariance[row, column], covariance[column, row]);
                if (Math.Abs(lower - upper) > Asymmetry * Math.Sqrt(covariance[row, row]) * Math.Sqrt(covariance[column, column]))
                {
                    return $"the covariance is not symmetric: row {row + 1}, column {column + 1} is {Text.Exact(lower)}, "
                        + $"but row {column + 1}, column {row + 1} is {Text.Exact(upper)}";
                }

                triangle[Packed.At(row, column)] = lower == upper ? lower : lower + ((upper - lower) / 2);
            }
        }

        return null;
    }

    public static string? NonFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                return $"holds {Text.Exact(value)}, where every number must be finite";
            }
        }

        return null;
    }
}

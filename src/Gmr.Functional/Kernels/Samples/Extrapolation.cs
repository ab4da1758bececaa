namespace Gmr.Functional.Kernels;

/// <summary>
/// SQUAREM (Varadhan and Roland 2008): from three iterates θ₀, θ₁, θ₂ of a slow fixed-point map, the leap θ₀ + 2αr + α²v,
/// with r = θ₁ − θ₀, v = θ₂ − 2θ₁ + θ₀ and α = |r| / |v|. At α = 1 it is θ₂.
/// </summary>
internal static class Extrapolation
{
    /// <summary>α, with each number measured against its own component's weight and deviations, and counted by that weight.</summary>
    public static double Length(Packed first, Packed second, Packed third)
    {
        (double moves, double bends) = (0, 0);
        Span<double> units = new double[first.Stride];
        for (int index = 0; index < first.Count; index++)
        {
            FillUnits(second, index, units);
            for (int entry = 0; entry < units.Length; entry++)
            {
                double move = (second[index][entry] - first[index][entry]) / units[entry];
                double bend = ((third[index][entry] - second[index][entry]) / units[entry]) - move;
                moves += second.Weight(index) * move * move;
                bends += second.Weight(index) * bend * bend;
            }
        }

        return moves > bends && bends > 0 ? Math.Sqrt(moves / bends) : 1;
    }

    /// <summary>Null if a weight would not be above zero.</summary>
    public static Packed? Leap(Packed first, Packed second, Packed third, double length)
    {
        Packed leap = new(first.Count, first.Dimension);
        for (int entry = 0; entry < leap.Data.Length; entry++)
        {
            double move = second.Data[entry] - first.Data[entry];
            double bend = third.Data[entry] - second.Data[entry] - move;
            leap.Data[entry] = first.Data[entry] + (length * ((2 * move) + (length * bend)));
        }

        // A long leap magnifies the rounding of the total, which would pass for a gain.
        double total = leap.TotalWeight();
        for (int index = 0; index < leap.Count; index++)
        {
            if (!((leap.Weight(index) /= total) > 0))
            {
                return null;
            }
        }

        return leap;
    }

    private static void FillUnits(Packed records, int index, Span<double> units)
    {
        units[0] = records.Weight(index);
        for (int row = 0, at = 1 + records.Dimension; row < records.Dimension; row++)
        {
            units[1 + row] = Math.Sqrt(records.Covariance(index)[Packed.At(row, row)]);
            for (int column = 0; column <= row; column++)
            {
                units[at++] = units[1 + row] * units[1 + column];
            }
        }
    }
}

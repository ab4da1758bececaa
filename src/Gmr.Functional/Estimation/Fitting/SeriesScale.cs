using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional;

/// <summary>The sizes of a series, taken so that shifts and outliers barely move them. Everything in a fit is in these units.</summary>
internal sealed class SeriesScale
{
    /// <summary>The initial variance as a multiple of the opening spread: vague, but cheap in digits.</summary>
    private const double Vagueness = 400;

    /// <summary>The square of a move of 300 deviations.</summary>
    private const double WildMove = 9e4;

    private readonly double[] centres;
    private readonly double openingVariance;

    public SeriesScale(Structure structure, ImmutableVector[] series, int unknowns)
    {
        if (Array.FindIndex(series, row => row.Count != structure.Axes || row.Any(double.IsInfinity)) is int odd and >= 0)
        {
            throw new GmrException($"step {odd + 1}", series[odd].Count == structure.Axes
                ? "the observation is infinite; NaN marks a missing one" : $"the observation has {series[odd].Count} values, but the structure describes {structure.Axes}");
        }

        double[][] axes = [.. Enumerable.Range(0, structure.Axes).Select(axis => Array.ConvertAll(series, row => row[axis]))];
        double[][] seen = Array.ConvertAll(axes, Present);
        Count = seen.Min(values => values.Length);
        int needed = (structure.StateDimension / structure.Axes) + Math.Min(unknowns, 3);
        if (Count < needed)
        {
            throw new GmrException("the series", $"has {Text.Count(Count, "observed value")}, and fitting this structure needs at least {needed}");
        }

        int period = structure.Parts.Max(part => part.Kind == PartKind.Seasonal ? part.Size + 1 : 0);
        double[] moves = [.. seen.SelectMany(values => Differences(values, 1))];
        double[] rough = [.. axes.SelectMany(values => period == 0 ? [] : Centred(Differences(Present(Differences(values, period)), 1)))];
        double[] steps = rough.Length >= 4 ? rough : Centred(moves);
        double typical = 1.4826 * Median(Array.ConvertAll(steps, Math.Abs));
        double overall = moves.Length == 0 ? 0 : Math.Sqrt(moves.Average(move => move * move));

        // The typical move of an exact line is only the rounding of its values.
        bool isExact = typical <= 1e-14 * seen.Max(values => Median(Array.ConvertAll(values, Math.Abs)));
        Variance = Math.Pow(isExact ? overall : typical, 2) / (rough.Length >= 4 ? 4 : 2);
        Variance = Variance is > 1e-280 and < 1e280 ? Variance : unknowns == 0 ? structure.Noises().Sum(noise => noise.Variance!.Value / noise.Unit)
            : throw new GmrException("the series", Array.TrueForAll(moves, move => move == 0)
                ? "is constant, so there is no noise, shift or outlier to estimate" : "has values too large or too small to square; change their units");
        double[] sizes = Array.ConvertAll(steps, step => step * step);
        double[] wild = Array.FindAll(sizes, size => size > WildMove * Variance);
        (LargestMove, LargestTameMove) = (sizes.DefaultIfEmpty().Max(), sizes.Except(wild).DefaultIfEmpty().Max());

        // A wild value makes two wild moves, there and back.
        Wild = wild.Length < 2 ? null : (Math.Min(0.1, wild.Length / 2.0 / sizes.Length), wild.Average());

        // Counts and rounded readings repeat, and a mixture could put a spike of no variance on the repeats.
        // Where hardly anything moves, the moves are events rather than the unit of rounding.
        double[] squares = [.. moves.Where(move => move != 0).Select(move => move * move)];
        Rounding = 4 * squares.Length >= 3 * moves.Length || squares.Length == 0 ? 0 : squares.Min() / (10 * squares.Length > moves.Length ? 12 : 1200);

        double[][] openings = Array.ConvertAll(seen, values => values[..Math.Min(values.Length, Math.Max(9, 3 * period))]);
        centres = Array.ConvertAll(openings, Median);
        openingVariance = Variance + openings.Max(values => Centred(values).Select(value => value * value).OrderDescending().Skip(1).FirstOrDefault());
    }

    /// <summary>How many values were observed.</summary>
    public int Count { get; }

    /// <summary>Roughly the variance of the noise.</summary>
    public double Variance { get; }

    /// <summary>The square of the largest unexplained move.</summary>
    public double LargestMove { get; }

    /// <summary>The same, short of the wild ones.</summary>
    public double LargestTameMove { get; }

    /// <summary>How often there is a wild value, such as 999999 for a failed reading, and its mean square.</summary>
    public (double Probability, double Variance)? Wild { get; }

    /// <summary>The variance of rounding, where the values are visibly rounded.</summary>
    public double Rounding { get; }

    /// <summary>Vague about the opening values; an autoregression starts in its stationary law.</summary>
    public Mixture Initial(Structure structure)
    {
        ImmutableMatrix? stationary = structure.Parts.FirstOrDefault(part => part.Kind == PartKind.Autoregressive) is Part lagged ? Stationary(lagged) : null;
        ImmutableMatrix trend = StructureMatrices.Reading(structure, part => part.IsTrend);
        return Mixture.Normal(
            Enumerable.Range(0, trend.ColumnCount).Select(column => centres.Select((centre, axis) => centre * trend[axis, column]).Sum()).ToArray(),
            StructureMatrices.BlockDiagonal(StructureMatrices.Blocks(structure), part => part.Size, part => part.Size, (part, row, column) =>
                part.Kind == PartKind.Autoregressive && stationary is not null ? stationary[row, column]
                : row == column ? Vagueness * openingVariance / (row == 0 ? 1 : part.Interval * part.Interval) : 0));
    }

    /// <summary>Σ FᵏQF'ᵏ by doubling, or null if it does not settle.</summary>
    private static ImmutableMatrix? Stationary(Part part)
    {
        Matrix<double> power = CreateMatrix.Dense(part.Size, part.Size, part.Transition);
        Matrix<double> sum = CreateMatrix.Dense(part.Size, part.Size, (row, column) => row + column == 0 ? part.Noise.Variance!.Value : 0);
        for (int doubling = 0; doubling < 20; doubling++)
        {
            (sum, power) = (sum + (power * sum).TransposeAndMultiply(power), power * power);
        }

        return power.FrobeniusNorm() < 1e-8 ? sum : null;
    }

    private static double[] Present(double[] values) => Array.FindAll(values, value => !double.IsNaN(value));

    private static double[] Differences(double[] values, int lag) => [.. values.Skip(lag).Select((value, index) => value - values[index])];

    private static double[] Centred(double[] values) => Median(values) is double median ? Array.ConvertAll(values, value => value - median) : values;

    private static double Median(double[] values) => values.Length == 0 ? 0 : MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace([.. values]);
}

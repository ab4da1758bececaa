namespace Gmr.Functional;

/// <summary>
/// A structure's unknowns as unbounded coordinates. The map builds in the constraints that keep a rare component rare
/// and large, and reaches each bound at a finite point, so a search settles there instead of drifting.
/// </summary>
internal sealed class StructureSpace(Structure structure, SeriesScale scale)
{
    /// <summary>Below this many deviations of the noise, a deviation is searched linearly, and above it by its logarithm.</summary>
    private const double Knee = 0.05;

    /// <summary>In units of the series' scale; the smoother needs some observation noise.</summary>
    private const double LeastNoise = 1e-6;

    private readonly bool isMixture = Array.Exists(structure.Noises(), noise => noise.Rare is not null);

    /// <summary>One chance in a hundred of any event in the whole series.</summary>
    public double LeastProbability { get; } = 0.01 / scale.Count;

    public Structure At(double[] point)
    {
        int next = 0;
        Structure usual = structure.Map(noise => noise with { Variance = noise.Variance ?? (Least(noise) + (Size(noise) * Math.Pow(Math.Sinh(point[next++]), 2))) });
        Structure whole = usual.Map(noise => noise.Rare is null ? noise : noise with
        {
            RareProbability = noise.RareProbability ?? Between(LeastProbability, MostProbable(noise), point[next++]),
            RareVariance = noise.RareVariance ?? Between(LeastRare(noise, usual), MostRare(noise, usual), point[next++]),
        });
        return whole with
        {
            Parts = new ValueList<Part>([.. whole.Parts.Select(part => part is { Kind: PartKind.Autoregressive, Coefficients: null }
                ? part with { Coefficients = Stationary(point[next..(next += part.Size)]) }
                : part)]),
        };
    }

    /// <summary>The point with these usual variances, about one rare event in the series, and that as large as its largest move,
    /// unless one wild value would then make every shift look unlikely.</summary>
    /// <param name="variance">Of each usual component.</param>
    /// <param name="correlations">The coordinates of an autoregression.</param>
    public double[] Start(Func<Noise, double> variance, IEnumerable<double> correlations)
    {
        Structure usual = structure.Map(noise => noise with { Variance = noise.Variance ?? Math.Max(variance(noise), Least(noise)) });
        List<double> point = [.. structure.Noises().Where(noise => noise.Variance is null).Select(noise => Math.Asinh(Math.Sqrt(Math.Max(variance(noise) - Least(noise), 0) / Size(noise))))];
        foreach (Noise noise in usual.Noises().Where(noise => noise.Rare is not null))
        {
            if (noise.RareProbability is null)
            {
                point.Add(Coordinate(LeastProbability, MostProbable(noise), 1.0 / scale.Count));
            }

            if (noise.RareVariance is null)
            {
                point.Add(Coordinate(LeastRare(noise, usual), MostRare(noise, usual), Math.Min(MostRare(noise, usual) / 6, noise.Rare == "shift" ? 100 * LeastRare(noise, usual) : double.MaxValue)));
            }
        }

        return [.. point, .. correlations];
    }

    private static double Between(double low, double high, double coordinate) => low * Math.Pow(high / low, (1 + Math.Sin(coordinate / 2)) / 2);

    /// <summary>Short of the bounds, where the map is flat.</summary>
    private static double Coordinate(double low, double high, double value) => 2 * Math.Asin(Math.Clamp((2 * Math.Log(value / low) / Math.Log(high / low)) - 1, -0.9, 0.9));

    private static double MostProbable(Noise noise) => noise.Rare == "outlier" ? 0.1 : 0.05;

    /// <summary>The coefficients whose partial autocorrelations are the tanh of these (Durbin and Levinson).</summary>
    private static ImmutableVector Stationary(double[] coordinates) => coordinates.Aggregate(Array.Empty<double>(), (earlier, coordinate) =>
        0.9999 * Math.Tanh(coordinate / 2) is double partial ? [.. earlier.Select((value, lag) => value - (partial * earlier[^(lag + 1)])), partial] : earlier);

    private double Size(Noise noise) => Knee * Knee * noise.Unit * scale.Variance;

    private double Least(Noise noise) => noise.Name == "noise" ? (LeastNoise * scale.Variance) + (isMixture ? scale.Rounding : 0) : 0;

    /// <summary>Where nothing rare has happened, the likelihood would let its variance grow without end, and spoil forecasts.</summary>
    private double MostRare(Noise noise, Structure usual) =>
        Math.Max(10 * LeastRare(noise, usual), 3 * (noise.Unit == 1 ? 1 : 400 * noise.Unit) * (noise.Wild is null ? scale.LargestMove : scale.LargestTameMove));

    /// <summary>Three deviations of its own noise and two of the others; for an outlier, five of its own and three of the others.</summary>
    private double LeastRare(Noise noise, Structure usual)
    {
        double others = usual.Noises().Where(other => other.Name != noise.Name && other.Unit == 1).Sum(other => other.Variance!.Value);
        (double own, double rest) = noise.Rare == "outlier" ? (25, 9) : (9, 4);
        return (own * noise.Variance!.Value) + (rest * noise.Unit * Math.Max(others, LeastNoise * scale.Variance));
    }
}

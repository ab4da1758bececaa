namespace Gmr.Functional;

/// <summary>The coordinates of what a structure leaves out. They build in the bounds that keep a rare component rare and large.</summary>
internal sealed class Unknowns(Structure structure, SeriesScale scale)
{
    /// <summary>In units of the series' scale; the smoother needs some observation noise.</summary>
    private const double LeastNoise = 1e-6;

    private const double LeastDamping = 0.8;
    private const double MostDamping = 0.98;

    private readonly Noise[] noises = structure.Noises;
    private readonly double count = scale.Count;

    /// <summary>The usual variances first, since the bounds of the rare ones depend on them.</summary>
    public Unknown[] All() =>
    [
        .. noises.Where(noise => noise.Variance is null).Select(Variance),
        .. noises.Where(noise => noise.Rare is not null).SelectMany(Rare),
        .. structure.Parts.SelectMany(Coefficients),
        .. structure.Initial is null ? structure.Parts.Where(part => part.Spread is null).SelectMany(Spreads) : [],
    ];

    public static string PartialName(int lag) => $"partial {lag + 1}";

    private static double Logistic(double coordinate) => 1 / (1 + Math.Exp(-coordinate));

    /// <summary>A deviation is searched linearly up to the least that the series could show, and by its logarithm above that.</summary>
    private Unknown Variance(Noise noise)
    {
        double unit = scale.Variance * noise.Unit;
        (double faint, double resting, double wandering) = noise.Role switch
        {
            NoiseRole.Observation => (0.0025, 1, 0.3),
            NoiseRole.Autoregression => (0.1 / Math.Sqrt(count), 1, 0.3),
            NoiseRole.Slope => (100 / Math.Pow(count, 4), 50 / Math.Pow(count, 4), 0.1 / count),
            NoiseRole.Season => (100 / (count * count), 0.003, 0.03),
            NoiseRole.Acceleration => (1e-4, 0.003, 0.5),
            _ => (10 / (count * count), 3 / (count * count), 0.7),
        };
        bool isMixture = Array.Exists(noises, other => other.Rare is not null || other.Shape is not null);
        double least = noise.Role == NoiseRole.Observation ? (LeastNoise * scale.Variance) + (isMixture ? scale.Rounding : 0) : 0;
        (double, double) At(double coordinate, Numbers _)
        {
            double ratio = Math.Pow(Math.Sinh(coordinate), 2);
            bool canJump = noise is { Rare: not null, Role: NoiseRole.Level or NoiseRole.Slope };
            return (least + (ratio * faint * unit), canJump ? Priors.Drift(ratio) : 0);
        }

        double Start(Temper temper) => Math.Asinh(Math.Sqrt((temper == Temper.Resting ? resting : wandering) / faint));
        return new(noise.VarianceName, noise.Role == NoiseRole.Observation ? count : Math.Sqrt(count), Start, At) { IsFolded = true };
    }

    private IEnumerable<Unknown> Rare(Noise noise)
    {
        Rare rare = noise.Rare!;
        if (rare.Probability is null)
        {
            double cap = Priors.Cap(rare.Kind);
            yield return new(rare.ProbabilityName, 1.5, temper => temper == Temper.Resting ? 0 : -1, (coordinate, _) =>
                (cap * Logistic(coordinate - Math.Log(cap * count)), Priors.Count(rare.Kind, Math.Exp(coordinate), count)))
            {
                IsOfEvents = true,
            };
        }

        if (rare.Variance is null)
        {
            double largest = scale.Wild is not null ? scale.LargestTameMove : scale.LargestMove;
            double start = rare.Kind == EventKind.Slope ? 2 : Math.Log(1 + (largest / (25 * scale.Variance)));
            yield return new(rare.VarianceName, 0.7, _ => start, (coordinate, numbers) =>
            {
                double variance = LeastRare(noise, numbers) * (1 + Math.Exp(coordinate));
                double? shift = rare.Kind == EventKind.Outlier ? numbers("shift variance") : null;
                return (variance, Priors.Size(coordinate) + (shift is double other ? Priors.Alike(Math.Log(other / variance)) : 0));
            });
        }
    }

    /// <summary>Three deviations of its own noise and two of the others; for an outlier, five of its own and three of the others.</summary>
    private double LeastRare(Noise noise, Numbers numbers)
    {
        double VarianceOf(Noise each) => each.Variance ?? numbers(each.VarianceName)!.Value;
        double others = noises.Where(other => other.Name != noise.Name && other is { Unit: 1, Role: not NoiseRole.Slope }).Sum(VarianceOf);
        (double own, double rest) = noise.Rare!.Kind switch
        {
            EventKind.Outlier => (25, 9),

            // A change of slope is that large after a tenth of the series.
            EventKind.Slope => (9, 400 / (count * count)),
            _ => (9, 4),
        };
        return (own * VarianceOf(noise)) + (rest * noise.Unit * Math.Max(others, LeastNoise * scale.Variance));
    }

    private IEnumerable<Unknown> Coefficients(Part part)
    {
        if (part is TrendPart { IsDamped: true, Damping: null })
        {
            yield return new(TrendPart.DampingName, 1, _ => 0.5, (coordinate, _) =>
                (LeastDamping + ((MostDamping - LeastDamping) * Logistic(coordinate)), Priors.Near(coordinate, 1.5)));
        }

        for (int lag = 0; part is AutoregressivePart { Lags: null } && lag < part.Size; lag++)
        {
            double start = lag == 0 ? 1 : 0;
            yield return new(PartialName(lag), count / 10, _ => start, (coordinate, _) =>
            {
                double correlation = 0.9999 * Math.Tanh(coordinate / 2);
                return (structure.Clock is null ? correlation : (1 + correlation) / 2, Priors.Uniform(correlation));
            });
        }
    }

    private IEnumerable<Unknown> Spreads(Part part)
    {
        if (part.IsSeason || part is TrendPart { HasSlope: true })
        {
            double rough = part.IsSeason ? scale.OpeningSquare / 3 : scale.SlopeSquare;
            yield return new(part.SpreadName, part.IsSeason ? part.Size / 3.0 : 0.5, _ => 0, (coordinate, _) =>
                (rough * Math.Exp(coordinate), Priors.Near(coordinate, 4)));
        }

        if (part is HarmonicPart waves)
        {
            yield return new(waves.DecayName, part.Size / 4.0, _ => 0, (coordinate, _) => (2 + coordinate, Priors.Near(coordinate, 1.5)));
        }
    }
}

namespace Gmr.Functional;

/// <summary>The coordinates of what a structure leaves out. They build in the bounds that keep a rare component rare and large.</summary>
internal sealed class Unknowns(Structure structure, SeriesScale scale)
{
    /// <summary>In units of the series' scale; the smoother needs some observation noise.</summary>
    private const double LeastNoise = 1e-6;

    /// <summary>The variance of an event in the logarithm of a rate may always be as small as the first, and is below the second.</summary>
    private const double LeastForCounts = 2, MostForCounts = 16;

    private const double LeastDamping = 0.8;
    private const double MostDamping = 0.98;

    private readonly Noise[] noises = structure.Noises;
    private readonly double count = scale.Count;

    /// <summary>The usual variances first, since the bounds of the rare ones depend on them.</summary>
    public Unknown[] All() =>
    [
        .. noises.Where(noise => noise.Variance is null && noise.Second?.Guess is null).Select(Variance),
        .. structure.Observation.Second?.Guess is Mixture guess ? Shape(guess) : [],
        .. structure is { HasDispersion: true, Dispersion: null } ? [Dispersion()] : Array.Empty<Unknown>(),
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
            bool canJump = noise is { Rare: not null, Role: NoiseRole.Level };
            double variance = least + (ratio * faint * unit);
            if (structure.IsCounted)
            {
                double step = variance / noise.Unit * (noise.Role == NoiseRole.Slope ? count * count : 1);
                return (variance, noise.Role == NoiseRole.Level ? Priors.DriftOfCounts(step) : Priors.StepOfCounts(step));
            }

            return (variance, canJump ? Priors.Drift(ratio) : 0);
        }

        double Start(Temper temper) => Math.Asinh(Math.Sqrt((temper == Temper.Resting ? resting : wandering) / faint));
        return new(noise.VarianceName, noise.Role == NoiseRole.Observation ? count : Math.Sqrt(count), Start, At) { IsFolded = true };
    }

    /// <summary>
    /// The two components of a learnt noise. Neither is light enough to stand for outliers, or narrow enough for one value.
    /// </summary>
    private IEnumerable<Unknown> Shape(Mixture guess)
    {
        const double Lightest = 0.1;
        (Noise noise, SecondMode second) = (structure.Observation, structure.Observation.Second!);
        double least = (LeastNoise * scale.Variance) + Math.Max(scale.Rounding, scale.LeastMove * scale.LeastMove);
        double share = Math.Clamp((guess.Weights[1] - Lightest) / (1 - (2 * Lightest)), 0.05, 0.95);
        Unknown About(string name, double curvature, Func<double, double> value) =>
            new(name, curvature, _ => 0, (coordinate, _) => (value(coordinate), Priors.Near(coordinate, 4))) { IsGuessed = true };
        Unknown Spread(string name, int component) => About(
            name, count * guess.Weights[component] / 2, coordinate =>
                least + (scale.Variance * guess[component].Covariance[0, 0] * Math.Exp(coordinate)));
        double Offset(double coordinate) =>
            Math.Sqrt(scale.Variance) * (guess[1].Mean[0] - guess[0].Mean[0] + (coordinate * Math.Sqrt(guess[1].Covariance[0, 0])));
        (double? Given, Unknown Unknown)[] all =
        [
            (noise.Variance, Spread(noise.VarianceName, 0)),
            (second.Variance, Spread(SecondMode.VarianceName, 1)),
            (second.Offset, About(SecondMode.OffsetName, count / 6, Offset)),
            (second.Share, About(SecondMode.ShareName, count / 10, coordinate =>
                Lightest + ((1 - (2 * Lightest)) * Logistic(coordinate + Math.Log(share / (1 - share)))))),
        ];
        return all.Where(each => each.Given is null).Select(each => each.Unknown);
    }

    private Unknown Dispersion()
    {
        const double Faint = 0.05;
        (double, double) At(double coordinate, Numbers _)
        {
            double dispersion = scale.Variance * (LeastNoise + (Faint * Math.Pow(Math.Sinh(coordinate), 2)));
            return (dispersion, Priors.Dispersion(dispersion));
        }

        return new(Structure.DispersionName, count / 5, temper => temper == Temper.Resting ? 2 : 1, At) { IsFolded = true };
    }

    private IEnumerable<Unknown> Rare(Noise noise)
    {
        Rare rare = noise.Rare!;
        if (rare.Probability is null)
        {
            double cap = Priors.Cap(rare.Kind);
            yield return new(rare.ProbabilityName, 1.5, temper => temper == Temper.Resting ? 0 : -1, (coordinate, _) =>
                (cap * Logistic(coordinate - Math.Log(cap * count)), Priors.Rate(rare.Kind, Math.Exp(coordinate) / count)))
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
                variance = structure.IsCounted ? 1 / ((1 / variance) + (1 / MostForCounts)) : variance;
                double? shift = rare.Kind == EventKind.Outlier ? numbers("shift variance") : null;
                return (variance, Priors.Size(coordinate) + (shift is double other ? Priors.Alike(Math.Log(other / variance)) : 0));
            });
        }

        // The mean is a number of the sizes' own deviations, so one episode cannot make it certain what the next will be.
        if (rare is { Kind: EventKind.Episode, Mean: null })
        {
            yield return new(rare.MeanName, 2, _ => 0, (coordinate, numbers) =>
                (coordinate * Math.Sqrt(rare.Variance ?? numbers(rare.VarianceName)!.Value), Priors.Near(coordinate, 1.5)));
        }
    }

    /// <summary>Three deviations of its own noise and two of the others; for an outlier, five of its own and three of the others.</summary>
    private double LeastRare(Noise noise, Numbers numbers)
    {
        double VarianceOf(Noise each) => each switch
        {
            { Role: NoiseRole.Observation } when structure.IsCounted => scale.Variance,
            { Second: not null } => each.Filled(numbers).WholeVariance,
            _ => each.Variance ?? numbers(each.VarianceName)!.Value,
        };
        double others = noises.Where(other => other.Name != noise.Name && other is { Unit: 1, Role: not NoiseRole.Slope }).Sum(VarianceOf);
        (double own, double rest) = noise.Rare!.Kind switch
        {
            EventKind.Outlier => (25, 9),

            // A change of slope is that large after a tenth of the series.
            EventKind.Slope => (9, 400 / (count * count)),
            EventKind.Episode => (0, 25),
            _ => (9, 4),
        };
        double least = (own * VarianceOf(noise)) + (rest * noise.Unit * Math.Max(others, LeastNoise * scale.Variance));
        return structure.IsCounted ? Math.Min(least, LeastForCounts) : least;
    }

    private IEnumerable<Unknown> Coefficients(Part part)
    {
        if (part is TrendPart { IsDamped: true, Damping: null })
        {
            yield return new(TrendPart.DampingName, 1, _ => 0.5, (coordinate, _) =>
                (LeastDamping + ((MostDamping - LeastDamping) * Logistic(coordinate)), Priors.Near(coordinate, 1.5)));
        }

        if (part is EpisodePart { Persistence: null })
        {
            // A search from rest looks for episodes that hold, and one from wandering for episodes that fade.
            yield return new(EpisodePart.PersistenceName, 20, temper => temper == Temper.Resting ? 0.2 : 3, (coordinate, _) =>
                (1 / (1 + (0.002 * Math.Pow(Math.Sinh(coordinate), 2))), 0))
            { IsFolded = true };
        }

        if (part is EpisodePart { Ending: null })
        {
            // Unless it fades, an episode lasts about ten steps, give or take a factor of five.
            yield return new(EpisodePart.EndingName, 2, temper => temper == Temper.Resting ? 0 : 1, (coordinate, _) =>
                (1 / (2 + (8 * Math.Exp(coordinate))), Priors.Near(coordinate, 1.6)));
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

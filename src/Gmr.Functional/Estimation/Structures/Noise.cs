namespace Gmr.Functional;

/// <summary>What a noise moves.</summary>
internal enum NoiseRole
{
    Observation,
    Level,
    Slope,
    Season,
    Autoregression,
    Acceleration,
    Episode,
}

/// <summary>A structure's numbers by name, with null for those that stay as they are.</summary>
internal delegate double? Numbers(string name);

/// <summary>A rare and large component of a noise. A null number is to be fitted.</summary>
internal sealed record Rare(EventKind Kind, string Name, double? Probability, double? Variance)
{
    public double? Probability { get; } = Probability is null or (> 0 and < 0.5)
        ? Probability
        : throw new GmrException($"{Name} probability", $"must lie between 0 and 0.5, not {Text.Exact(Probability.Value)}");

    public double? Variance { get; } = Noise.Checked(Name, Variance);

    public string ProbabilityName => $"{Name} probability";

    public string VarianceName => $"{Name} variance";

    public string MeanName => $"{Name} mean";

    /// <summary>Episodes tend to one side, and so have one. Other events have none.</summary>
    public double? Mean { get; init; }

    public Rare Filled(Numbers numbers) =>
        new(Kind, Name, numbers(ProbabilityName) ?? Probability, numbers(VarianceName) ?? Variance) { Mean = numbers(MeanName) ?? Mean };

    public IEnumerable<(string Name, double? Value)> Parameters() => Kind == EventKind.Episode
        ? [(ProbabilityName, Probability), (MeanName, Mean), (VarianceName, Variance)]
        : [(ProbabilityName, Probability), (VarianceName, Variance)];
}

/// <summary>One source of noise in a structure. A null number is to be fitted.</summary>
/// <param name="Role">What it moves.</param>
/// <param name="Name">What its parameters are called.</param>
/// <param name="Variance">Of the usual component.</param>
internal sealed record Noise(NoiseRole Role, string Name, double? Variance)
{
    public const string WildName = "wild value";

    public double? Variance { get; init => field = Checked(Name, value); } = Checked(Name, Variance);

    public string VarianceName => $"{Name} variance";

    public Rare? Rare { get; init; }

    /// <summary>A third component, for values so far off that one variance could not serve both them and ordinary outliers.</summary>
    public Rare? Wild { get; init; }

    /// <summary>The usual noise is this times the root of its variance; null for a standard normal.</summary>
    public Mixture? Shape { get; init; }

    /// <summary>A shape that is fitted, in place of one that is given.</summary>
    public SecondMode? Second { get; init; }

    /// <summary>The one or the other, when the numbers are given.</summary>
    public Mixture? AnyShape => Second?.Shape(Variance!.Value) ?? Shape;

    /// <summary>Of all the usual components together.</summary>
    public double WholeVariance => Variance!.Value * (Second is null ? 1 : AnyShape!.Covariance[0, 0]);

    /// <summary>A variance of this noise that is like a variance of one in the observation.</summary>
    public double Unit { get; init; } = 1;

    public IEnumerable<Rare> Rares => new[] { Rare, Wild }.OfType<Rare>();

    public static double? Checked(string name, double? variance) => variance is null or (>= 0 and < double.PositiveInfinity)
        ? variance
        : throw new GmrException($"{name} variance", $"must be a finite number, zero or more, not {Text.Exact(variance.Value)}");

    public Noise Filled(Numbers numbers) => this with
    {
        Variance = numbers(VarianceName) ?? Variance,
        Second = Second?.Filled(numbers),
        Rare = Rare?.Filled(numbers),
        Wild = Wild?.Filled(numbers),
    };

    public IEnumerable<(string Name, double? Value)> Parameters() =>
        [(VarianceName, Variance), .. Second?.Parameters() ?? [], .. Rares.SelectMany(rare => rare.Parameters())];
}

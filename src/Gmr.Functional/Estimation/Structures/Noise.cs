namespace Gmr.Functional;

/// <summary>One source of noise in a structure, with an optional rare and large component. A null number is to be fitted.</summary>
/// <param name="Name">What its parameters are called.</param>
/// <param name="Variance">Of the usual component.</param>
internal sealed record Noise(string Name, double? Variance)
{
    public double? Variance { get; init; } = Variance is null or (>= 0 and < double.PositiveInfinity)
        ? Variance
        : throw new GmrException($"{Name} variance", $"must be a finite number, zero or more, not {Text.Exact(Variance.Value)}");

    /// <summary>"shift" or "outlier", or null where there is no rare component.</summary>
    public string? Rare { get; init; }

    public double? RareProbability { get; init; }

    public double? RareVariance { get; init; }

    /// <summary>A third component, for values so far off that one variance could not serve both them and ordinary outliers.</summary>
    public (double Probability, double Variance)? Wild { get; init; }

    /// <summary>Its variance in the units of the observation's, to the size that would matter in a series.</summary>
    public double Unit { get; init; } = 1;

    public string RareName => Rare == "outlier" || Name == "level" ? Rare! : $"{Name} {Rare}";

    public Noise WithRare(string rare, double? probability, double? variance) =>
        probability is null or (> 0 and < 0.5)
            ? this with { Rare = rare, RareProbability = probability, RareVariance = new Noise(rare, variance).Variance }
            : throw new GmrException($"{rare} probability", $"must lie between 0 and 0.5, not {Text.Exact(probability.Value)}");

    public IEnumerable<(string Name, double? Value)> Parameters() => Rare is null
        ? [($"{Name} variance", Variance)]
        : [($"{Name} variance", Variance), ($"{RareName} probability", RareProbability), ($"{RareName} variance", RareVariance), .. WildParameters()];

    private (string, double?)[] WildParameters() => Wild is (double probability, double variance) ? [("wild value probability", probability), ("wild value variance", variance)] : [];
}

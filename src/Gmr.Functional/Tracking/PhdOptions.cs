namespace Gmr.Functional;

/// <summary>How targets come and go in a GM-PHD filter, and how its intensity is kept small.</summary>
/// <param name="Births">The intensity of the targets that appear at a step; its total weight is their expected number.</param>
[TypeFormatterSource(typeof(Notebook))]
public sealed record PhdOptions(Mixture Births)
{
    /// <summary>The chance that a target lasts from one step to the next.</summary>
    public double Survival { get; init; } = 0.99;

    /// <summary>Components that stand for fewer targets than this are dropped.</summary>
    public double MinWeight { get; init; } = 1e-5;

    /// <summary>Components within this squared Mahalanobis distance of a heavier one are merged into it.</summary>
    public double MergeWithin { get; init; } = 4;

    /// <summary>The most components to keep.</summary>
    public int MaxComponents { get; init; } = 100;
}

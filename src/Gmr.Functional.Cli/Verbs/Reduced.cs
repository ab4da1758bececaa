namespace Gmr.Functional.Cli;

/// <summary>How a mixture was made smaller.</summary>
internal enum ReductionMethod
{
    Merged,
    Refined,
    Optimised,
    PrunedAndMerged,
}

/// <summary>What <c>gmr reduce</c> found.</summary>
/// <param name="Original">The mixture read.</param>
/// <param name="Mixture">The result.</param>
/// <param name="Method">How it was reached.</param>
internal sealed record Reduced(Mixture Original, Mixture Mixture, ReductionMethod Method)
{
    /// <summary>The name of the criterion, if one chose merges.</summary>
    public string? Criterion { get; init; }

    /// <summary>The merges that it chose.</summary>
    public List<MergeStep> Merges { get; init; } = [];

    /// <summary>KL(original ‖ result), if it was optimised.</summary>
    public double? Divergence { get; init; }

    /// <summary>The originals in each component, if merges alone made it.</summary>
    public IReadOnlyList<IReadOnlyList<int>>? Clusters => (Method, Merges) switch
    {
        (ReductionMethod.Merged, [.., MergeStep last]) => last.Clusters,
        (ReductionMethod.Merged, []) => Original.Clusters(Math.Max(Original.Count, 1)),
        _ => null,
    };
}

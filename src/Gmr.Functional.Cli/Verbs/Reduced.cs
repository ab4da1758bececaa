namespace Gmr.Functional.Cli;

/// <summary>What <c>gmr reduce</c> found.</summary>
/// <param name="Original">The mixture read.</param>
/// <param name="Mixture">The result.</param>
/// <param name="Criterion">The name of the criterion, or null if the result was optimised.</param>
/// <param name="Merges">The merges that led to it, none if it was optimised.</param>
/// <param name="Divergence">KL(original ‖ result), if it was optimised.</param>
internal sealed record Reduced(Mixture Original, Mixture Mixture, string? Criterion, List<MergeStep> Merges, double? Divergence)
{
    /// <summary>The originals in each component. An optimised component is a blend of all.</summary>
    public IReadOnlyList<IReadOnlyList<int>>? Clusters =>
        Criterion is null ? null : Merges.Count > 0 ? Merges[^1].Clusters : Original.Clusters(Original.Count);
}

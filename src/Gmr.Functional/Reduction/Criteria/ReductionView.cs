namespace Gmr.Functional;

/// <summary>
/// What a criterion may see of a reduction between two merges. It never changes, so a caller may keep a candidate.
/// </summary>
/// <param name="original">The starting mixture.</param>
/// <param name="byLabel">The components, with null for those merged away.</param>
internal sealed class ReductionView(Mixture original, Component?[] byLabel)
{
    private int[]? labels;

    public Mixture Original => original;

    /// <summary>Whether a cost has depended on more than its own pair.</summary>
    public bool WasSurveyed => labels is not null;

    public Mixture Current => field ??= Mixture.Create(Labels.Select(ComponentAt));

    private int[] Labels => labels ??= [.. Enumerable.Range(0, byLabel.Length).Where(label => byLabel[label] is not null)];

    public Component ComponentAt(int label) => byLabel[label]!;

    public int IndexOf(int label) => Array.BinarySearch(Labels, label);

    public ReductionView After(int first, int second, Component merged)
    {
        Component?[] next = [.. byLabel];
        (next[first], next[second]) = (merged, null);
        return new(original, next);
    }
}

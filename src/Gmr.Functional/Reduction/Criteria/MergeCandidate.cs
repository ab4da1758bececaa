using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A pair that a <see cref="Criterion"/> is asked to price. A criterion that reads <see cref="Current"/> or an index
/// is asked about every pair again after each merge; any other only about the pairs that changed.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed class MergeCandidate
{
    private readonly ReductionView view;
    private readonly int firstLabel;
    private readonly int secondLabel;

    internal MergeCandidate(ReductionView view, int firstLabel, int secondLabel) =>
        (this.view, this.firstLabel, this.secondLabel) = (view, firstLabel, secondLabel);

    /// <summary>The one that comes earlier in the mixture.</summary>
    public Component First => view.ComponentAt(firstLabel);

    /// <summary>The one that comes later.</summary>
    public Component Second => view.ComponentAt(secondLabel);

    /// <summary>What the two would become.</summary>
    public Component Merged => field ??= First.Merge(Second);

    /// <summary>The mixture that the reduction started from.</summary>
    public Mixture Original => view.Original;

    /// <summary>The mixture before this merge.</summary>
    public Mixture Current => view.Current;

    /// <summary>The place of <see cref="First"/> in <see cref="Current"/>.</summary>
    public int FirstIndex => view.IndexOf(firstLabel);

    /// <summary>The place of <see cref="Second"/> in <see cref="Current"/>.</summary>
    public int SecondIndex => view.IndexOf(secondLabel);

    /// <summary>A copy of the two records.</summary>
    internal Packed Pair => Component.Pack([First, Second]);

    /// <summary>Two components of a mixture, to try a criterion on. The indices count from 0, in either order.</summary>
    /// <exception cref="GmrException">The indices are equal or out of range.</exception>
    public static MergeCandidate Of(Mixture mixture, int first, int second)
    {
        RequirePair(mixture, first, second);
        return new(new(mixture, [.. mixture.Components]), Math.Min(first, second), Math.Max(first, second));
    }

    /// <summary>The two components.</summary>
    public override string ToString() => $"{First} with {Second}";

    internal static void RequirePair(Mixture mixture, int first, int second)
    {
        if (first == second || (uint)first >= mixture.Count || (uint)second >= mixture.Count)
        {
            throw new GmrException("pair", $"needs two different indices from 0 to {mixture.Count - 1}, not {first} and {second}");
        }
    }
}

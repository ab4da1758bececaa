namespace Gmr.Functional;

/// <summary>
/// One merge of a reduction. Its mixture and clusters are computed when they are read, so steps that are
/// passed over cost nothing. Two steps are equal when their pair, cost and mixture are.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record MergeStep
{
    private readonly Mixture original;
    private readonly MergeStep? previous;
    private readonly Pick pick;

    /// <summary>Its mixture, while anything else holds it, so that the next step of a fold knows its own at no cost.</summary>
    private WeakReference<Mixture>? made;

    internal MergeStep(Mixture original, MergeStep? previous, Pick pick, MergeCursor cursor)
    {
        (this.original, this.previous, this.pick) = (original, previous, pick);
        (First, Second) = (cursor.Survivors.IndexOf(pick.First), cursor.Survivors.IndexOf(pick.Second));
        (IsFallback, Order) = (cursor.FellBack, cursor.Survivors.Count);
    }

    /// <summary>The lower index of the pair, from 0, in the mixture before this step. The merged component takes its place.</summary>
    public int First { get; }

    /// <summary>The higher index of the pair.</summary>
    public int Second { get; }

    /// <summary>The criterion's cost, or the fall-back's if <see cref="IsFallback"/>.</summary>
    public double Cost => pick.Cost;

    /// <summary>Whether the criterion left out every pair, so that Runnalls' (or, among point masses, a blurred copy) chose.</summary>
    public bool IsFallback { get; }

    /// <summary>How many components are left.</summary>
    public int Order { get; }

    /// <summary>The mixture after this step.</summary>
    public Mixture Mixture => made?.TryGetTarget(out Mixture? held) == true ? held! : Noted(Reduction.Apply(original, Picks()));

    /// <summary>For each component of <see cref="Mixture"/>, the indices of the original components that went into it.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Clusters => Reduction.Gather(original.Count, Picks());

    /// <inheritdoc/>
    public bool Equals(MergeStep? other) =>
        other is not null && (First, Second, Cost, IsFallback) == (other.First, other.Second, other.Cost, other.IsFallback)
        && Mixture == other.Mixture;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(First, Second, Cost, Order);

    /// <summary>The pair, the cost and the order.</summary>
    public override string ToString() =>
        $"merge {First} and {Second} at cost {Text.Number(Cost)}{(IsFallback ? " (fall-back)" : "")}, leaving {Order}";

    internal Mixture ApplyTo(Mixture mixture) => mixture.Count == Order + 1 && mixture == (previous?.Mixture ?? original)
        ? Noted(mixture.Merge(First, Second))
        : throw new GmrException(
            "step", $"was made for another mixture, of {Order + 1} components; to merge the same places in this one, pass their indices");

    private Mixture Noted(Mixture mixture)
    {
        made = new(mixture);
        return mixture;
    }

    private Stack<Pick> Picks()
    {
        Stack<Pick> picks = new(original.Count - Order);
        for (MergeStep? step = this; step is not null; step = step.previous)
        {
            picks.Push(step.pick);
        }

        return picks;
    }
}

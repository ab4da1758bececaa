namespace Gmr.Functional;

/// <summary>How a filter or a smoother keeps its mixtures small, and how it runs.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record FilterOptions
{
    /// <summary>Sixteen components, chosen by <see cref="Criteria.Bound"/>.</summary>
    public static FilterOptions Default { get; } = new();

    /// <summary>M: each step is reduced to at most this many components. Time grows as its square.</summary>
    public int MaxComponents
    {
        get;
        init => field = value >= 1 && value <= Limits.KeptComponents
            ? value
            : throw new GmrException("max components", $"must be from 1 to the limit of {Limits.KeptComponents}, not {value}");
    } = 16;

    /// <summary>What chooses each merge.</summary>
    public Criterion Criterion { get; init; } = Criteria.Bound;

    /// <summary>Threads, cancellation and progress.</summary>
    public RunOptions Run { get; init; } = RunOptions.Default;

    /// <summary>M and the criterion's name.</summary>
    public override string ToString() => $"at most {MaxComponents} components, by {Criteria.NameOf(Criterion) ?? "a custom criterion"}";
}

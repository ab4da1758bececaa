namespace Gmr.Functional;

/// <summary>How a filter or a smoother keeps its mixtures small, and how it runs.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record FilterOptions
{
    /// <summary>Sixteen components, chosen by <see cref="Criteria.Bound"/>.</summary>
    public static FilterOptions Default { get; } = new();

    /// <summary>As many components as each step needs, up to 48: many in a first season, and few at rest.</summary>
    public static FilterOptions Auto { get; } = new() { MaxComponents = 48, NegligibleCost = 2e-5 };

    /// <summary>M: each step is reduced to at most this many components. Time grows as its square.</summary>
    public int MaxComponents
    {
        get;
        init => field = value >= 1 && value <= Limits.KeptComponents
            ? value
            : throw new GmrException("max components", $"must be from 1 to the limit of {Limits.KeptComponents}, not {value}");
    } = 16;

    /// <summary>A merge that costs less than this is made even when no more than M components are left. Zero by default.</summary>
    public double NegligibleCost
    {
        get;
        init => field = value is >= 0 and < double.PositiveInfinity
            ? value
            : throw new GmrException("negligible cost", $"must be a finite number, zero or more, not {Text.Exact(value)}");
    }

    /// <summary>What chooses each merge.</summary>
    public Criterion Criterion { get; init; } = Criteria.Bound;

    /// <summary>How the posterior of a whole series is found. By default the model and the series choose, and no other option.</summary>
    public SmoothingMethod Smoother
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new GmrException("smoother", "must be auto, two filters or windows");
    }

    /// <summary>Threads, cancellation and progress.</summary>
    public RunOptions Run { get; init; } = RunOptions.Default;

    /// <summary>M and the criterion's name.</summary>
    public override string ToString() =>
        $"{(NegligibleCost > 0 ? "as needed and " : "")}at most {MaxComponents} components, by {Criteria.NameOf(Criterion) ?? "a custom criterion"}";

    /// <summary>For work that is put off until a result is read, when the call's progress and cancellation are over.</summary>
    internal FilterOptions Deferred() => this with { Run = Run with { Progress = null, Cancellation = default } };
}

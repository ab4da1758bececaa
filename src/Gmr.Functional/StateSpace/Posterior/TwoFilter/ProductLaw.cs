using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The filter's unreduced terms times the backward likelihood of their regime, at one step. Only its moments are kept, and each
/// read of a mixture computes it again.
/// </summary>
internal sealed class ProductLaw : ISmoothedLaw
{
    private readonly BackwardStep backward;

    public ProductLaw(FilterStep forward, BackwardStep backward)
    {
        Forward = forward;
        this.backward = backward;
        StepTerms terms = IsCount ? Counted(components: 0) : Collapsed();
        WeighedTerms weighed = Weigh(terms.Terms);
        LogTotal = forward.Before.LogLikelihood + weighed.LogTotal + backward.GreatestLogScale;
        Noise = NoiseShares.Of(forward.Model, weighed.Shares, terms.Origins, forward.Sweep);
        Packed whole = weighed.Shares.Length == 1 ? weighed.Weighted() : Moments.Collapse(weighed.Weighted());
        whole = IsCount ? WeighedTerms.Finite(whole, forward.Index) : Uncentred(whole);
        Mean = backward.IsLast ? forward.Mean : ImmutableVector.Create(whole.Mean(0));
        Covariance = backward.IsLast ? forward.Covariance : Packed.Unpack(whole.Covariance(0), whole.Dimension);
    }

    public FilterStep Forward { get; }

    public NoiseShares Noise { get; }

    /// <summary>The log-likelihood of the whole series, as this step's product has it.</summary>
    public double LogTotal { get; }

    public ImmutableVector Mean { get; }

    public ImmutableMatrix Covariance { get; }

    private Engine Engine => Forward.Options.Run.Engine;

    private bool IsCount => Forward.Model.Family is not null && !Filtering.IsMissing(Forward.Observation);

    /// <summary>The one Gaussian with the product's moments.</summary>
    public Packed Whole() => Mixture.Pack([1], [Mean], [Covariance], checkDefiniteness: false);

    public Mixture Project(ImmutableMatrix? rows)
    {
        Mixture state = backward.IsLast ? Forward.Filtered : Expand(Terms());
        return rows is null ? state : state.Affine(rows);
    }

    public Mixture Signal()
    {
        if (backward.IsLast)
        {
            return Forward.Signal;
        }

        StepTerms terms = Terms();
        int[]? regimes = Forward.Model.Regimes is null
            ? null
            : Array.ConvertAll(IsCount ? terms.Origins! : OriginsOfProducts(terms), origin => origin.Regime);
        return Signals.Of(Forward.Model, Expand(terms), regimes, Forward.At);
    }

    public Mixture? Given(bool isSystem, int component)
    {
        StepTerms terms = Terms();
        Origin[] origins = terms.OriginsIn(Forward.Model);
        bool IsChosen(int index) =>
            (isSystem ? origins[index].Shock : origins[index].Noise) == component && double.IsFinite(terms.Terms.Weight(index));
        int[] chosen = [.. Enumerable.Range(0, origins.Length).Where(IsChosen)];
        return chosen.Length > 0 ? Expand(new(terms.Terms.Pick(chosen), Array.ConvertAll(chosen, index => origins[index]))) : null;
    }

    /// <summary>What <see cref="Expand"/> takes: the filter's terms, or at a count the whole product, whose tails matter less.</summary>
    private StepTerms Terms() => IsCount ? Counted(Forward.Options.MaxComponents / 4) : Forward.Unreduced();

    private StepTerms Collapsed()
    {
        StepTerms terms = Forward.Unreduced();
        return terms with { Terms = Multiply(terms, collapse: true) };
    }

    /// <summary>A count is taken in last, since the later steps may put the state where the filter's terms have only their tails.</summary>
    private StepTerms Counted(int components)
    {
        StepTerms unseen = Forward.Predict().Update(Forward.Model.Steps.Nothing);
        StepTerms products = new(TermLists.Shift(Multiply(unseen, collapse: false), backward.Centre.AsSpan()), OriginsOfProducts(unseen));
        List<StepTerms> parts = [];
        foreach ((int regime, int first, int count) in products.Runs())
        {
            Packed own = count == products.Terms.Count ? products.Terms : TermLists.Slice(products.Terms, first, count);
            Origin[] origins = products.Origins![first..(first + count)];
            parts.Add(CountUpdate.Of(Forward.Model.Branches[regime], own, origins, Forward.Observation[0], Forward.Index, components));
        }

        return StepTerms.Join(parts);
    }

    private Origin[] OriginsOfProducts(StepTerms terms)
    {
        Origin[] origins = terms.OriginsIn(Forward.Model);
        IEnumerable<Origin> Repeated((int Regime, int First, int Count) run) => Enumerable
            .Repeat(origins[run.First..(run.First + run.Count)], backward.InRegime(run.Regime).Terms.Count).SelectMany(copy => copy);
        return [.. (terms with { Origins = origins }).Runs().SelectMany(Repeated)];
    }

    private Mixture Expand(StepTerms terms)
    {
        if (IsCount)
        {
            return new(WeighedTerms.Finite(Weigh(terms.Terms).Weighted(), Forward.Index));
        }

        Limits.RequireRoom(
            $"the smoothed mixture at step {Forward.Index + 1}", (long)terms.Terms.Count * backward.Count, terms.Terms.Dimension);
        return new(Uncentred(Weigh(Multiply(terms, collapse: false)).Weighted()));
    }

    private Packed Multiply(StepTerms terms, bool collapse) => Forward.Model.Regimes is null
        ? Engine.Multiply(terms.Terms, backward.InRegime(0).Terms, backward.Centre.AsSpan(), collapse)
        : MultiplyByRegime(terms, collapse);

    private Packed MultiplyByRegime(StepTerms terms, bool collapse)
    {
        ReadOnlySpan<double> centre = backward.Centre.AsSpan();
        List<Packed> products = [];
        double top = backward.GreatestLogScale;
        foreach ((int regime, int first, int count) in terms.Runs())
        {
            Likelihood likelihood = backward.InRegime(regime);
            Packed product = Engine.Multiply(TermLists.Slice(terms.Terms, first, count), likelihood.Terms, centre, collapse);
            products.Add(TermLists.Scale(product, likelihood.LogScale - top));
        }

        return TermLists.Join(products);
    }

    private WeighedTerms Weigh(Packed product)
    {
        WeighedTerms terms = new(product, Engine);
        return double.IsFinite(terms.LogTotal) ? terms : throw WeighedTerms.Overflow(Forward.Index);
    }

    private Packed Uncentred(Packed records) =>
        WeighedTerms.Finite(TermLists.Shift(records, backward.Centre.AsSpan()), Forward.Index);
}

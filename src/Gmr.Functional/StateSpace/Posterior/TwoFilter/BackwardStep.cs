using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The likelihood of all later observations, as a function of the state at one step. It is not a density: it is flat
/// in the directions that those observations say nothing of, and at the last step it is 1 everywhere.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record BackwardStep
{
    /// <summary>One for each regime, or one for all where what follows does not depend on the regime.</summary>
    private readonly Likelihood[] likelihoods;

    internal BackwardStep(long index, ImmutableVector centre, Likelihood[] likelihoods, bool isLast)
    {
        Index = index;
        Centre = centre;
        this.likelihoods = likelihoods;
        IsLast = isLast;
    }

    /// <summary>The step's place in the series, from 0.</summary>
    public long Index { get; }

    /// <summary>How many terms the likelihood has, in the regime where it has the most.</summary>
    public int Count => likelihoods.Max(likelihood => likelihood.Terms.Count);

    /// <summary>The filtered mean, from which e is measured so that large offsets do not cancel.</summary>
    internal ImmutableVector Centre { get; }

    internal bool IsLast { get; }

    internal double GreatestLogScale => likelihoods.Max(likelihood => likelihood.LogScale);

    /// <summary>ln p(later observations | state), for a state that the model can reach at this step.</summary>
    /// <exception cref="GmrException">
    /// The state is of another dimension or not finite, or the answer depends on the regime.
    /// </exception>
    public double LogLikelihood(ImmutableVector state) => likelihoods.Length == 1
        ? LogLikelihood(state, 0)
        : throw new GmrException($"step {Index + 1}", "the likelihood depends on this step's regime, so give one");

    /// <summary>ln p(later observations | state, this step's regime).</summary>
    /// <exception cref="GmrException">The state is of another dimension or not finite, or there is no such regime.</exception>
    public double LogLikelihood(ImmutableVector state, int regime)
    {
        Mixture.RequireLength("state", state, Centre.Count);
        if (regime < 0 || (regime >= likelihoods.Length && likelihoods.Length > 1))
        {
            throw new GmrException("regime", $"must be from 0 to {likelihoods.Length - 1}, not {regime}");
        }

        Packed point = new(1, Centre.Count);
        state.AsSpan().CopyTo(point.Mean(0));
        Likelihood likelihood = InRegime(regime);
        return likelihood.LogScale + Engine.Widest.Multiply(point, likelihood.Terms, Centre.AsSpan(), collapse: true).Weight(0);
    }

    /// <summary>Equal in every number.</summary>
    public bool Equals(BackwardStep? other) =>
        other is not null && Index == other.Index && Centre == other.Centre && likelihoods.Length == other.likelihoods.Length
        && Enumerable.Range(0, likelihoods.Length).All(regime => AreEqual(likelihoods[regime], other.likelihoods[regime]));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Index, Count, likelihoods[0].LogScale);

    /// <summary>The index and the number of terms.</summary>
    public override string ToString() => $"backward {Index}: {Count} terms";

    internal static BackwardStep AtEnd(FilterStep last) =>
        new(last.Index, last.Mean, [Likelihood.Flat(last.Model.StateDimension)], isLast: true);

    internal Likelihood InRegime(int regime) => likelihoods[likelihoods.Length == 1 ? 0 : regime];

    private static bool AreEqual(Likelihood left, Likelihood right) =>
        left.LogScale == right.LogScale && left.Terms.All.SequenceEqual(right.Terms.All);
}

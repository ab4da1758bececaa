using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The likelihood of all later observations, as a function of the state at one step. It is not a density: it is flat
/// in the directions that those observations say nothing of, and at the last step it is 1 everywhere.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record BackwardStep
{
    internal BackwardStep(long index, ImmutableVector centre, Packed terms, double logScale, bool isLast) =>
        (Index, Centre, Terms, LogScale, IsLast) = (index, centre, terms, logScale, isLast);

    /// <summary>The step's place in the series, from 0.</summary>
    public long Index { get; }

    /// <summary>How many terms the likelihood has.</summary>
    public int Count => Terms.Count;

    /// <summary>The filtered mean, from which e is measured so that large offsets do not cancel.</summary>
    internal ImmutableVector Centre { get; }

    /// <summary>Records (c, h, L) of the terms exp(c + h'e − ½ e'Le).</summary>
    internal Packed Terms { get; }

    /// <summary>The logarithm of a factor of all the terms, kept apart so that it costs their c no digits.</summary>
    internal double LogScale { get; }

    internal bool IsLast { get; }

    /// <summary>ln p(later observations | state), for a state that the model can reach at this step.</summary>
    /// <exception cref="GmrException">The state is of another dimension, or not finite.</exception>
    public double LogLikelihood(ImmutableVector state)
    {
        Mixture.RequireLength("state", state, Terms.Dimension);
        Packed point = new(1, Terms.Dimension);
        state.AsSpan().CopyTo(point.Mean(0));
        return LogScale + Engine.Widest.Multiply(point, Terms, Centre.AsSpan(), collapse: true).Weight(0);
    }

    /// <summary>Equal in every number.</summary>
    public bool Equals(BackwardStep? other) =>
        other is not null && Index == other.Index && Centre == other.Centre && LogScale == other.LogScale && Terms.All.SequenceEqual(other.Terms.All);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Index, Count, LogScale);

    /// <summary>The index and the number of terms.</summary>
    public override string ToString() => $"backward {Index}: {Count} terms";
}

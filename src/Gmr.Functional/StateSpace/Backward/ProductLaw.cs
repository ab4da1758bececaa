using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The product of the forward and backward terms at one step. Only its moments are kept, and each read of a mixture
/// computes it again.
/// </summary>
internal sealed class ProductLaw : ISmoothedLaw
{
    private readonly BackwardStep backward;

    public ProductLaw(FilterStep forward, BackwardStep backward)
    {
        Forward = forward;
        this.backward = backward;
        WeighedTerms terms = Multiply(ForwardTerms(), collapse: true);
        Noise = NoiseShares.Of(forward.Model, terms.Shares);
        Packed whole = Uncentred(Moments.Collapse(terms.Weighted()));
        Mean = backward.IsLast ? forward.Mean : ImmutableVector.Create(whole.Mean(0));
        Covariance = backward.IsLast ? forward.Covariance : Packed.Unpack(whole.Covariance(0), whole.Dimension);
    }

    public FilterStep Forward { get; }

    public NoiseShares Noise { get; }

    public ImmutableVector Mean { get; }

    public ImmutableMatrix Covariance { get; }

    public Mixture Project(ImmutableMatrix? rows)
    {
        Mixture state = backward.IsLast ? Forward.Filtered : Product(ForwardTerms());
        return rows is null ? state : state.Affine(rows);
    }

    public Mixture? Given(bool isSystem, int component)
    {
        Packed terms = ForwardTerms();
        int components = isSystem ? Noise.System.Count : Noise.Observation.Count;
        int run = Forward.Before.Terms.Count * (isSystem ? Noise.Observation.Count : 1);
        int[] chosen = [.. Enumerable.Range(0, terms.Count).Where(index => index / run % components == component && double.IsFinite(terms.Weight(index)))];
        return chosen.Length > 0 ? Product(terms.Pick(chosen)) : null;
    }

    /// <summary>The filter's terms before it reduced them, which still tell their noise components apart.</summary>
    private Packed ForwardTerms() => Filtering.PredictAndUpdate(Forward.Model, Forward.Before, Forward.Observation, Forward.Options);

    private Mixture Product(Packed forwardTerms)
    {
        Limits.RequireRoom($"the smoothed mixture at step {Forward.Index + 1}", (long)forwardTerms.Count * backward.Count, forwardTerms.Dimension);
        return new(Uncentred(Multiply(forwardTerms, collapse: false).Weighted()));
    }

    private WeighedTerms Multiply(Packed forwardTerms, bool collapse)
    {
        Engine engine = Forward.Options.Run.Engine;
        WeighedTerms terms = new(engine.Multiply(forwardTerms, backward.Terms, backward.Centre.AsSpan(), collapse), engine);
        return double.IsFinite(terms.LogTotal) ? terms : throw WeighedTerms.Overflow(Forward.Index);
    }

    private Packed Uncentred(Packed records)
    {
        for (int index = 0; index < records.Count; index++)
        {
            Span<double> mean = records.Mean(index);
            for (int row = 0; row < mean.Length; row++)
            {
                mean[row] += backward.Centre[row];
            }
        }

        return WeighedTerms.Finite(records, Forward.Index);
    }
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The non-linear parts of one backward step. No one linear fit holds everywhere, so a likelihood is found as posterior ÷ prior:
/// a reference Gaussian is split as the filter would split it, each piece is updated through its own fit, and the reference
/// is divided out. Each term is thereby confined to where its fit holds. Where nothing bends, this is the linear step.
/// </summary>
internal sealed class BentBackward(BackwardStep after, FilterStep later, FilterStep earlier)
{
    private const int RoughComponents = 3;

    private readonly Engine engine = later.Options.Run.Engine;
    private readonly Fineness fineness = Fineness.Backward(later.Options.MaxComponents);

    private Reference? sensorReference;
    private Reference? laterReference;

    /// <summary>p(observation | x) at the later step.</summary>
    public Likelihood Evidence(StateSpaceModel model, ImmutableVector observation)
    {
        sensorReference ??= Reference.ForSplitting(later, later.Predicted.Packed, new ProductLaw(later, after).Whole());
        using Covering cells = model.Steps.CoverForSensor(sensorReference.Prior, later.At, observation, fineness);
        return BackwardFilter.Reduce(sensorReference.Divide(cells.Updated(), cells.IsSplit), later, ref laterReference);
    }

    /// <summary>∫ p(x' | x) evidence(x') likelihood(x') dx', as a function of the earlier state x.</summary>
    public Likelihood Retreat(StateSpaceModel model, Likelihood likelihood, Likelihood evidence)
    {
        Likelihood product = BackwardFilter.Retreat(likelihood, evidence, model.Steps.AtRest, later, later.Mean);
        Likelihood updated = BackwardFilter.Reduce(product, later, ref laterReference);

        // A rough pass over the filter's own components shows where the reference must reach.
        WeighedTerms smoothed = new(Posterior(model, earlier.State.Terms, updated.Terms, Fineness.For(RoughComponents)), engine);
        Packed focus = double.IsFinite(smoothed.LogTotal) ? smoothed.Weighted() : throw WeighedTerms.Overflow(earlier.Index);
        Reference reference = Reference.ForSplitting(earlier, earlier.Filtered.Packed, focus);
        Packed posterior = Posterior(model, reference.Prior, updated.Terms, fineness);
        return reference.Divide(posterior, posterior.Count > updated.Terms.Count * model.SystemNoise.Count).Times(updated.LogScale);
    }

    /// <summary>A prior of the earlier state times the terms of the later one, taken back through the motion.</summary>
    private Packed Posterior(StateSpaceModel model, Packed prior, Packed terms, Fineness pieces)
    {
        ImmutableMatrix identity = model.Steps.Identity;
        SparseMatrix standard = SparseMatrix.Of(identity);
        Dynamics noise = model.Steps.DynamicsAt(later.At);
        Packed nothingSeen = Likelihood.Flat(model.StateDimension).Terms;
        ImmutableVector drift = -later.Mean;
        using Covering cells = model.Steps.CoverForMotion(prior, later.At, noise, pieces);
        return TermLists.Join(Array.ConvertAll(cells.Pieces(), piece =>
        {
            Dynamics fit = new(piece.Slopes, identity, default, noise.Predict(piece.Rest));
            Packed densities = engine.Convert(engine.Retreat(terms, nothingSeen, fit, drift.AsSpan()), standard, toDensities: true);
            return TermLists.Scale(Moments.Map(densities, piece.Root, piece.Mean), piece.LogWeight);
        }));
    }
}

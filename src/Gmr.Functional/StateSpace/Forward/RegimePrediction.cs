using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The state before an observation, under one regime's model. Its linear part is put off: a linear sensor then predicts and
/// updates in one kernel, and the predicted terms are never stored.
/// </summary>
internal readonly struct RegimePrediction
{
    private readonly StepTime at;
    private readonly FilterOptions options;

    /// <summary>The earlier terms, or their images under a non-linear motion.</summary>
    private readonly Packed moved;

    private readonly Dynamics pending;

    /// <param name="model">A model without regimes.</param>
    /// <param name="earlier">The log-weighted terms that enter the step.</param>
    /// <param name="at">The step.</param>
    /// <param name="options">They set how finely the terms are split.</param>
    public RegimePrediction(StateSpaceModel model, Packed earlier, StepTime at, FilterOptions options)
    {
        Filtering.RequireFit(model, earlier, at.Index);
        Model = model;
        this.at = at;
        this.options = options;
        pending = model.Steps.DynamicsAt(at);
        moved = earlier;
        if (model.Motion is not null)
        {
            using Covering cells = model.Steps.CoverForMotion(earlier, at, pending, Fineness.For(options.MaxComponents));
            moved = WeighedTerms.Finite(cells.Images(isTransition: true), at.Index);
            WasSplit = cells.IsSplit;
        }
    }

    public StateSpaceModel Model { get; }

    private bool WasSplit { get; }

    /// <summary>Every term with every shock, shock by shock, with plain weights.</summary>
    public Packed Components() => pending.Predict(TermLists.Reweigh(moved.Copy(), Math.Exp));

    /// <summary>Every predicted term with every component of the observation noise, not yet normalised.</summary>
    public StepTerms Update(ImmutableVector observation)
    {
        if (Model.Sensor is not null && !Filtering.IsMissing(observation))
        {
            return UpdateInCells(observation);
        }

        if (Model.Family is not null && Model.Steps.RequireObservation(at.Index, observation) == 0)
        {
            StepTerms unseen = Update(Model.Steps.Nothing);
            StepTerms seen = CountUpdate.Of(Model, unseen.Terms, unseen.OriginsIn(Model), observation[0], at.Index, options.MaxComponents);
            return seen with { IsInPieces = seen.IsInPieces || WasSplit };
        }

        Packed terms =
            options.Run.Engine.Advance(moved, pending, Model.Steps.SensorsAt(at.Index, observation), observation.AsSpan());
        return new(terms, null) { IsInPieces = WasSplit };
    }

    private StepTerms UpdateInCells(ImmutableVector observation)
    {
        List<Packed> byShock = [];
        List<int> shocks = [];
        Packed carried = Model.Motion is null ? Moments.Map(moved, pending.Matrix, default) : moved;
        for (int shock = 0; shock < pending.Shocks.Count; shock++)
        {
            // The noise has made the motion's pieces overlap, so they are gathered before the sensor splits them again.
            Packed predicted = TermLists.Shocked(carried, pending.Shocks[shock], pending.LogWeights[shock]);
            if ((WasSplit ? StepTerms.Reduced(predicted, isInPieces: true, options, at.Index) : predicted) is Packed kept)
            {
                byShock.Add(kept);
                shocks.AddRange(Enumerable.Repeat(shock, kept.Count));
            }
        }

        using Covering cells =
            Model.Steps.CoverForSensor(TermLists.Join(byShock), at, observation, Fineness.For(options.MaxComponents));
        Packed terms = cells.Updated();
        Origin[] origins = new Origin[terms.Count];
        for (int index = 0; index < origins.Length; index++)
        {
            origins[index] = new(0, shocks[cells.ParentOf(index % cells.Count)], index / cells.Count);
        }

        return new(terms, origins) { IsInPieces = cells.IsSplit };
    }
}

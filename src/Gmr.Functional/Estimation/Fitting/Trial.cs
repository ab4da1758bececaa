using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A linear model that a search tries, with its log-prior.</summary>
internal sealed record Trial(Frame Frame, Mixture System, Mixture Sensor, Mixture Initial, double LogPrior)
{
    public Clearing? Clearing { get; init; }

    public Family? Family { get; init; }

    /// <summary>Whether one backward scan can give its score: one value is observed, with noise, and no noise is correlated.</summary>
    public bool IsScorable => Sensor.Dimension == 1 && Initial.Count == 1
        && (Family is not null || Sensor.Components.All(part => part.Covariance[0, 0] > 0))
        && System.Components.All(part => part.Covariance == ImmutableMatrix.Diagonal(part.Covariance.DiagonalEntries().AsSpan()));

    public static Trial? Of(StateSpaceModel model) => model is { Motion: null, Sensor: null, Rates: null, Regimes: null }
        ? new(Frame.Of(model), model.SystemNoise, model.ObservationNoise, model.Initial, 0) { Family = model.Family }
        : null;

    public static Trial Of(Structure filled, Frame frame, Mixture initial, double logPrior = 0) =>
        new(frame, NoiseMixture.OfSystem(filled).Mixture, NoiseMixture.OfObservation(filled).Mixture, initial, logPrior)
        {
            Clearing = Functional.Clearing.Of(filled),
            Family = filled.Family,
        };

    public StateSpaceModel ToModel()
    {
        StateSpaceModel model = Frame.ToModel(System, Sensor, Initial);
        model = Family is null ? model : model.WithFamily(Family);
        return Clearing?.Into(model) ?? model;
    }

    /// <summary>
    /// Whether they differ only in what the score covers: the noises but for the system's means, clearing, and the start.
    /// </summary>
    public bool DiffersInNoiseFrom(Trial other) => Frame == other.Frame && Family == other.Family
        && Enumerable.Range(0, System.Count).All(index => System.Packed.Mean(index).SequenceEqual(other.System.Packed.Mean(index)));

    /// <exception cref="GmrException">The model ends before the series.</exception>
    public Stage[] Stages(int steps)
    {
        Memo<ChainMove[]> motions = new();
        Memo<SparseMatrix> rows = new();
        Stage[] stages = new Stage[steps];
        bool varies =
            new[] { Frame.Transition, Frame.Gain, Frame.Observation, Frame.StateOffset, Frame.ObservationOffset, Frame.ObservationGain }
            .Any(matrix => matrix is { Varies: true });
        for (int step = 0; step < steps; step++)
        {
            stages[step] = step > 0 && !varies ? stages[0] : new(
                motions.For([Frame.Transition.At(step, "F"), Frame.StateOffset.At(step, "stateOffset"), Frame.Gain.At(step, "G")], Motions),
                rows.For([Frame.Observation.At(step, "H")], matrices => SparseMatrix.Of(matrices[0])),
                Frame.ObservationOffset.At(step, "observationOffset")[0, 0],
                Frame.ObservationGain?.At(step, "D")[0, 0] ?? 1);
        }

        return stages;
    }

    private ChainMove[] Motions(ImmutableMatrix[] matrices)
    {
        ImmutableMatrix[] transitions = Clearing is null ? [matrices[0]] : [matrices[0], Clearing.Value.Cleared(matrices[0])];
        return Array.ConvertAll(transitions, transition => new ChainMove(transition, matrices[1].Column(0), matrices[2].Transpose(), 0));
    }
}

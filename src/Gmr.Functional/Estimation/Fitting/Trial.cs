using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A linear model that a search tries, with its log-prior.</summary>
internal sealed record Trial(Frame Frame, Mixture System, Mixture Sensor, Mixture Initial, double LogPrior)
{
    /// <summary>Whether one backward scan can give its score: one value is observed, with noise, and no noise is correlated.</summary>
    public bool IsScorable => Sensor.Dimension == 1 && Initial.Count == 1 && Sensor.Components.All(part => part.Covariance[0, 0] > 0)
        && System.Components.All(part => part.Covariance == ImmutableMatrix.Diagonal(part.Covariance.DiagonalEntries().AsSpan()));

    public static Trial? Of(StateSpaceModel model) =>
        model.IsPlain ? new(Frame.Of(model), model.SystemNoise, model.ObservationNoise, model.Initial, 0) : null;

    public StateSpaceModel ToModel() => Frame.ToModel(System, Sensor, Initial);

    /// <summary>Whether they differ only in what the score covers: the noises' weights and variances, and the initial state.</summary>
    public bool DiffersInNoiseFrom(Trial other) => Frame == other.Frame && HaveOneMean(System, other.System) && HaveOneMean(Sensor, other.Sensor);

    /// <exception cref="GmrException">The model ends before the series.</exception>
    public Stage[] Stages(int steps)
    {
        Memo<ChainMove> motions = new();
        Memo<SparseMatrix> rows = new();
        Stage[] stages = new Stage[steps];
        bool varies = new[] { Frame.Transition, Frame.Gain, Frame.Observation, Frame.StateOffset, Frame.ObservationOffset, Frame.ObservationGain }
            .Any(matrix => matrix is { Varies: true });
        for (int step = 0; step < steps; step++)
        {
            stages[step] = step > 0 && !varies ? stages[0] : new(
                motions.For([Frame.Transition.At(step, "F"), Frame.StateOffset.At(step, "stateOffset"), Frame.Gain.At(step, "G")], Motion),
                rows.For([Frame.Observation.At(step, "H")], matrices => SparseMatrix.Of(matrices[0])),
                Frame.ObservationOffset.At(step, "observationOffset")[0, 0],
                Frame.ObservationGain?.At(step, "D")[0, 0] ?? 1);
        }

        return stages;
    }

    private static ChainMove Motion(ImmutableMatrix[] matrices) => new(matrices[0], matrices[1].Column(0), matrices[2].Transpose(), 0);

    private static bool HaveOneMean(Mixture left, Mixture right) =>
        Enumerable.Range(0, left.Count).All(index => left.Packed.Mean(index).SequenceEqual(right.Packed.Mean(index)));
}

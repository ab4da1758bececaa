using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>p(the earlier state, its regime, the shock | this step's state and regime, the earlier observations).</summary>
internal sealed class StepReversal
{
    private readonly long index;
    private readonly Reversal reversal;
    private readonly Range[] ranges;

    /// <summary>For each joint Gaussian, the earlier regime and the shock.</summary>
    private readonly List<Origin> origins = [];

    public StepReversal(FilterStep step)
    {
        index = step.Index;
        StateSpaceModel[] models = step.Model.Branches;
        ranges = new Range[models.Length];
        List<Packed> joints = [];
        for (int regime = 0; regime < models.Length; regime++)
        {
            int first = origins.Count;
            Packed entering = step.Before.Terms.Copy();
            for (int term = 0; term < entering.Count && step.Model.Regimes is Regimes chain; term++)
            {
                entering.Weight(term) += Math.Log(step.Before.ChanceOf(chain, term, regime));
            }

            joints.AddRange(Joints(models[regime], entering, step));
            ranges[regime] = first..origins.Count;
        }

        reversal = new(TermLists.Join(joints));
    }

    public Origin Draw(ReadOnlySpan<double> state, int regime, Random random, Span<double> earlier)
    {
        int chosen = reversal.Draw(state, ranges[regime], random, earlier);
        return chosen >= 0 && Moments.AreFinite(earlier) ? origins[chosen] : throw WeighedTerms.Overflow(index);
    }

    /// <summary>The rows of one matrix above those of another.</summary>
    private static ImmutableMatrix Stacked(ImmutableMatrix above, ImmutableMatrix below) =>
        new(above.RowCount + below.RowCount, above.ColumnCount, [.. above.AsSpan(), .. below.AsSpan()]);

    /// <summary>
    /// Log-weighted Gaussians of (this state, the earlier one): each earlier term, or each piece of it, with each shock.
    /// </summary>
    private List<Packed> Joints(StateSpaceModel model, Packed entering, FilterStep step)
    {
        Dynamics dynamics = model.Steps.DynamicsAt(step.At);
        ImmutableMatrix later = Stacked(model.Steps.Identity, 0 * model.Steps.Identity);
        (Packed unshocked, int[] parents) = model.Motion is null
            ? (Moments.Map(entering, Stacked(dynamics.Matrix, model.Steps.Identity), default),
                [.. Enumerable.Range(0, entering.Count)])
            : InPieces(model, entering, step, later);
        Packed shocks = Moments.Map(dynamics.Shocks, later, default);
        List<Packed> joints = [];
        for (int shock = 0; shock < shocks.Count; shock++)
        {
            joints.Add(TermLists.Shocked(unshocked, shocks[shock], dynamics.LogWeights[shock]));
            origins.AddRange(parents.Select(parent => new Origin(step.Before.Labels?[parent] ?? 0, shock, 0)));
        }

        return joints;
    }

    private static (Packed Joints, int[] Parents) InPieces(
        StateSpaceModel model, Packed entering, FilterStep step, ImmutableMatrix later)
    {
        using Covering cells = model.Steps.CoverForMotion(
            entering, step.At, model.Steps.DynamicsAt(step.At), Fineness.For(step.Options.MaxComponents));
        LinearPiece[] pieces = cells.Pieces();
        double[] zeros = new double[model.StateDimension];
        Packed standard = Mixture.Normal(zeros, model.Steps.Identity).Packed;
        Packed[] joints = Array.ConvertAll(pieces, piece =>
        {
            Packed linear = Moments.Map(standard, Stacked(piece.Slopes, piece.Root), [.. zeros, .. piece.Mean]);
            linear.Weight(0) = 0;
            return TermLists.Shocked(linear, Moments.Map(piece.Rest, later, default)[0], piece.LogWeight);
        });
        return (TermLists.Join(joints), Array.ConvertAll(pieces, piece => piece.Parent));
    }
}

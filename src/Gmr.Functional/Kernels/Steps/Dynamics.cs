namespace Gmr.Functional.Kernels;

/// <summary>One step's x ↦ Fx + c + Gv, in the form that the kernels use.</summary>
internal sealed class Dynamics
{
    private readonly ImmutableMatrix gain;
    private readonly Packed noise;

    public Dynamics(ImmutableMatrix transition, ImmutableMatrix gain, ReadOnlySpan<double> offset, Packed noise)
    {
        (Matrix, this.gain, this.noise) = (transition, gain, noise);
        Transition = SparseMatrix.Of(transition);
        Shocks = Moments.Map(noise, gain, offset);
        LogWeights = TermLists.LogWeights(noise);
    }

    public ImmutableMatrix Matrix { get; }

    public SparseMatrix Transition { get; }

    public SparseMatrix Transposed => field ??= SparseMatrix.Transposing(Matrix);

    /// <summary>The components of c + Gv.</summary>
    public Packed Shocks { get; }

    public double[] LogWeights { get; }

    /// <summary>For each component, rows b with Σ bb' = GQG'.</summary>
    public SparseMatrix[] Directions => field ??= [.. Enumerable.Range(0, noise.Count).Select(DirectionsOf)];

    /// <summary>Every component of a state with every shock, shock by shock.</summary>
    public Packed Predict(Packed state)
    {
        Packed moved = Moments.Map(state, Matrix, default);
        Packed predicted = new(state.Count * Shocks.Count, state.Dimension);
        for (int index = 0; index < predicted.Count; index++)
        {
            GaussianAlgebra.Add(moved[index % state.Count], Shocks[index / state.Count], predicted[index]);
        }

        return predicted;
    }

    private SparseMatrix DirectionsOf(int component)
    {
        CovarianceRoot root = CovarianceRoot.Of(noise.Covariance(component), noise.Dimension);
        return SparseMatrix.Of(new ImmutableMatrix(root.Rank, noise.Dimension, root.Columns.ToArray()) * gain.Transpose());
    }
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>One step of a <see cref="GaussianChain"/>: a move, and then independent scalar readings of the state.</summary>
internal sealed record ChainLink(ChainMove Move, SparseMatrix Rows, double[] Variances, double[] Readings);

/// <summary>x ↦ Fx + c + Σ gε, with independent scalar shocks ε. The first are standard normal, and the rest are slots.</summary>
internal sealed class ChainMove(ImmutableMatrix transition, ImmutableVector offset, ImmutableMatrix shocks, int standard)
{
    public Congruence Forward { get; } = new(SparseMatrix.Of(transition));

    public Congruence Backward { get; } = new(SparseMatrix.Transposing(transition));

    /// <summary>c, as a line.</summary>
    public double[] Offset { get; } = [.. offset, .. new double[Lines.Padded(offset.Count) - offset.Count]];

    /// <summary>A row g for each shock.</summary>
    public SparseMatrix Shocks { get; } = SparseMatrix.Of(shocks);

    /// <summary>How many shocks come before the slots.</summary>
    public int Standard { get; } = standard;
}

using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// x = mean + root × u, with u standard, and a transition that takes it to slopes × u + the Gaussian <paramref name="Rest"/>.
/// </summary>
internal sealed record LinearPiece(
    double LogWeight, int Parent, double[] Mean, ImmutableMatrix Root, ImmutableMatrix Slopes, Packed Rest);

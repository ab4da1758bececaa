namespace Gmr.Functional;

/// <summary>
/// One account of what a step saw. The step's likelihood is the sum over its accounts of the factor times p(observation | x).
/// </summary>
/// <param name="Observation">What the target gave rise to; all NaN if nothing.</param>
/// <param name="LogFactor">The logarithm of the factor.</param>
/// <param name="Detection">Which detection that is, or −1.</param>
internal readonly record struct Account(ImmutableVector Observation, double LogFactor, int Detection);

/// <summary>A step's detections in clutter, and the accounts of them that passed the gate.</summary>
internal sealed record Sweep(IReadOnlyList<ImmutableVector> Detections, Account[] Accounts);

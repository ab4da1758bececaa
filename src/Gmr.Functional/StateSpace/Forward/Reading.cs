namespace Gmr.Functional;

/// <summary>An observation with its time, for a continuous model.</summary>
/// <param name="Time">In the unit of the model's rates, from any origin. It may repeat, but not run backwards.</param>
/// <param name="Observation">NaN marks a missing value, and the values of a sensor that did not report.</param>
public sealed record Reading(double Time, ImmutableVector Observation);

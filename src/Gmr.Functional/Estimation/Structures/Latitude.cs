namespace Gmr.Functional;

/// <summary>What an automatic structure may choose among.</summary>
/// <param name="Periods">The seasons to consider, shortest first.</param>
/// <param name="HasShifts">Whether it allows for shifts, and for changes of slope and of noise.</param>
/// <param name="HasOutliers">Whether it allows for outliers.</param>
internal sealed record Latitude(ImmutableVector Periods, bool HasShifts, bool HasOutliers);

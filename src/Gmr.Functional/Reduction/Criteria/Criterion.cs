namespace Gmr.Functional;

/// <summary>
/// The cost of merging a pair: the cheapest pair merges first. Infinity leaves the pair out, and NaN is an error.
/// It must be pure, since costs are remembered until one of the pair changes. <see cref="Criteria"/> has the built-in ones.
/// </summary>
public delegate double Criterion(MergeCandidate pair);

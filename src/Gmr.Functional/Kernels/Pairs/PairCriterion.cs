namespace Gmr.Functional.Kernels;

/// <summary>The criteria that have a vector form.</summary>
internal enum PairCriterion
{
    Bound,
    Pearson,
    PearsonUnweighted,
    Runnalls,
    Kitagawa,
    Salmond,
}

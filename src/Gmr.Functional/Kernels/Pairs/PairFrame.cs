namespace Gmr.Functional.Kernels;

/// <summary>A criterion with the coordinates that it is priced in.</summary>
/// <param name="Criterion">The formula.</param>
/// <param name="TotalWeight">The size of the weights.</param>
/// <param name="Range">
/// The root of a covariance, whose pivots are the coordinates, or null for all of them. Every criterion is unchanged by
/// a linear map, so keeping the pivots is the same as working in the range.
/// </param>
internal readonly record struct PairFrame(PairCriterion Criterion, double TotalWeight, CovarianceRoot? Range = null)
{
    /// <summary>For Salmond's criterion, the lower triangular matrix that whitens the chosen coordinates.</summary>
    private readonly double[]? whitening = Criterion == PairCriterion.Salmond ? PivotWhitening(Range!) : null;

    /// <summary>Empty means all.</summary>
    public ReadOnlySpan<int> Coordinates => Range is null ? default : Range.Pivots;

    public ReadOnlySpan<double> Whitening => whitening;

    private static double[] PivotWhitening(CovarianceRoot range)
    {
        ImmutableMatrix full = range.Whitening();
        return ImmutableMatrix.Of(range.Rank, range.Rank, (row, column) => full[row, range.Pivots[column]]).AsSpan().ToArray();
    }
}

namespace Gmr.Functional.Cli;

/// <summary>What <c>gmr density</c> found.</summary>
/// <param name="Table">The samples read.</param>
/// <param name="Mixture">The result.</param>
/// <param name="IsKernel">Whether it is a kernel estimate, and not EM's.</param>
/// <param name="WasChosen">Whether no order was given.</param>
internal sealed record Estimated(SampleTable Table, Mixture Mixture, bool IsKernel, bool WasChosen)
{
    /// <summary>Either all components are singular or none is, so the first tells.</summary>
    public bool HasDensity
    {
        get
        {
            try
            {
                return double.IsFinite(Mixture[0].Gaussian.LogDensity(Mixture[0].Mean));
            }
            catch (GmrException)
            {
                return false;
            }
        }
    }

    /// <summary>
    /// Of the samples, by their weights. A kernel estimate has none, since each sample would be scored by its own kernel.
    /// </summary>
    public double? MeanLogDensity() => IsKernel || !HasDensity
        ? null
        : Enumerable.Zip(Table.Points, Table.Weights, (point, weight) => weight > 0 ? weight * Mixture.LogDensity(point) : 0)
            .Aggregate((sum, term) => sum + term) / Enumerable.Sum(Table.Weights);
}

using CsCheck;
using Gmr.Functional;
using Gmr.Functional.Generators;
using Xunit;

namespace Properties;

/// <summary>
/// How to check a criterion or a pipeline of your own on generated mixtures and models. <c>ForAll</c> tries the same cases
/// in every run; CsCheck's <c>Sample</c> in its place tries fresh ones, and shrinks a failure.
/// </summary>
public class YourOwnLaws
{
    /// <summary>The criterion under test: the distance between the means, in units of the merged component's spread.</summary>
    private static readonly Criterion Standardized = pair =>
    {
        var apart = pair.First.Mean.ToMathNet() - pair.Second.Mean.ToMathNet();
        return pair.Merged.Weight * apart * pair.Merged.Covariance.ToMathNet().Solve(apart);
    };

    [Fact]
    public void TheOrderOfAPairDoesNotMatter() => Generate.AnyMixture().ForAll(mixture =>
        Assert.Equal(Standardized(MergeCandidate.Of(mixture, 0, 1)), Standardized(MergeCandidate.Of(Mixture.Create(mixture[1], mixture[0]), 0, 1)), 1e-12));

    [Fact]
    public void UnitsChangeNoMerge() => InAnyUnits(Standardized);

    /// <summary>A law is worth having only if it can fail. This criterion adds metres to millimetres.</summary>
    [Fact]
    public void TheLawCatchesACriterionThatDependsOnUnits() =>
        Assert.Throws<CsCheckException>(() => InAnyUnits(pair => (pair.First.Mean.ToMathNet() - pair.Second.Mean.ToMathNet()).L2Norm()));

    [Fact]
    public void ATrackersPipelineKeepsTheExpectedNumberOfTargets() => Generate.AnyMixture(maxCount: 30).ForAll(intensity =>
    {
        Mixture kept = intensity.Prune(0.01).Reduce(5, Standardized);
        Assert.InRange(kept.Count, 1, 5);
        Assert.Equal(intensity.TotalWeight, kept.TotalWeight, 1e-12);
    });

    /// <summary>Merging keeps the moments, so the first step's are the same however hard it is reduced.</summary>
    [Fact]
    public void TheFirstFilteredMeanIsExact() => Generate.ModelAndSeries(length: 1).ForAll(given =>
    {
        double MeanWith(int kept) => given.Model.Filter(given.Series, new() { MaxComponents = kept, Criterion = Standardized }).Single().Mean[0];
        Assert.Equal(MeanWith(8), MeanWith(2), 1e-9);
    });

    private static void InAnyUnits(Criterion criterion) => Gen.Select(Generate.Mixture(count: 10, dimension: 2), Generate.Number(100, 1000)).ForAll(given =>
    {
        (Mixture mixture, double scale) = given;
        Assert.Equal(mixture.Clusters(3, criterion), mixture.Affine(ImmutableMatrix.Diagonal(1, scale), [5, -7]).Clusters(3, criterion));
    });
}

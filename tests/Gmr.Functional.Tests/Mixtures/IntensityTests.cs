using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

/// <summary>What a tracker needs of weights that vanish.</summary>
public class IntensityTests
{
    private static readonly Mixture Three = Mixture.Univariate([0.9, 1e-7, 0.3], [0, 4, 9], [1, 1, 2]);
    private static readonly Mixture Nothing = Mixture.Empty(1);

    [Fact]
    public void A_factor_of_zero_or_an_underflow_leaves_the_empty_intensity()
    {
        Assert.Equal(Nothing, 0 * Three);
        Assert.Equal(Nothing, 1e-300 * (1e-300 * Three));
        Assert.Equal(Nothing, Mixture.Intensity(1, Three[0] with { Weight = Math.Exp(-800) }));
        Assert.NotEqual(Nothing, Mixture.Intensity(2));
        Assert.Equal("factor", Assert.Throws<GmrException>(() => -1 * Three).Place);
    }

    [Fact]
    public void Weights_at_the_edge_of_underflow_still_reduce_and_update()
    {
        var faint = 1e-320 * Three;
        Assert.Equal(0, faint.Weights[1]);
        Assert.All(Criteria.Names, name => Near.Equal(2.25, faint.Reduce(1, Criteria.Named(name)).Mean[0], 0.01));
        Near.Equal(1, Examples.LevelShift.Update(Examples.LevelShift.Predict(faint), 0.5).Posterior.TotalWeight, 1e-14);
    }

    [Fact]
    public void The_empty_intensity_is_the_zero_of_the_sum() =>
        Generate.AnyMixture().ForAll(mixture =>
        {
            Assert.Equal(mixture, mixture + Mixture.Empty(mixture.Dimension));
            Assert.Equal(mixture, (0 * mixture) + mixture);
        }, cases: 5);

    [Fact]
    public void The_empty_intensity_passes_through_every_map()
    {
        Mixture[] results =
        [
            2 * Nothing, Nothing + Nothing, Nothing.Marginal(0), Nothing.Affine(3), Nothing.Prune(0.1), Nothing.PruneBelow(0),
            Nothing.PruneAndMerge(0), Nothing.Reduce(2), Nothing.ReduceWithin(1), Nothing.Optimize(2), Nothing.Refine(Three),
            Nothing.Convolve(Three), Three.Product(Nothing).Product, Three.Joint(Nothing).Marginal(1),
            Examples.LevelShift.Predict(Nothing), Examples.LevelShift.Update(Nothing, 1).Posterior,
        ];
        Assert.All(results, result => Assert.Equal((Nothing, Nothing.GetHashCode()), (result, result.GetHashCode())));
        Assert.Equal(0, Nothing.Density(1));
        Assert.Empty(Nothing.MergeSteps());
        Assert.Empty(Nothing.Modes());
        Assert.Equal(Three.TotalWeight, Divergence.Kl(Nothing, Three));
        Near.Equal(Dense.Integral(1, x => Math.Pow(Three.Density(x), 2)), Divergence.Isd(Three, Nothing), 1e-12);
    }

    [Fact]
    public void The_empty_intensity_stands_for_no_distribution()
    {
        Func<object>[] questions =
        [
            () => Nothing.Mean, () => Nothing.Covariance, () => Nothing.Cdf(0), () => Nothing.Quantile(0.5), () => Nothing.Sample(1, 1),
            Nothing.Normalize, () => Nothing.Entropy(), () => FilterState.From(Nothing),
            () => Divergence.Wasserstein(Nothing, Three), () => Divergence.CauchySchwarz(Three, Nothing),
        ];
        Assert.All(questions, question => Assert.Contains("empty", Assert.Throws<GmrException>(question).Cause));
    }

    [Fact]
    public void An_absolute_threshold_leaves_the_weights_as_they_are()
    {
        Assert.Equal(Mixture.Create(Three[0], Three[2]), Three.PruneBelow(1e-5));
        Assert.Equal(Nothing, Three.PruneBelow(1));
        Assert.Equal("minWeight", Assert.Throws<GmrException>(() => Three.PruneBelow(double.NaN)).Place);
    }
}

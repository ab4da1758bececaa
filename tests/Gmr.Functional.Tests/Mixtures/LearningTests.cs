using Gmr.Functional.Generators;
using Gmr.Functional.Kernels;

namespace Gmr.Functional.Tests;

/// <summary>Mixtures from samples.</summary>
public class LearningTests
{
    private static readonly Mixture Truth = Mixture.Create(
        Examples.Plane(0.5, 0, 0, 1, 2, 0.8), Examples.Plane(0.3, 4, 1, 0.5, 0.5, 0), Examples.Plane(0.2, 8, -5, 3, 1, -1));

    private static readonly ImmutableVector[] Points = [.. Truth.Sample(1500, 1)];
    private static readonly double[] Normal = [.. Mixture.Normal(0, 1).Sample(900, 2).Select(point => point[0])];

    [Fact]
    public void The_fit_is_a_fixed_point_of_textbook_em_and_likelier_than_the_truth()
    {
        var fit = Mixture.FromSamples(Points, 3);
        var stepped = fit.Components.Select(part => Points
            .Select(point => Component.Create(part.Weight * part.Gaussian.Density(point) / fit.Density(point) / 1500, point, 0 * part.Covariance))
            .Aggregate((a, b) => a.Merge(b)));
        Near.Mixtures(Mixture.Create(stepped), fit, 1e-5);
        Assert.InRange(Points.Average(point => fit.LogDensity(point) - Truth.LogDensity(point)), 0, 0.02);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void The_kernel_scores_a_cell_by_its_mean_log_density_at_any_width(int lanes) =>
        Generate.Mixture(12, 3).ForAll(mixture =>
        {
            ExpectationKernel kernel = lanes switch
            {
                1 => new ExpectationKernel<Lanes64>(),
                2 => new ExpectationKernel<Lanes128>(),
                4 => new ExpectationKernel<Lanes256>(),
                _ => new ExpectationKernel<Lanes512>(),
            };
            var model = mixture[0] with { Weight = 1 };
            var cells = Mixture.Create(mixture.Components.Skip(1).Select(part =>
                Component.Create(part.Weight, part.Mean, ImmutableMatrix.Diagonal(part.Covariance.DiagonalEntries().AsSpan()))));
            Packed sums = new(1, 3);
            double score = kernel.Expect(new(cells.Packed), Factors.Of(Mixture.Create(model).Packed)!.Value, sums);

            double expected = cells.Components.Sum(cell =>
                cell.Weight * (model.Gaussian.LogDensity(cell.Mean) - ((model.Covariance.Inverse() * cell.Covariance).Trace() / 2)));
            Near.Equal(expected / cells.TotalWeight, score, 1e-12);
            Near.Equal(cells.TotalWeight * (cells.Mean - model.Mean), sums.Mean(0).ToArray(), 1e-12);
        }, cases: 5);

    [Theory]
    [InlineData(1, 1, 500)]
    [InlineData(1, 4, 500)]
    [InlineData(2, 7, 9000)]
    [InlineData(5, 3, 900)]
    public void The_order_of_separate_clusters_is_found(int dimension, int order, int count)
    {
        var truth = Mixture.Create(Enumerable.Range(0, order).Select(cluster => Component.Create(
            1 + cluster, Enumerable.Range(1, dimension).Select(axis => 7.0 * (cluster * axis % 7)).ToArray(), ImmutableMatrix.Identity(dimension))));
        var fit = Mixture.FromSamples(truth.Sample(count, 3));
        Assert.Equal(order, fit.Count);
        Near.Equal(truth.Normalize().Weights, fit.Weights, 0.05);
    }

    /// <summary>From k-means centres EM spends two components on the wide one's tails, and misses the peak.</summary>
    [Fact]
    public void A_narrow_peak_under_a_wide_one_is_found()
    {
        var truth = Mixture.Univariate([0.6, 0.2, 0.2], [0, 1, 3], [1, 25, 0.09]);
        double[] rounded = [.. truth.Sample(1500, 4).Select(point => Math.Round(point[0], 3))];
        var fit = Mixture.FromSamples(rounded, 3);
        Assert.InRange(rounded.Average(value => fit.LogDensity(value) - truth.LogDensity(value)), 0, 0.01);
    }

    [Fact]
    public void Units_and_origin_change_nothing()
    {
        var (units, origin) = (ImmutableMatrix.Diagonal(1e-40, 1e25), ImmutableVector.Create(1e-35, 0));
        var moved = Mixture.FromSamples(Points.Select(point => (units * point) + origin), 3);
        Near.Mixtures(Mixture.FromSamples(Points, 3).Affine(units, origin), moved, 1e-5);
    }

    [Fact]
    public void Clusters_of_very_different_sizes_keep_their_own()
    {
        var fit = Mixture.FromSamples([.. Normal[..450].Select(value => 1e-4 * value), .. Normal[450..].Select(value => 1e4 + (100 * value))]);
        Near.Equal([1, 1], [fit[0].Covariance[0, 0] / 1e-8, fit[1].Covariance[0, 0] / 1e4], 0.2);
    }

    [Fact]
    public void Whole_weights_are_counts_and_others_have_no_scale()
    {
        double[] counts = [.. Points.Select((_, index) => index % 3.0)];
        var repeated = Points.SelectMany((point, index) => Enumerable.Repeat(point, index % 3));
        Near.Mixtures(Mixture.FromSamples(repeated, 3), Mixture.FromSamples(Points, 3, counts), 1e-4);

        // Weighing N(0, 1) by exp(x / 2) moves it to N(1/2, 1).
        double[] tilt = [.. Normal.Select(value => Math.Exp(value / 2))];
        var tilted = Mixture.FromSamples(Normal, weights: tilt);
        Near.Mixtures(Mixture.Normal(0.5, 1), tilted, 0.15);
        Near.Mixtures(tilted, Mixture.FromSamples(Normal, weights: tilt.Select(weight => 1e-200 * weight)), 1e-9);
        Near.Mixtures(tilted, Mixture.FromSamples(Normal, weights: tilt.Select(weight => 1e200 * weight)), 1e-9);
    }

    [Fact]
    public void Rounded_readings_are_not_taken_for_spikes()
    {
        double[] rounded = [.. Normal.Select(value => Math.Round(1.5 * value))];
        Assert.Equal(1, Mixture.FromSamples(rounded).Count);
        Assert.All(Mixture.FromSamples(rounded, 6).Components, part => Assert.InRange(part.Covariance[0, 0], 1.0 / 12, 10));
    }

    [Fact]
    public void A_common_value_an_outlier_and_spare_components_make_no_spike()
    {
        Mixture[] fits =
        [
            Mixture.FromSamples(Normal.Select((value, index) => index % 3 == 0 ? 0 : value), 3),
            Mixture.FromSamples(Normal.Select(value => Math.Max(value, 0)), 3),
            Mixture.FromSamples(Normal.Append(1e5), 2),
            Mixture.FromSamples(Normal, 5),
            Mixture.FromSamples(Normal.Select((value, index) => index % 4 == 0 ? [1, 1] : ImmutableVector.Create(value, Normal[^(index + 1)])), 3),
        ];
        Assert.All(fits.SelectMany(fit => fit.Components), part => Assert.InRange(part.Covariance.DiagonalEntries().Min(), 1e-3, 10));
    }

    [Fact]
    public void Samples_on_a_flat_are_fitted_there()
    {
        ImmutableMatrix lift = [[1, 0], [0, 0], [2, -1], [0, 1]];
        var lifted = Mixture.FromSamples(Points.Select(point => (lift * point) + [0, 7, 0, 0]), 3);
        Near.Mixtures(Mixture.FromSamples(Points, 3), lifted.Marginal(0, 3), 1e-4);
        Assert.All(lifted.Components, part => Assert.Equal((7, 0), (part.Mean[1], part.Covariance[1, 1])));
        Assert.Equal(Mixture.Normal(1.5, 0.25), Mixture.FromSamples([1, 2], order: 5));
    }

    [Fact]
    public void A_kernel_estimate_follows_silvermans_rule()
    {
        // Four samples of variance 14/3: h² = (4 / 3n)^0.4 × 14/3.
        double variance = Math.Pow(1.0 / 3, 0.4) * 14 / 3;
        var expected = Mixture.Univariate([0.25, 0.25, 0.25, 0.25], [0, 1, 2, 5], [variance, variance, variance, variance]);
        Near.Mixtures(expected, Mixture.KernelEstimate([0, 1, 2, 5]), 1e-14);
        Near.Equal(Mixture.KernelEstimate([0, 1, 1, 5]).Density(0.3), Mixture.KernelEstimate([0, 1, 5], [1, 2, 1]).Density(0.3), 1e-14);
        Assert.InRange(Divergence.Isd(Truth, Mixture.KernelEstimate(Points[..500], covariance: 0.2 * ImmutableMatrix.Identity(2))), 0, 2e-3);
    }

    [Fact]
    public void Bad_samples_are_named()
    {
        Assert.Equal("sample 2", Assert.Throws<GmrException>(() => Mixture.FromSamples([1, double.NaN])).Place);
        Assert.Equal("sample 2", Assert.Throws<GmrException>(() => Mixture.PointMasses([[1, 2], [3]])).Place);
        Assert.Equal("sample 1", Assert.Throws<GmrException>(() => Mixture.KernelEstimate([1, 2], [-1, 1])).Place);
        Assert.Equal("weights", Assert.Throws<GmrException>(() => Mixture.FromSamples([1, 2], weights: [1])).Place);
        Assert.Equal("weights", Assert.Throws<GmrException>(() => Mixture.KernelEstimate([1, 2], [0.5, 1e-30])).Place);
        Assert.Equal("order", Assert.Throws<GmrException>(() => Mixture.FromSamples([1, 2], 0)).Place);
        Assert.Contains("no spread", Assert.Throws<GmrException>(() => Mixture.FromSamples([4, 4, 4])).Cause);
        Assert.True(Mixture.TryFromSamples(Array.Empty<double>()).IsFail);
    }

    [Fact]
    public void A_fit_reports_progress_and_can_be_cancelled()
    {
        ProgressLog log = new();
        Assert.Equal(Mixture.FromSamples(Points), Mixture.FromSamples(Points, options: new() { Progress = log }));
        log.AssertRoseToOne();
        Assert.Throws<OperationCanceledException>(() => Mixture.FromSamples(Points, options: new() { Cancellation = new(true) }));
    }
}

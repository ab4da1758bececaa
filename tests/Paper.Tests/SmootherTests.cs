using Gmr.Functional.Plots;

namespace Paper.Tests;

public class SmootherTests
{
    /// <summary>Its noises are not centred, so a move taken the wrong way round would show.</summary>
    private static readonly StateSpaceModel Walk = StateSpaceModel.Create(
        1, 1, Mixture.Univariate([0.9, 0.1], [0.05, -0.5], [0.04, 2]), Mixture.Univariate([0.8, 0.2], [0, 0.4], [0.5, 2]), Mixture.Normal(0.3, 1));

    private static readonly double[] Short = [0.2, -0.3, 2.5, 2.1];

    /// <summary>Four steps have 256 noise paths, so nothing is merged.</summary>
    private static readonly Smoothed Exact = Smoothed.Of(Walk.Smooth(Short, new() { MaxComponents = 256 }));

    [Fact]
    public void The_grid_gives_the_sum_over_all_noise_paths() => AssertNear(Exact, new GridSmoother(Walk, reach: 14, spacing: 0.01).Smooth(Short), 1e-10, 1e-3);

    [Fact]
    public void Particles_give_it_within_their_sampling_error() => AssertNear(Exact, new ParticleSmoother(Walk, 400_000, seed: 1).Smooth(Short), 0.01, 0.08);

    [Fact]
    public void Particles_follow_the_grid_beyond_their_lag()
    {
        double[] series = [.. Walk.Simulate(130, seed: 2).Select(step => step.Observation[0])];
        var (grid, particles) = (new GridSmoother(Walk, reach: 30, spacing: 0.1).Smooth(series), new ParticleSmoother(Walk, 20_000, seed: 1));
        Assert.InRange(particles.Smooth(series).DistanceFrom(grid), 0, 0.05);
        Assert.Equal(grid.LogLikelihood, particles.LogLikelihood(series), 0.4);
    }

    [Fact]
    public void Gaussian_sums_converge_to_the_grid_on_the_test_series()
    {
        var grid = Smoothers.OnTheGrid();
        var sums = ((int[])[1, 4, 16, 64]).Select(kept => Smoothed.Of(Printed.LevelShift.Smooth(Smoothers.Series, new() { MaxComponents = kept, Criterion = Criteria.Pearson }))).ToArray();
        var errors = sums.Select(sum => sum.DistanceFrom(grid)).ToArray();
        Assert.Equal(errors.OrderDescending(), errors);
        Assert.InRange(errors[^1], 0, 1e-4);
        Assert.Equal(grid.LogLikelihood, sums[^1].LogLikelihood, 1e-4);
    }

    private static void AssertNear(Smoothed expected, Smoothed actual, double tolerance, double quantileTolerance)
    {
        Assert.Equal(expected.LogLikelihood, actual.LogLikelihood, tolerance);
        Assert.InRange(actual.DistanceFrom(expected), 0, tolerance);
        var (wanted, found) = (expected.Quantiles.SelectMany(step => step).ToArray(), actual.Quantiles.SelectMany(step => step).ToArray());
        Assert.Equal(Short.Length * Plot.BandProbabilities.Count, found.Length);
        Assert.All(found, (quantile, index) => Assert.Equal(wanted[index], quantile, quantileTolerance));
    }
}

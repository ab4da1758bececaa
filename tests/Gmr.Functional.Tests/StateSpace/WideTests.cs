using Gmr.Functional.References;

namespace Gmr.Functional.Tests;

/// <summary>Models of many coordinates, whose smoother works over windows and whose filter prices shadows.</summary>
public class WideTests
{
    private static readonly FilterOptions TwoFilters = new() { MaxComponents = 256, Smoother = SmoothingMethod.TwoFilter };

    [Theory]
    [InlineData(101, false)]
    [InlineData(102, true)]
    public void Shifts_and_outliers_in_a_season_agree_with_a_sampler(int seed, bool hasGap)
    {
        var model = Seasonal(7, 25);
        double[] series = [.. model.Simulate(50, seed).Select(step => step.Observation[0] + (step.Index >= 27 ? 6 : 0) + (step.Index == 3 ? 7 : 0))];
        series.AsSpan(22, hasGap ? 9 : 0).Fill(double.NaN);
        var exact = EventSampler.Run(model, series, sweeps: 12_000);
        var smoothed = model.Smooth(series, FilterOptions.Auto);
        Assert.InRange(exact.LevelError(smoothed), 0, 0.04);
        Assert.InRange(exact.DeviationError(smoothed), 0, 0.1);
        Assert.InRange(exact.ProbabilityError(smoothed), 0, 0.05);
        Assert.InRange(smoothed.EstimatedError, 0.001, 0.1);
    }

    [Theory]
    [InlineData(25, 0)]
    [InlineData(1e7, 0)]
    [InlineData(25, 1e9)]
    public void Gaussian_noise_gives_what_the_two_filters_give(double vagueness, double origin)
    {
        var structure = (Structure.LevelWithSlope(0.1, 0) + Structure.Seasonal(6, 0.01) + Structure.AutoregressiveWith([0.5, -0.3], 0.5)).WithNoise(1);
        double[] series = [.. Mixture.Normal(0, 4).Sample(40, seed: 1).Select((value, step) => step % 9 == 4 ? double.NaN : value[0])];
        var exact = Started(structure, vagueness).Smooth(series, TwoFilters);
        var smoothed = Started(structure, vagueness, origin).Smooth(series.Select(value => value + origin));
        Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, 1e-5);
        foreach (var (truth, step) in exact.Steps.Zip(smoothed.Steps).Reverse())
        {
            Near.Moments(truth.Mean, truth.Covariance, (double[])[step.Mean[0] - origin, .. step.Mean.Skip(1)], step.Covariance, 1e-5);
        }
    }

    /// <summary>Without its events the trend would be one straight line, of which the series says far more than it does with them.</summary>
    [Fact]
    public void A_trend_that_moves_only_by_its_events_has_the_likelihood_of_the_filter()
    {
        var trend = Structure.LevelWithSlope(0, 0).WithShifts(0.02, 500).WithSlopeChanges(0.05, 30);
        var model = Started((trend + Structure.Seasonal(6, 0.01)).WithNoise(1), 1e4);
        double[] series = [.. model.Simulate(700, seed: 3).Select(step => step.Observation[0])];
        var smoothed = model.Smooth(series);
        Assert.Equal(SmoothingMethod.Windows, smoothed.Method);
        Near.Equal(model.LogLikelihood(series, TwoFilters with { MaxComponents = 128 }), smoothed.LogLikelihood, 0.5);
    }

    /// <summary>Two sensors, one often missing; noise with means, and components that exclude one another on several axes.</summary>
    [Fact]
    public void A_short_series_of_vectors_agrees_with_the_enumeration_of_its_paths()
    {
        var plain = Seasonal(6, 2);
        var model = StateSpaceModel.Create(
            plain.Transition,
            new double[,] { { 1, 0, 1, 0, 0, 0, 0 }, { 1, 0, 0, 0, 0, 0, 0 } },
            Mixture.Create([Part(0.8, [0, 0, 0], 0.1, 0.01, 0.1), Part(0.15, [1, 0, 0], 9, 0.01, 0.1), Part(0.05, [0, 0, 0], 0.1, 2, 0.1)]),
            Mixture.Create([Part(0.9, [0.2, 0], 1, 0.5), Part(0.1, [0.2, -1], 20, 10)]),
            plain.Initial,
            plain.NoiseGain,
            observationOffset: new[] { 3.0, 0 });
        ImmutableVector[] series = [[3.5, 0.2], [9, 4], [8, double.NaN], [6, 4.5]];
        PathEnumeration exact = new(model, series);
        var smoothed = model.Smooth(series, new() { MaxComponents = 512, Smoother = SmoothingMethod.Windows });
        Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, 1e-3);
        foreach (var step in smoothed.Steps)
        {
            var truth = exact.State((int)step.Index);
            Near.Moments(truth.Mean, truth.Covariance, step.Mean, step.Covariance, 5e-3);
            Near.Moments(step.Mean, step.Covariance, step.Mixture.Mean, step.Mixture.Covariance, 1e-9);
            Near.Equal(model.Signal(truth, step.Index).Quantiles([0.1, 0.9], 1), step.Signal.Quantiles([0.1, 0.9], 1), 0.01);
        }

        var (shifted, given) = (exact.State(1, path => path[3] == 1), smoothed.Steps[1].GivenSystemNoise(1));
        Near.Moments(shifted.Mean, shifted.Covariance, given.Mean, given.Covariance, 5e-3);
        Assert.Equal(model.Filter(series, new() { MaxComponents = 512 }).First(), smoothed.Steps[0].Forward);
    }

    [Fact]
    public void Windows_heed_a_gain_on_the_observation_noise()
    {
        var model = Seasonal(4, 9).WithObservationNoiseGain(Stepwise.PerStep([1.0, 1, 5, 5, 0.2]));
        ImmutableVector[] series = [0.5, -1, 9, 4, 3];
        var exact = ChoiceEnumeration.Of(model, series);
        var smoothed = model.Smooth(series, new() { MaxComponents = 1024, Smoother = SmoothingMethod.Windows });
        Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, 1e-3);
        Assert.All(smoothed.Steps, step => exact.AssertMatches(step, 5e-3));
    }

    /// <summary>A filter cannot know of it until it has merged it away.</summary>
    [Fact]
    public void An_outlier_in_the_first_of_five_long_seasons_is_the_only_event()
    {
        var model = Seasonal(52, 100);
        double[] series = [.. Mixture.Normal(0, 1).Sample(260, seed: 2).Select((noise, step) => step == 10 ? 12 : Math.Clamp(noise[0], -2, 2))];
        var found = Assert.Single(Events.Find(model.Smooth(series)));
        Assert.Equal((EventKind.Outlier, 10), (found.Kind, found.Index));
    }

    [Fact]
    public void Shadows_keep_every_difference_that_lies_in_few_directions()
    {
        var model = Seasonal(12, 25);
        var terms = model.Filter([1.0, 7], new() { MaxComponents = 16 }).Last().Filtered;
        Mixture shadows = new(Kernels.FewDirections.Shadows(terms.Packed, 8)!.Value);
        Near.Equal(terms.MergeSteps(Criteria.Runnalls).Select(step => step.Cost), shadows.MergeSteps(Criteria.Runnalls).Select(step => step.Cost), 1e-9);
    }

    [Fact]
    public void Auto_keeps_few_components_at_rest_and_more_at_a_shift()
    {
        double[] series = [.. Mixture.Normal(0, 1).Sample(200, seed: 5).Select((noise, step) => noise[0] + (step >= 150 ? 2 : 0))];
        var steps = Examples.LevelShift.Filter(series, FilterOptions.Auto).ToArray();
        Assert.True(steps[140].Filtered.Count < steps[150..160].Max(step => step.Filtered.Count));
        Assert.All(steps, step => Assert.InRange(step.Filtered.Count, 1, 32));
        Near.Equal(Examples.LevelShift.LogLikelihood(series, new() { MaxComponents = 128 }), steps[^1].State.LogLikelihood, 0.02);
    }

    private static Component Part(double weight, double[] mean, params double[] variances) => Component.Create(weight, mean, ImmutableMatrix.Diagonal(variances));

    internal static StateSpaceModel Seasonal(int period, double vagueness) => Started(
        (Structure.LevelWithSlope(0.01, 1e-4).WithShifts(0.02, 25) + Structure.Seasonal(period, 0.01)).WithNoise(1).WithOutliers(0.05, 50), vagueness);

    internal static StateSpaceModel Started(Structure structure, double vagueness, double origin = 0) => structure.ToModel(
        Mixture.Normal((double[])[origin, .. new double[structure.StateDimension - 1]], ImmutableMatrix.Identity(structure.StateDimension) * vagueness));
}

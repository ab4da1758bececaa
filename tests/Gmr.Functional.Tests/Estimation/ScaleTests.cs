using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional.Tests;

/// <summary>Counts, bounds, zeros and learnt noise in structures.</summary>
public class ScaleTests
{
    [Fact]
    public void Counts_are_chosen_and_their_shift_is_a_factor()
    {
        Random random = new(1);
        var analysis =
            Structure.Auto().Analyze([.. Enumerable.Range(0, 120).Select(step => (double)Poisson.Sample(random, step < 70 ? 1 : 5))]);
        Assert.True(analysis.Fit.Structure!.IsCounted);
        var shift = Assert.Single(analysis.Events);
        Assert.InRange(shift.Index, 68, 72);
        Assert.InRange(shift.Factor!.Value, 3, 7);
        Assert.All(analysis.Forecast(6), step => Assert.True(step.Observation.Quantiles([0.025, 0.5, 0.975]).All(double.IsInteger)));
        Near.Equal(5, analysis.PartsAt(100).Trend.Mean[0], 1);
    }

    [Fact]
    public void Spread_counts_have_their_dispersion_and_no_events()
    {
        Random random = new(2);
        double[] counts = [.. Enumerable.Range(0, 300).Select(_ => (double)Poisson.Sample(random, Gamma.Sample(random, 2, 0.25)))];
        var analysis = Structure.Level().WithShifts().WithOutliers().AsCounts().Analyze(counts);
        Near.Equal(0.5, analysis.Fit["dispersion"], 0.12);
        Assert.Empty(analysis.Events);
        Assert.Empty(analysis.Fit.Diagnostics!.Doubts);
    }

    [Fact]
    public void Counts_under_a_bound_are_binomial()
    {
        Random random = new(3);
        var fit = Structure.Level().AsCounts().WithBounds(high: 10)
            .Fit([.. Enumerable.Range(0, 80).Select(_ => (double)Binomial.Sample(random, 0.9, 10))]);
        Assert.Equal(Family.Binomial(10), fit.Model.Family);
        Near.Equal(10, fit.Forecast(1).Single().Observation.Quantile(0.99), 0);
        Near.Equal(9, fit.Forecast(1).Single().Observation.Mean[0], 0.4);
    }

    [Theory]
    [InlineData(true, 2.5, "not a count")]
    [InlineData(true, 11, "above the upper bound")]
    [InlineData(false, -1, "below the lower bound")]
    public void A_value_outside_names_its_step(bool isCounted, double value, string cause)
    {
        Structure structure = (isCounted ? Structure.Level().AsCounts() : Structure.Level()).WithBounds(0, 10);
        var fault = Assert.Throws<GmrException>(() => structure.Fit([1, 3, value, 2, 4, 1]));
        Assert.Equal("step 3", fault.Place);
        Assert.Contains(cause, fault.Cause);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_law_within_bounds_has_the_moments_of_a_quadrature(bool isLogistic)
    {
        Structure structure = (isLogistic ? Structure.Level().OnLogScale() : Structure.Level()).WithBounds(1, 3);
        double Own(double value) => isLogistic ? 1 + (2 / (1 + Math.Exp(-value))) : Math.Clamp(value, 1, 3);
        double mean = Integrate.OnClosedInterval(value => Own(value) * Normal.PDF(1.5, 0.8, value), -5, 8);
        Mixture law = structure.InOwnUnits(Mixture.Normal(1.5, 0.64));
        Near.Equal(mean, law.Mean[0], 0.005);
        Near.Equal(Own(1.5), law.Quantile(0.5), 0.02);
        Assert.All(law.Quantiles([0.001, 0.999]), quantile => Assert.InRange(quantile, 1, 3));
    }

    [Fact]
    public void A_closed_day_is_forecast_as_zero_and_is_no_event_but_an_outage_is()
    {
        double[] series =
            [.. EpisodeTests.Noisy(140, step => step).Select((value, step) => step % 7 == 6 || step is >= 64 and < 67 ? 0 : value)];
        var analysis = Structure.Auto([7]).Analyze(series);
        var outage = Assert.Single(analysis.Events);
        Assert.Equal((EventKind.Episode, 64, 66), (outage.Kind, outage.Index, outage.EndIndex));
        Near.Equal(-164, outage.Size[0], 3);
        Near.Equal([240, 241, 242, 243, 244, 245, 0], analysis.Forecast(7).Select(step => step.Observation.Quantile(0.5)), 1.5);
        Assert.Equal(0, analysis.PartsAt(13).Signal.Quantile(0.5));
    }

    [Fact]
    public void One_zero_is_an_outlier_and_leaves_growth_on_its_logarithm()
    {
        double[] series = [.. EpisodeTests.Noisy(60, _ => 0).Select((value, step) => step == 10 ? 0 : value * Math.Exp(0.05 * step))];
        var analysis = Structure.Auto().Analyze(series);
        Assert.True(analysis.Fit.Structure!.IsLogarithmic);
        Assert.Equal([(EventKind.Outlier, 10, 0.0)], analysis.Events.Select(found => (found.Kind, found.Index, found.Factor!.Value)));
        Near.Equal(1, analysis.Forecast(5).Last().Observation.Quantile(0.5) / (100 * Math.Exp(0.05 * 64)), 0.02);
    }

    [Fact]
    public void Zeros_that_come_at_random_are_no_events()
    {
        Random random = new(4);
        var analysis =
            Structure.Auto().Analyze([.. EpisodeTests.Noisy(120, _ => 0).Select(value => random.NextDouble() < 0.3 ? 0 : value)]);
        Assert.Empty(analysis.Events);
        Near.Equal(0.3, analysis.Forecast(1).Single().Observation.Cdf(1), 0.1);
    }

    [Fact]
    public void An_outage_is_in_the_signal_and_the_turns_and_a_launch_is_a_shift()
    {
        double[] values = EpisodeTests.Noisy(60, _ => 0);
        var dead = Structure.Auto().Analyze(values.Select((value, step) => step < 40 ? value : 0));
        Assert.Equal([(EventKind.Episode, 40, null)], dead.Events.Select(found => (found.Kind, found.Index, found.EndIndex)));
        Assert.Equal([40], dead.Turns.Select(turn => turn.Index));
        Assert.Contains(EventKind.Episode, dead.Sought);
        Assert.Equal(0, dead.PartsAt(50).Signal.Mean[0]);

        var launch = Assert.Single(Structure.Auto().Analyze(values.Select((value, step) => step < 25 ? 0 : value)).Events);
        Assert.Equal((EventKind.Shift, 25), (launch.Kind, launch.Index));
        Near.Equal(100, launch.Size[0], 1);
    }

    [Fact]
    public void Closed_days_hide_no_launch_and_are_not_held_at_a_ceiling()
    {
        double[] series = [.. EpisodeTests.Noisy(112, _ => 0)
            .Select((value, step) => step % 7 == 0 || step < 21 ? 0 : step is >= 60 and < 76 ? 200 : value)];
        var analysis = Structure.Level().WithBounds(0, 200).Analyze(series);
        Assert.Equal([(EventKind.Shift, 22), (EventKind.Episode, 60)], analysis.Events.Select(found => (found.Kind, found.Index)));
        Assert.Equal((200, 0), (analysis.PartsAt(62).Signal.Quantile(0.5), analysis.PartsAt(63).Signal.Quantile(0.5)));
    }

    [Fact]
    public void A_trend_that_reaches_its_bound_is_no_event() =>
        Assert.Empty(Structure.Auto().Analyze(EpisodeTests.Noisy(60, step => -2.5 * step).Select(value => Math.Max(value, 0))).Events);

    [Fact]
    public void A_series_that_is_only_on_or_off_has_its_episode()
    {
        var found = Assert.Single(Structure.Auto().Analyze(Enumerable.Range(0, 60).Select(step => step is >= 30 and < 38 ? 0.0 : 100)).Events);
        Assert.Equal((30, 37), (found.Index, found.EndIndex));
    }

    [Fact]
    public void Each_of_two_bounds_has_its_share_of_the_forecast()
    {
        Random random = new(6);
        double[] series = [.. EpisodeTests.Noisy(200, _ => 0).Select(value => random.Next(3) switch { 0 => 0, 1 => 200, _ => value })];
        Mixture next = Structure.Level().WithBounds(0, 200).Fit(series).Forecast(1).Single().Observation;
        Near.Equal(series.Count(value => value == 0) / 200.0, next.Cdf(1), 0.01);
        Near.Equal(series.Count(value => value == 200) / 200.0, 1 - next.Cdf(199), 0.01);
    }

    [Fact]
    public void Counts_that_are_all_zero_are_forecast_as_zero_without_a_doubt()
    {
        var fit = Structure.Level().AsCounts().Fit(new double[30]);
        Assert.InRange(fit.Forecast(1).Single().Observation.Cdf(0.5), 0.9, 0.9999);
        Assert.Empty(fit.Diagnostics!.Doubts);
    }

    [Fact]
    public void Two_modes_are_learnt_and_a_Gaussian_is_left_alone()
    {
        Random random = new(5);
        var analysis = Structure.Auto().Analyze(EpisodeTests.Noisy(200, _ => random.NextDouble() < 0.3 ? 15 : 0));
        Assert.Empty(analysis.Events);
        Mixture next = analysis.Forecast(1).Single().Observation;
        Near.Equal(0.7, next.Cdf(107.5), 0.08);
        Assert.InRange(next.Cdf(110) - next.Cdf(105), 0, 0.01);
        Assert.False(Structure.Auto().Fit(EpisodeTests.Noisy(200, _ => 0)).Structure!.Outline!.LearnsNoise);
    }

    [Fact]
    public void After_a_collapse_no_far_tail_rules_the_mean()
    {
        double[] series = [.. EpisodeTests.Noisy(100, _ => 0).Select((value, step) => step is >= 40 and < 52 ? value / 200 : value)];
        Assert.All(Structure.Auto().Fit(series).Forecast(24).Select(step => step.Observation), law =>
        {
            Assert.InRange(law.Mean[0], 80, law.Quantile(0.975));
            Near.Equal(100, law.Quantile(0.5), 1);
        });
    }
}

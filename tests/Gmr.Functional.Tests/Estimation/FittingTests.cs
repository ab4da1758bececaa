using MathNet.Numerics.Distributions;

namespace Gmr.Functional.Tests.Estimation;

public class FittingTests
{
    private static readonly Structure Robust = Structure.Level().WithShifts().WithOutliers();

    /// <summary>The textbook estimates, under a diffuse start, are 1469.1 and 15099.</summary>
    [Fact]
    public void The_Gaussian_fit_of_the_Nile_is_the_printed_one()
    {
        var fit = Structure.Level().Fit(Examples.Nile);
        Near.Equal(1469.1, fit["level variance"], 3);
        Near.Equal(15099, fit["noise variance"], 10);
        Assert.True(fit.Converged);
        Assert.Equal(fit.Model.LogLikelihood(Examples.Nile), fit.LogLikelihood);
        Near.Equal(4 - (2 * fit.LogLikelihood), fit.Aic, 1e-9);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-9, 0)]
    [InlineData(-1e9, 3e15)]
    public void The_Nile_has_one_shift_in_any_units(double scale, double origin)
    {
        var shift = Assert.Single(Robust.Analyze(Examples.Nile.Select(flow => origin + (scale * flow))).Events);
        Assert.Equal((EventKind.Shift, 1899), (shift.Kind, 1871 + shift.Index));
        Near.Equal(Examples.Nile[28..].Average() - Examples.Nile[..28].Average(), shift.Size[0] / scale, 10);
    }

    /// <summary>A value four deviations out comes by chance in one series of 150, and is then rightly in doubt.</summary>
    [Fact]
    public void Pure_noise_seldom_has_an_event_and_never_a_sure_one()
    {
        SeriesEvent[] found = [.. Enumerable.Range(0, 50).SelectMany(seed => Robust.Analyze(Noise(seed, 100)).Events)];
        Assert.InRange(found.Length, 0, 3);
        Assert.All(found, each => Assert.InRange(each.Probability, 0.5, 0.9));
    }

    [Fact]
    public void A_shift_and_an_outlier_are_told_apart_across_missing_steps()
    {
        var events = Robust.Analyze(Noise(1, 120).Select((value, step) => step is >= 10 and < 14 ? double.NaN : value + (step >= 80 ? 6 : 0) - (step == 30 ? 9 : 0))).Events;
        Assert.Equal([(EventKind.Outlier, 30), (EventKind.Shift, 80)], events.Select(found => (found.Kind, found.Index)));
        Near.Equal(-9, events[0].Size[0], 2.5);
        Near.Equal(6, events[1].Size[0], 0.6);
    }

    [Fact]
    public void The_parts_of_a_seasonal_series_add_up_and_a_shift_moves_the_level()
    {
        double[] season = [3, -1, 2, -4];
        double Trend(int step) => 50 + (0.5 * step) + (step >= 40 ? 8 : 0);
        double[] series = [.. Noise(2, 80).Select((value, step) => step == 5 ? double.NaN : Trend(step) + season[step % 4] + (0.3 * value))];
        var analysis = (Structure.LevelWithSlope().WithShifts() + Structure.Seasonal(4)).Analyze(series);
        Assert.Equal(40, Assert.Single(analysis.Events).Index);
        foreach (var (step, parts) in analysis.Parts.Index().Where(pair => pair.Index != 5))
        {
            Near.Equal(Trend(step), parts.Trend.Mean[0], 0.4);
            Near.Equal(season[step % 4], parts.Season.Mean[0], 0.3);
            Near.Equal(series[step], parts.Trend.Mean[0] + parts.Season.Mean[0] + parts.Remainder!.Mean[0], 1e-9);
            Near.Equal(series[step] - parts.Season.Mean[0], parts.SeasonallyAdjusted!.Mean[0], 1e-9);
        }

        Assert.Null(analysis.PartsAt(5).Remainder);
        Near.Equal(Enumerable.Range(80, 4).Select(step => Trend(step) + season[step % 4]), analysis.Forecast(4).Select(step => step.Observation.Quantile(0.5)), 0.5);
    }

    [Fact]
    public void An_autoregression_is_recovered()
    {
        var truth = Structure.AutoregressiveWith([0.5, -0.6], 1).WithNoise(0.01).ToModel(Mixture.Normal([0, 0], ImmutableMatrix.Identity(2)));
        var fit = Structure.Autoregressive(2).WithNoise(0.01).Fit(truth.Simulate(1500, seed: 4).Select(step => step.Observation));
        Near.Equal([0.5, -0.6, 1], [fit["autoregression coefficient 1"], fit["autoregression coefficient 2"], fit["autoregression variance"]], 0.08);
    }

    /// <summary>With no state to speak of, the maximum is at the sample's mean and variance.</summary>
    [Fact]
    public void A_users_own_model_reaches_the_closed_form_maximum()
    {
        var still = Mixture.Normal(0, 0);
        var fit = Fitting.Fit(
            values => StateSpaceModel.Create(0, 1, still, Mixture.Normal(values[0], values[1]), still),
            [FitParameter.Free("mean", 500, 100), FitParameter.Positive("variance", 1000)],
            Examples.Nile);
        var mean = Examples.Nile.Average();
        Near.Equal(mean, fit["mean"], 0.1);
        Near.Equal(1, fit["variance"] / Examples.Nile.Average(flow => Math.Pow(flow - mean, 2)), 1e-3);
        Assert.True(fit.Converged);
    }

    [Fact]
    public void The_fit_is_the_same_on_two_threads_and_reports_its_progress()
    {
        var progress = new ProgressLog();
        Assert.Equal(Robust.Fit(Examples.Nile), Robust.Fit(Examples.Nile, new() { Run = new() { Threads = 2, Progress = progress } }));
        progress.AssertRoseToOne();
        Assert.ThrowsAny<OperationCanceledException>(() => Robust.Fit(Examples.Nile, new() { Run = new() { Cancellation = new(canceled: true) } }));
    }

    [Theory]
    [InlineData(new double[0], "has 0 observed values")]
    [InlineData(new[] { 3.0 }, "has 1 observed value")]
    [InlineData(new[] { double.NaN, double.NaN, double.NaN, double.NaN }, "has 0 observed values")]
    [InlineData(new[] { 3.0, 3, 3, 3, 3, 3 }, "is constant")]
    [InlineData(new[] { 3, 1, double.PositiveInfinity, 4, 5 }, "step 3: the observation is infinite")]
    public void A_series_with_nothing_to_fit_is_refused(double[] series, string message)
    {
        Assert.Contains(message, Assert.Throws<GmrException>(() => Robust.Fit(series)).Message);
        Assert.True(Robust.TryAnalyze(series).IsFail);
    }

    [Theory]
    [InlineData(-999)]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void One_wild_value_hides_neither_a_shift_nor_an_ordinary_outlier(double wild) =>
        Assert.Equal(
            [(EventKind.Outlier, 20), (EventKind.Outlier, 40), (EventKind.Shift, 70)],
            Robust.Analyze(Noise(3, 100).Select((value, step) => step == 40 ? wild : value + (step >= 70 ? 5 : step == 20 ? 10 : 0))).Events.Select(found => (found.Kind, found.Index)));

    [Fact]
    public void A_spike_with_no_noise_is_one_outlier() =>
        Assert.Equal(EventKind.Outlier, Assert.Single(Robust.Analyze(Enumerable.Range(0, 40).Select(step => step == 20 ? 9.0 : 5)).Events).Kind);

    [Fact]
    public void A_step_with_no_noise_is_one_shift() =>
        Assert.Equal(20, Assert.Single(Robust.Analyze(Enumerable.Range(0, 40).Select(step => step < 20 ? 5.0 : 9)).Events).Index);

    private static double[] Noise(int seed, int length) => [.. Normal.Samples(new Random(seed), 0, 1).Take(length)];
}

using MathNet.Numerics.Distributions;
using static Gmr.Functional.Tests.Estimation.PartTests;

namespace Gmr.Functional.Tests.Estimation;

/// <summary>Series that a model does not follow, and what is said of them.</summary>
public class HonestyTests
{
    private static readonly Structure Robust = Structure.Level().WithShifts().WithOutliers();

    [Fact]
    public void Residuals_and_the_Ljung_Box_test_are_the_textbooks()
    {
        var fit = Structure.Level().Fit(Examples.Nile);
        double[] errors = [.. fit.Model.Filter(Examples.Nile).Skip(1).Select(step =>
            (step.Observation[0] - step.Predicted.Mean[0]) / Math.Sqrt(step.Predicted.Covariance[0, 0] + fit["noise variance"]))];
        Near.Equal(errors, fit.Diagnostics!.Residuals.Skip(1), 1e-8);
        double[] centred = [.. errors.Select(error => error - errors.Average())];
        double Correlation(int lag) =>
            Enumerable.Zip(centred, centred.Skip(lag), (a, b) => a * b).Sum() / centred.Sum(value => value * value);
        double statistic = Enumerable.Range(1, 24).Sum(lag => 99.0 * 101 * Math.Pow(Correlation(lag), 2) / (99 - lag));
        Near.Equal(1 - ChiSquared.CDF(23, statistic), fit.Diagnostics.LjungBoxP, 1e-8);
        Assert.Empty(fit.Diagnostics.Doubts);
    }

    [Theory]
    [InlineData(DoubtKind.Biased)]
    [InlineData(DoubtKind.Correlated)]
    [InlineData(DoubtKind.UnsteadyNoise)]
    [InlineData(DoubtKind.TooManyEvents)]
    public void A_misfit_is_named(DoubtKind kind) =>
        Assert.Contains(kind, Kinds(Robust.Fit(Noise(1, 200).Select((noise, step) => kind switch
    {
        DoubtKind.Biased => step + (0.5 * noise),
        DoubtKind.Correlated => noise + (2 * Math.Sin(2 * step)),
        DoubtKind.UnsteadyNoise => noise * (1 + (step / 50.0)),
        _ => noise * (noise * 1000 % 1 is > 0.8 or < -0.8 ? 30 : 1),
    }))));

    [Theory]
    [InlineData(12)]
    [InlineData(-300)]
    [InlineData(1e7)]
    [InlineData(1e12)]
    public void A_wild_last_value_is_forecast_as_a_shift_and_as_an_outlier(double last)
    {
        var fit = Robust.Fit(Noise(2, 60).Append(last));
        var range = fit.Forecast(1).Single().Observation.Quantiles([0.025, 0.975]);
        Assert.InRange(0, range[0] - 2, range[1] + 2);
        Assert.InRange(last, range[0] - 2, range[1] + 2);
        Assert.Contains(DoubtKind.LastValue, Kinds(fit));
    }

    [Theory]
    [InlineData(0, 120)]
    [InlineData(60, 130)]
    public void A_frozen_run_does_not_collapse_the_noise(int first, int end)
    {
        var analysis = Robust.Analyze(Noise(3, 200).Select((noise, step) => step >= first && step < end ? 0.1 : noise));
        Near.Equal(1, analysis.Fit["noise variance"], 0.3);
        Assert.Empty(analysis.Events);
        Assert.Contains(DoubtKind.Frozen, Kinds(analysis.Fit));
    }

    [Theory]
    [InlineData(1e5)]
    [InlineData(1e7)]
    public void An_enormous_shift_leaves_the_noise_as_it_is(double size)
    {
        var analysis = Robust.Analyze(Noise(7, 100).Select((noise, step) => noise + (step >= 60 ? size : 0)));
        Near.Equal(1, analysis.Fit["noise variance"], 0.35);
        Assert.Equal((EventKind.Shift, 60), (Assert.Single(analysis.Events).Kind, analysis.Events[0].Index));
    }

    [Fact]
    public void Rounded_readings_have_only_their_shift() =>
        Assert.Equal(120, Assert.Single(
            Robust.Analyze(Noise(4, 200).Select((noise, step) => Math.Round((0.35 * noise) + (step >= 120 ? 3 : 0)))).Events).Index);

    [Theory]
    [InlineData(0.07)]
    [InlineData(0.2)]
    public void Sales_that_are_mostly_zero_are_forecast_at_their_mean(double share)
    {
        Random random = new(5);
        double[] sales = [.. Enumerable.Range(0, 200).Select(_ => random.NextDouble() < share ? random.Next(2, 12) : 0.0)];
        Near.Equal(sales.Average(), Robust.Fit(sales).Forecast(1).Single().Observation.Mean[0], 0.35 * sales.Average());
    }

    [Fact]
    public void A_shifts_size_is_what_the_level_did_over_its_span()
    {
        // With the drift given there is no rival top, whose events would have the sizes of its own level.
        var analysis = Structure.Level(1e-3).WithShifts().WithOutliers().Analyze(Noise(6, 200)
            .Select((noise, step) => noise + (3 * (step / 25 % 2)) + (step == 100 ? 2.5 : 0) + Math.Clamp(4 * (step - 160), 0, 12)));
        double Level(int step) => analysis.Smoothed.Steps[step].Mean[0];
        SeriesEvent[] shifts = [.. analysis.Events.Where(found => found.Kind == EventKind.Shift)];
        Assert.True(shifts.Length > 4);
        Assert.All(shifts, shift => Near.Equal(Level(shift.LastIndex) - Level(shift.FirstIndex - 1), shift.Size[0], 1e-9));
        Assert.All(shifts.Skip(1).Index(), pair => Assert.True(shifts[pair.Index].LastIndex < pair.Item.FirstIndex));
    }

    [Fact]
    public void A_failure_in_a_users_function_arrives_as_itself() => Assert.Throws<InvalidOperationException>(() => Fitting.Fit(
        values => values[0] == 1 ? Examples.LevelShift : throw new InvalidOperationException(),
        [FitParameter.Positive("scale", 1)],
        Examples.Nile,
        new() { Run = new() { Threads = 2 } }));

    private static IEnumerable<DoubtKind> Kinds(ModelFit fit) => fit.Diagnostics!.Doubts.Select(doubt => doubt.Kind);
}

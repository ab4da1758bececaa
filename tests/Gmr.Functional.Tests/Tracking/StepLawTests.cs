using CsCheck;
using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

public class StepLawTests
{
    private static readonly FilterOptions Unreduced = new() { MaxComponents = 1024 };

    [Fact]
    public void The_fused_step_is_predict_then_update_then_reduce() => Generate.ModelAndSeries(length: 5).ForAll(drawn =>
    {
        static Mixture Sorted(Mixture mixture) => Mixture.Create(mixture.Components.OrderBy(part => part.Mean[0]));
        var (model, state) = (drawn.Model, drawn.Model.Initial);

        // A missing observation makes equal terms, whose ties the two orders of terms may break differently.
        foreach (var step in model.Filter(drawn.Series.Where(seen => !seen.All(double.IsNaN)), new() { MaxComponents = 3 }))
        {
            var (updated, logLikelihood) = model.Update(model.Predict(state), step.Observation);
            Near.Equal(logLikelihood, step.LogLikelihoodTerm, 1e-9);
            Near.Mixtures(Sorted(updated.Reduce(3)), Sorted(step.Filtered), 1e-8);
            state = step.Filtered;
        }
    });

    [Fact]
    public void A_gain_on_the_observation_noise_equals_the_enumeration() => Generate.ModelAndSeries(length: 3)
        .SelectMany(drawn => Generate.Covariance(drawn.Model.ObservationDimension).Array[3]
            .Select(gains => (Model: drawn.Model.WithObservationNoiseGain(Stepwise.PerStep(gains)), drawn.Series)))
        .ForAll(drawn =>
        {
            var exact = ChoiceEnumeration.Of(drawn.Model, drawn.Series);
            var smoothed = drawn.Model.Smooth(drawn.Series, Unreduced);
            Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, 1e-9);
            Assert.All(smoothed.Steps, step => exact.AssertMatches(step, 1e-9));
        }, cases: 15);

    [Fact]
    public void That_gain_scales_forecasts_and_draws()
    {
        var plain = StateSpaceModel.Create(0, 1, Mixture.Normal(0, 0), Mixture.Normal(1, 4), Mixture.Normal(0, 1));
        var model = plain.WithObservationNoiseGain(Stepwise.PerStep([1.0, 3]));
        Assert.Equal(
            [Mixture.Normal(1, 4), Mixture.Normal(3, 36)], model.Forecast(model.Start(), 2).Select(step => step.Observation));
        Assert.Equal(3 * plain.Simulate(2, 1).Last().Observation, model.Simulate(2, 1).Last().Observation);
        Assert.Equal(model.ObservationNoiseGain, model.With(initial: Mixture.Normal(1, 1)).ObservationNoiseGain);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    public void A_lagged_step_equals_the_enumeration_up_to_its_lag(int lag) => RegimeTests.Switching(length: 3).ForAll(drawn =>
    {
        var lagged = drawn.Model.Filter(drawn.Series, Unreduced).SmoothWithLag(lag).ToArray();
        Assert.Equal([0, 1, 2], lagged.Select(step => step.Index));
        Assert.All(lagged, step => ChoiceEnumeration.Of(
            drawn.Model, drawn.Series[..Math.Min(3, (int)step.Index + lag + 1)]).AssertMatches(step, 1e-9));
    }, cases: 4);

    [Fact]
    public void The_lagged_scan_answers_as_soon_as_it_can_and_lets_old_steps_go()
    {
        List<WeakReference> made = [];
        var endless = Examples.LevelShift.Filter(Examples.LevelShift.Simulate(long.MaxValue, 1).Select(step => step.Observation));
        using var cursor = endless.Select(step => { made.Add(new(step)); return step; }).SmoothWithLag(5).GetEnumerator();
        for (int index = 0; index < 100; index++)
        {
            Assert.True(cursor.MoveNext());
            Assert.Equal(index + 6, made.Count);
        }

        GC.Collect();
        Assert.InRange(made.Count(step => step.IsAlive), 5, 10);
    }

    [Fact]
    public void Drawn_paths_have_the_joint_moments_and_choices_of_the_enumeration() =>
        RegimeTests.Switching(length: 3).ForAll(drawn =>
    {
        // Five standard errors of 20,000 draws, and twice that for second moments, whose terms have heavier tails.
        const int Count = 20_000;
        const double Slack = 0.036;
        var exact = ChoiceEnumeration.Of(drawn.Model, drawn.Series);
        var paths = drawn.Model.Filter(drawn.Series, Unreduced).DrawPaths(Count, seed: 1);
        var points = paths.Select(path => path.States.SelectMany(state => state).ToArray()).ToArray();
        var (mean, covariance) = exact.Whole();
        for (int row = 0; row < mean.Count; row++)
        {
            Near.Equal(mean[row], points.Average(point => point[row]), Slack * Math.Sqrt(covariance[row, row]));
            for (int column = 0; column <= row; column++)
            {
                double found = points.Average(point => (point[row] - mean[row]) * (point[column] - mean[column]));
                Near.Equal(
                    covariance[row, column], found, 2 * Slack * Math.Sqrt(covariance[row, row] * covariance[column, column]));
            }
        }

        Near.Equal(exact.Probability(path => path[0].Regime == path[2].Regime),
            (double)paths.Count(path => path.Regimes[0] == path.Regimes[2]) / Count, Slack / 2);
        Near.Equal(exact.Probability(path => path[0].ShockIndex == 1),
            (double)paths.Count(path => path.SystemNoiseComponents[0] == 1) / Count, Slack / 2);
    }, cases: 5);

    [Fact]
    public void A_drawn_level_stays_put_between_its_shifts_and_the_seed_fixes_it()
    {
        var model = StateSpaceModel.Create(
            1, 1, Mixture.Univariate([0.9, 0.1], [0, 0], [0, 9]), Mixture.Normal(0, 1), Mixture.Normal(2, 0));
        var smoothed = model.Smooth([2.1, 1.5, 2.4, 6.5, 5.8, 6.1], new() { MaxComponents = 64 });
        var paths = smoothed.DrawPaths(4000, seed: 5);
        Assert.All(paths, path => Assert.All(Enumerable.Range(1, 5), n =>
            Assert.Equal(path.SystemNoiseComponents[n] == 0, Math.Abs(path.Signals[n][0] - path.Signals[n - 1][0]) < 1e-9)));
        Assert.All(smoothed.Steps, step =>
            Near.Equal(step.SystemNoiseProbabilities[1], paths.Average(path => path.SystemNoiseComponents[(int)step.Index]), 0.03));
        Assert.Equal(paths, smoothed.DrawPaths(4000, seed: 5));
        Assert.Throws<GmrException>(() => smoothed.DrawPaths(-1, 1));
    }
}

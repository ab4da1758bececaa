using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests.StateSpace;

public class ForecastTests
{
    [Fact]
    public void A_forecast_has_the_moments_of_the_plain_recursion() => Generate.ModelAndSeries(3).ForAll(given =>
    {
        var (model, state) = (given.Model, given.Model.Filter(given.Series).Last().State);
        var (f, g, h) = (model.Transition.At(0).ToMathNet(), model.NoiseGain.At(0).ToMathNet(), model.Observation.At(0).ToMathNet());
        var (mean, covariance) = (state.Mixture.Mean.ToMathNet(), state.Mixture.Covariance.ToMathNet());
        var steps = model.Forecast(state, 6).ToArray();
        Assert.Equal([3L, 4, 5, 6, 7, 8], steps.Select(step => step.Index));
        foreach (var step in steps)
        {
            mean = (f * mean) + model.StateOffset.At(0).ToMathNet().Column(0) + (g * model.SystemNoise.Mean.ToMathNet());
            covariance = (f * covariance * f.Transpose()) + (g * model.SystemNoise.Covariance.ToMathNet() * g.Transpose());
            Near.Moments(
                (h * mean) + model.ObservationOffset.At(0).ToMathNet().Column(0) + model.ObservationNoise.Mean.ToMathNet(),
                (h * covariance * h.Transpose()) + model.ObservationNoise.Covariance.ToMathNet(),
                step.Observation.Mean, step.Observation.Covariance, 1e-9);
        }
    });

    [Fact]
    public void One_step_ahead_is_the_density_that_the_filter_scores() => Generate.Model().ForAll(model =>
    {
        var observation = model.Simulate(1, seed: 1).Single().Observation;
        Near.Equal(model.Step(model.Start(), observation).LogLikelihoodTerm, model.Forecast(model.Start(), 1).Single().Observation.LogDensity(observation), 1e-9);
    });

    [Fact]
    public void The_two_halves_make_the_filters_step_and_carry_an_intensitys_weight() => Generate.ModelAndSeries(1).ForAll(given =>
    {
        var (model, step) = (given.Model, given.Model.Filter(given.Series).Single());
        var (posterior, logLikelihood) = model.Update(model.Predict(model.Initial + (2 * model.Initial)), given.Series[0]);
        Near.Equal(step.LogLikelihoodTerm + Math.Log(3), logLikelihood, 1e-10);
        Near.Equal(1, posterior.TotalWeight, 1e-12);
        Near.Moments(step.Mean, step.Covariance, posterior.Mean, posterior.Covariance, 1e-10);
    });

    [Fact]
    public void Simulated_series_have_the_forecast_law() => Generate.Model().ForAll(model =>
    {
        const int Draws = 4000;
        var law = model.Forecast(model.Start(), 2).Last().Observation;
        var drawn = Enumerable.Range(0, Draws).Select(seed => model.Simulate(2, seed).Last().Observation[0]).ToArray();
        Assert.All([0.1, 0.5, 0.9], share => Near.Equal(share, drawn.Count(value => value < law.Quantile(share)) / (double)Draws, 4.5 * Math.Sqrt(0.25 / Draws)));
    }, cases: 8);

    [Fact]
    public void A_seed_fixes_the_series_and_its_noise_components_have_their_weights()
    {
        var steps = Examples.LevelShift.Simulate(100_000, seed: 7).ToArray();
        Assert.Equal(steps[..50], Examples.LevelShift.Simulate(50, seed: 7));
        Assert.NotEqual(steps[0], Examples.LevelShift.Simulate(1, seed: 8).Single());
        Near.Equal(1100, steps.Count(step => step.SystemNoiseComponent == 1), 4 * Math.Sqrt(1100));
    }
}

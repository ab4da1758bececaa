using MathNet.Numerics;

namespace Gmr.Functional.Tests;

public class ContinuousTimeTests
{
    private const double Drag = 0.4;

    /// <summary>A position and a velocity that drag slows, with rare gusts, read by two sensors.</summary>
    private static readonly StateSpaceModel Model = StateSpaceModel.Continuous(
        [[0, 1], [0, -Drag]], ImmutableMatrix.Identity(2), Mixture.Univariate([0.8, 0.2], [0.1, -1], [0.05, 4]),
        Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(1, 0.3)), Mixture.Normal([0, 1], ImmutableMatrix.Diagonal(9, 4)),
        new double[,] { { 0 }, { 1 } });

    private static readonly Reading[] Readings =
    [
        new(10, [0.8, double.NaN]), new(10.4, [double.NaN, 1.5]), new(12.9, [4.6, 0.2]), new(12.9, [5.1, double.NaN]),
        new(43, [2.3, double.NaN]),
    ];

    /// <summary>exp(At) in closed form, and its integrals by quadrature.</summary>
    private static IEnumerable<Choice> Choices(double interval, ImmutableVector seen)
    {
        static double[] Response(double time) => [(1 - Math.Exp(-Drag * time)) / Drag, Math.Exp(-Drag * time)];
        double Integral(Func<double[], double> term) => Integrate.GaussLegendre(time => term(Response(time)), 0, interval, 64);
        ImmutableVector mean = [Integral(r => r[0]), Integral(r => r[1])];
        ImmutableMatrix spread =
            [[Integral(r => r[0] * r[0]), Integral(r => r[0] * r[1])], [Integral(r => r[0] * r[1]), Integral(r => r[1] * r[1])]];
        return Model.SystemNoise.Components.Select((rate, index) => new Choice(
            [[1, Response(interval)[0]], [0, Response(interval)[1]]],
            Component.Create(rate.Weight, rate.Mean[0] * mean, rate.Covariance[0, 0] * spread),
            ImmutableMatrix.Identity(2), Model.ObservationNoise[0], seen)
        { ShockIndex = index });
    }

    [Fact]
    public void Uneven_and_repeated_times_from_two_sensors_equal_the_enumeration()
    {
        ChoiceEnumeration exact = new(Model.Initial,
            Readings.Select((reading, n) => Choices(reading.Time - Readings[Math.Max(n - 1, 0)].Time, reading.Observation)));
        var smoothed = Model.Smooth(Readings, new() { MaxComponents = 32 });
        Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, 1e-9);
        Assert.All(smoothed.Steps, step => exact.AssertMatches(step, 1e-8));
        Assert.Equal(Readings.Select(reading => reading.Time), smoothed.Steps.Select(step => step.Time));
    }

    [Fact]
    public void One_step_of_ten_is_ten_steps_of_one()
    {
        var model = StateSpaceModel.Continuous(
            [[0, 1], [0, 0]], new double[,] { { 1, 0 } }, Mixture.Normal(0, 1), Mixture.Normal(0, 1),
            Mixture.Normal([0, 0], new double[2, 2]), new double[,] { { 0 }, { 1 } });
        var start = model.Start().WithTime(0);
        var (once, often) = (model.ForecastAt(start, [10]).Single(), model.Forecast(start, 10).Last());
        Near.Equal(1000.0 / 3, once.State.Covariance[0, 0], 1e-10);
        Near.Mixtures(once.State, often.State, 1e-13);
        Assert.Equal(10, often.Time);
    }

    [Theory]
    [InlineData(1e-9, 1e-3)]
    [InlineData(1e6, 1e6)]
    [InlineData(3, 0.2)]
    public void Decay_is_exact_however_stiff(double rate, double interval)
    {
        var model = StateSpaceModel.Continuous(-rate, 1, Mixture.Normal(0, 2), Mixture.Normal(0, 1), Mixture.Normal(1, 0));
        var state = model.ForecastAt(model.Start().WithTime(0), [interval]).Single().State;
        double x = 2 * rate * interval;
        Near.Equal(Math.Exp(-rate * interval), state.Mean[0], 1e-14);
        Near.Equal(1, state.Covariance[0, 0] * rate / (x < 1e-9 ? x * (1 - (x / 2)) : 1 - Math.Exp(-x)), 1e-12);
    }

    [Fact]
    public void A_model_that_holds_its_times_and_a_model_for_each_sensor_give_the_same_answer()
    {
        var whole = Model.Smooth(Readings);
        var scheduled = Model.WithTimes(Readings.Select(reading => reading.Time))
            .Smooth(Readings.Select(reading => reading.Observation));
        Assert.Equal(whole.Steps.Select(step => step.Mean), scheduled.Steps.Select(step => step.Mean));

        var position = Model.WithSensor(new double[,] { { 1, 0 } }, Mixture.Normal(0, 1));
        var speed = Model.WithSensor(new double[,] { { 0, 1 } }, Mixture.Normal(0, 0.3));
        var first = position.Step(Model.Start(), new Reading(10, 0.8));
        FilterStep[] steps = [first, speed.Step(first.State, new Reading(10.4, 1.5))];
        Near.Equal(Model.Smooth(Readings[..2]).Steps[0].Mean, steps.Smooth().Steps[0].Mean, 1e-12);
    }

    [Fact]
    public void A_simulation_has_the_forecasts_moments()
    {
        var model = Model.WithTimes([0, 0.3, 5]);
        var ends = Enumerable.Range(0, 4000).Select(seed => model.Simulate(3, seed).Last()).ToArray();
        var forecast = model.Forecast(model.Start(), 3).Last().State;
        double mean = ends.Average(step => step.State[0]);
        Assert.Equal(5, ends[0].Time);
        Near.Equal(forecast.Mean[0], mean, 0.06 * Math.Sqrt(forecast.Covariance[0, 0]));
        Near.Equal(1, ends.Average(step => Math.Pow(step.State[0] - mean, 2)) / forecast.Covariance[0, 0], 0.1);
    }

    [Fact]
    public void Time_that_runs_backwards_is_refused_and_the_state_goes_on()
    {
        var state = Model.Filter(Readings[..3]).Last().State;
        Assert.Equal("step 4: time runs backwards, from 12.9 to 11",
            Assert.Throws<GmrException>(() => Model.Step(state, new Reading(11, [0, 0]))).Message);
        Assert.True(Model.TryStep(state, new Reading(double.NaN, [0, 0])).IsFail);
        Assert.Equal(Model.Filter(Readings).Last().State, Model.Filter(Readings[3..], from: state).Last().State);
    }

    [Fact]
    public void A_model_of_equal_steps_refuses_a_time_that_it_would_ignore() =>
        Assert.Contains("equal steps", Assert.Throws<GmrException>(
            () => Examples.LevelShift.Step(Examples.LevelShift.Start(), new Reading(3, 1))).Cause);
}

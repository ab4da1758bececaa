using Gmr.Functional.Generators;
using Gmr.Functional.References;

namespace Gmr.Functional.Tests;

public class NonlinearTests
{
    private static StateFunction Disguised(ImmutableMatrix matrix) => StateFunction.Of(matrix.RowCount, state => matrix * state);

    private static StateSpaceModel Disguised(StateSpaceModel model) => model.Regimes is Regimes chain
        ? StateSpaceModel.Switching(chain.Initial, chain.Transitions, chain.Models.Select(Disguised))
        : model.WithMotion(Disguised(model.Transition.At(0))).WithSensor(Disguised(model.Observation.At(0)));

    private static void AssertExactInDisguise((StateSpaceModel Model, ImmutableVector[] Series) drawn)
    {
        var exact = ChoiceEnumeration.Of(drawn.Model, drawn.Series);
        var smoothed = Disguised(drawn.Model).Smooth(drawn.Series, new() { MaxComponents = 2048 });
        Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, 1e-9);
        Assert.All(smoothed.Steps, step => exact.AssertMatches(step, 1e-7));
    }

    [Fact]
    public void Functions_that_are_linear_give_the_enumeration_of_the_linear_model() =>
        Generate.ModelAndSeries(length: 3).ForAll(AssertExactInDisguise, cases: 25);

    [Fact]
    public void So_do_they_under_regimes() => RegimeTests.Switching(length: 3).ForAll(AssertExactInDisguise, cases: 6);

    [Theory]
    [InlineData(1, 10)]
    [InlineData(10, 1)]
    public void Kitagawas_benchmark_equals_a_fine_grid(double systemVariance, double noiseVariance)
    {
        Growth growth = new(systemVariance, noiseVariance);
        var model = growth.Model(60);
        double[] series = [.. model.Simulate(60, seed: 501).Select(step => step.Observation[0])];
        var (filtered, smoothed) = growth.OnAGrid(series);
        var found = model.Smooth(series, new() { MaxComponents = 32 });
        Assert.InRange(Estimate.Error(filtered, found.Steps.Select(step => Estimate.Of(step.Forward))), 0, 0.02);
        Assert.InRange(Estimate.DeviationError(filtered, found.Steps.Select(step => Estimate.Of(step.Forward))), 0, 0.03);
        Assert.InRange(Estimate.Error(smoothed.Value, found.Steps.Select(Estimate.Of)), 0, 0.03);
        Assert.InRange(Estimate.DeviationError(smoothed.Value, found.Steps.Select(Estimate.Of)), 0, 0.05);
        Near.Equal(filtered[^1].LogLikelihood, found.LogLikelihood, 0.15);
        Assert.Contains(found.Steps, step => step.Forward.Filtered.Cdf(-2) > 0.25 && step.Forward.Filtered.Cdf(2) < 0.75);

        // The paths' own error is that of 4,000 draws, 0.016 deviations.
        var paths = found.DrawPaths(4000, seed: 1).Select(path => path.Coordinate()).ToArray();
        Assert.InRange(Estimate.Error(
            smoothed.Value, series.Select((_, n) => new Estimate([paths.Average(path => path[n])], [], 0))), 0, 0.05);
    }

    [Theory]
    [InlineData(false, 25, 0.04)]
    [InlineData(true, 10, 0.08)]
    public void A_radar_with_glint_or_a_thin_arc_equals_a_large_particle_filter(bool isArc, int length, double tolerance)
    {
        var radar = isArc ? Radar.Arc : Radar.Glint;
        var series = radar.Model.Simulate(length, seed: 501).Select(step => step.Observation).ToArray();
        var exact = radar.ByParticles(series, 800_000, seed: 1);
        var found = radar.Model.Filter(series).Select(Estimate.Of).ToArray();
        Assert.InRange(Estimate.Error(exact, found), 0, tolerance);
        Assert.InRange(Estimate.DeviationError(exact, found), 0, tolerance);
        Near.Equal(exact[^1].LogLikelihood, found[^1].LogLikelihood, 0.2);
        Assert.True(
            isArc || (series.Any(reading => reading[1] > 3) && series.Any(reading => reading[1] < -3)), "the bearing must wrap");
    }

    [Fact]
    public void The_smoother_of_a_radar_with_glint_equals_paths_drawn_through_a_fine_filter()
    {
        // The paths share nothing with the backward scan. Their own error is that of 40,000 draws, 0.005 deviations.
        var model = Radar.Glint.Model;
        var series = model.Simulate(12, seed: 502).Select(step => step.Observation).ToArray();
        var paths = model.Filter(series, new() { MaxComponents = 48 }).DrawPaths(40_000, seed: 1);
        Assert.All(model.Smooth(series).Steps, step => Assert.All(Enumerable.Range(0, 4), row =>
            Near.Equal(paths.Average(path => path.States[(int)step.Index][row]), step.Mean[row],
                0.03 * Math.Sqrt(step.Covariance[row, row]))));
    }

    [Fact]
    public void A_wide_prior_round_the_radar_closes_in_on_the_reading()
    {
        var model = Radar.Glint.Model.With(
            observationNoise: Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(25, 1e-4)),
            initial: Mixture.Normal([0, 0, 0, 0], ImmutableMatrix.Diagonal(1e6, 100, 1e6, 100)));
        foreach (double bearing in new[] { 0.3, 1.57, 3.1, -2.2 })
        {
            var step = model.Step(model.Start(), [3000, bearing]);
            Near.Equal([3000 * Math.Cos(bearing), 3000 * Math.Sin(bearing)], [step.Mean[0], step.Mean[2]], 3);
            Near.Equal(25 + 900, step.Covariance[0, 0] + step.Covariance[2, 2], 100);
            Near.Equal(Math.Log(3000 / (Math.Tau * 1e6)) - (0.5 * 9e6 / 1e6), step.LogLikelihoodTerm, 0.1);
        }
    }

    [Fact]
    public void A_reading_far_in_the_tail_is_followed_there()
    {
        // y = x + x³/100 + w, seen at eight deviations of the prior.
        static double Curve(double x) => x + (x * x * x / 100);
        var model = StateSpaceModel.Nonlinear(
            1, StateFunction.Of(Curve), Mixture.Normal(0, 0), Mixture.Normal(0, 0.01), Mixture.Normal(0, 1));
        double[] grid = [.. Enumerable.Range(0, 4000).Select(node => 6 + (node / 1000.0))];
        double[] masses =
            [.. grid.Select(x => model.Initial.Density(x) * model.ObservationNoise.Density(Curve(8) - Curve(x)) / 1000)];
        var step = model.Step(model.Start(), Curve(8));
        Near.Equal(grid.Select((x, node) => x * masses[node]).Sum() / Enumerable.Sum(masses), step.Mean[0], 0.005);
        Near.Equal(Math.Log(Enumerable.Sum(masses)), step.LogLikelihoodTerm, 1);
    }

    [Fact]
    public void A_radar_whose_cut_lies_on_the_other_side_gives_the_same_answer()
    {
        var model = Radar.Glint.Model;
        var series = model.Simulate(25, seed: 3).Select(step => step.Observation).ToArray();
        var backwards = StateFunction.Of(2, x => [double.Hypot(x[0], x[2]), Math.Atan2(-x[2], -x[0])], angles: [1], inputs: [0, 2]);
        var opposite = model.WithSensor(backwards)
            .Smooth(series.Select(reading => ImmutableVector.Create(reading[0], reading[1] - Math.CopySign(Math.PI, reading[1]))));
        foreach (var (step, other) in Enumerable.Zip(model.Smooth(series).Steps, opposite.Steps))
        {
            Near.Moments(step.Mean, step.Covariance, other.Mean, other.Covariance, 1e-6);
            Near.Equal(0, Math.IEEERemainder(step.Signal.Mean[1] - other.Signal.Mean[1] - Math.PI, Math.Tau), 1e-3);
            Assert.InRange(step.Signal.Covariance[1, 1], 0, 1e-4);
        }
    }

    [Fact]
    public void Two_bearings_find_a_target_and_one_may_be_missing()
    {
        var model = Radar.Arc.Model.WithSensor(
            new SensorGroup(new Bearing(0, 2), new Bearing(0, 2, OriginX: 1000, OriginY: -1000)),
            Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(1e-6, 1e-6)));
        ImmutableVector seen = model.Sensor!.Apply([1010, 0, 150, 0]);
        var both = model.Step(model.Start(), seen);
        Near.Equal([1010, 150], [both.Mean[0], both.Mean[2]], 0.3);

        var alone = model.WithSensor(new Bearing(0, 2, 1000, -1000), Mixture.Normal(0, 1e-6));
        Near.Mixtures(alone.Step(model.Start(), seen[1]).Filtered, model.Step(model.Start(), [double.NaN, seen[1]]).Filtered, 1e-9);
    }

    [Fact]
    public void A_coordinated_turn_goes_round_a_circle_and_straight_on_at_no_rate()
    {
        Near.Equal([200 / Math.PI, 0, 200 / Math.PI, 10, Math.PI / 20, 7],
            new CoordinatedTurn(Period: 10).Apply([0, 10, 0, 0, Math.PI / 20, 7]), 1e-12);
        Assert.Equal([7, 2, 15, 4, 0], new CoordinatedTurn().Apply([1, 2, 3, 4, 0], new(0, 3, 3)));
    }

    [Fact]
    public void A_product_of_coordinates_has_its_exact_moments()
    {
        var model = StateSpaceModel.Nonlinear(
            ImmutableMatrix.Identity(2), StateFunction.Of(1, x => x[0] * x[1]), Mixture.Normal([0, 0], new double[2, 2]),
            Mixture.Normal(0, 1),
            Mixture.Normal([1, 2], [[4, 1], [1, 9]]));
        var signal = model.Signal(model.Initial, 0);
        Near.Equal(3, signal.Mean[0], 1e-9);
        Near.Equal((1 * 9) + (4 * 4) + (2 * 2 * 1) + (4 * 9) + 1, signal.Covariance[0, 0], 0.7);
    }

    [Fact]
    public void An_angle_in_the_state_passes_the_cut_without_a_jump()
    {
        var turning = StateFunction.Of(1, x => Math.IEEERemainder(x[0] + 0.5, Math.Tau), angles: [0]);
        var compass = StateFunction.Of(1, x => x[0], angles: [0]);
        var (v, w, start) = (Mixture.Normal(0, 0.01), Mixture.Normal(0, 0.04), Mixture.Normal(3, 0.1));
        var line = StateSpaceModel.Create(1, 1, v, w, start, stateOffset: 0.5);
        double[] series = [.. line.Simulate(30, 1).Select(step => step.Observation[0])];
        var wrapped = StateSpaceModel.Nonlinear(turning, compass, v, w, start)
            .Smooth(series.Select(y => Math.IEEERemainder(y, Math.Tau)));
        Near.Equal(line.Smooth(series).Steps.Select(step => step.Mean[0]), wrapped.Steps.Select(step => step.Mean[0]), 1e-8);
    }

    [Fact]
    public void The_kernels_of_one_coordinate_agree_with_the_general_ones()
    {
        // A second output that is never observed takes the same model through the general kernels.
        var noise = Mixture.Univariate([0.8, 0.2], [0, 1], [1, 9]);
        var scalar = new Growth(10, 1).Model(30).With(observationNoise: noise);
        var general = scalar.WithSensor(StateFunction.Of(2, x => [x[0] * x[0] / 20, 0]), noise.Joint(Mixture.Normal(0, 1)));
        foreach (var step in scalar.Filter(scalar.Simulate(30, 1).Select(drawn => drawn.Observation)))
        {
            var (own, other) = (scalar.Update(step.Predicted, step.Observation),
                general.Update(step.Predicted, [step.Observation[0], double.NaN]));
            Near.Equal(own.LogLikelihood, other.LogLikelihood, 1e-9);
            Near.Moments(own.Posterior.Mean, own.Posterior.Covariance, other.Posterior.Mean, other.Posterior.Covariance, 1e-9);
        }
    }

    [Fact]
    public void The_units_of_the_state_and_of_the_reading_do_not_matter()
    {
        const double State = 1e-9, Seen = 1e12;
        var model = new Growth(1, 10).Model(30).With(stateOffset: 0);
        var scaled = StateSpaceModel.Nonlinear(
            StateFunction.Of(x => State * Growth.Drift(x / State)), StateFunction.Of(x => Seen * Math.Pow(x / State, 2) / 20),
            Mixture.Normal(0, State * State), Mixture.Normal(0, 10 * Seen * Seen), Mixture.Normal(State, 5 * State * State));
        double[] series = [.. model.Simulate(10, 1).Select(step => step.Observation[0])];
        Near.Equal(
            model.With(initial: Mixture.Normal(1, 5)).Smooth(series).Steps.Select(step => step.Mean[0]),
            scaled.Smooth(series.Select(y => Seen * y)).Steps.Select(step => step.Mean[0] / State), 1e-6);
    }

    [Fact]
    public void A_function_that_returns_NaN_is_named_with_its_step_and_the_state_goes_on()
    {
        var model = Examples.LevelShift.WithSensor(StateFunction.Of((x, at) => at.Index == 1 ? double.NaN : x));
        var state = model.Step(model.Start(), 0.5).State;
        Assert.StartsWith("step 2: the sensor function returned NaN at the state",
            Assert.Throws<GmrException>(() => model.Step(state, 1)).Message);
        Assert.Equal(3, model.Filter([double.NaN, 1.0], from: state).Last().State.StepCount);

        var moving = Examples.LevelShift.WithMotion(StateFunction.Of(Math.Log));
        Assert.StartsWith(
            "step 1: the motion function returned", Assert.Throws<GmrException>(() => moving.Step(moving.Start(), 1)).Message);
    }

    [Fact]
    public void A_function_that_does_not_fit_is_refused()
    {
        string Refusal(Func<object> build) => Assert.Throws<GmrException>(build).Message;
        var radar = Radar.Glint.Model;
        Assert.Matches("sensor: reads coordinate 4", Refusal(() => radar.WithSensor(new RangeBearing(0, 4))));
        Assert.Matches("sensor: has 1 output, but needs 2", Refusal(() => radar.WithSensor(new Bearing(0, 2))));
        Assert.Matches("motion: takes one number", Refusal(() => radar.WithMotion(StateFunction.Of(Math.Sin))));
        Assert.Matches("step 1: a function of 2 outputs returned 4 values",
            Refusal(() => radar.WithSensor(StateFunction.Of(2, x => x)).Step(radar.Start(), [1, 1])));
    }
}

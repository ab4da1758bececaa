using Gmr.Functional.References;

namespace Gmr.Functional.Tests;

public class ClutterTests
{
    private static readonly StateSpaceModel Walk =
        StateSpaceModel.Create(1, 1, Mixture.Normal(0, 1), Mixture.Normal(0, 1), Mixture.Normal(0, 2));

    [Fact]
    public void Innovations_are_those_of_each_pair_of_components()
    {
        var model = Walk.With(observationNoise: Mixture.Univariate([0.9, 0.1], [0, 1], [1, 16]));
        var predicted = Mixture.Univariate([0.25, 0.75], [0, 5], [3, 8]);
        var innovations = model.Innovations(predicted, 6);
        Assert.Equal([(0, 0), (0, 1), (1, 0), (1, 1)], innovations.Select(each => (each.Component, each.NoiseComponent)));
        Near.Equal([6, 5, 1, 0], innovations.Select(each => each.Residual[0]), 1e-12);
        Near.Equal([9, 25.0 / 19, 1.0 / 9, 0], innovations.Select(each => each.SquaredDistance), 1e-12);
        Assert.Equal([false, true, true, true], innovations.Select(each => each.IsInGate(0.99)));
        Near.Equal(model.Update(predicted, 6).LogLikelihood,
            Math.Log(innovations.Sum(each => each.Weight * Math.Exp(each.LogDensity))), 1e-12);
    }

    [Fact]
    public void A_radars_gate_admits_its_share_of_true_readings_across_the_cut()
    {
        var model = Radar.Glint.Model.With(
            observationNoise: Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(25, 1e-4)),
            initial: Mixture.Normal([-1000, 0, 0, 0], ImmutableMatrix.Diagonal(100, 4, 100, 4)));
        var readings = Enumerable.Range(0, 4000).Select(seed => model.Simulate(1, seed).Single().Observation);
        Near.Equal(0.9, model.InGate(model.Predict(model.Initial), readings, 0.9).Count / 4000.0, 0.02);
    }

    [Fact]
    public void With_one_component_the_step_is_the_classical_PDA()
    {
        // P = 3, S = 4 and K = 3/4; the detection at 40 is outside the gate.
        double[] innovations = [1, -2.5];
        double[] odds = [.. innovations.Select(value => 0.8 * Mixture.Normal(0, 4).Density(value) / 0.05)];
        double total = 1 - (0.8 * 0.99) + odds[0] + odds[1];
        double[] beta = [odds[0] / total, odds[1] / total, 0];
        double combined = (beta[0] * innovations[0]) + (beta[1] * innovations[1]);
        double spread = (beta[0] * 1) + (beta[1] * 6.25) - (combined * combined);

        var step =
            Walk.PdaStep(Walk.Start(), [1, -2.5, 40], new(0.8, 0.05) { GateProbability = 0.99 }, new() { MaxComponents = 1 });
        Near.Equal(beta, step.DetectionProbabilities, 1e-12);
        Near.Equal(0.75 * combined, step.Mean[0], 1e-12);
        Near.Equal(3 - ((beta[0] + beta[1]) * 2.25) + (0.75 * 0.75 * spread), step.Covariance[0, 0], 1e-12);
        Near.Equal(Math.Log(total), step.LogLikelihoodTerm, 1e-12);
        Assert.Equal([1], step.Observation);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Unreduced_it_filters_and_smooths_as_the_enumeration_of_all_associations(bool isFunction)
    {
        var model =
            StateSpaceModel.Switching([0.7, 0.3], [[0.9, 0.1], [0.4, 0.6]], Walk, Walk.With(systemNoise: Mixture.Normal(1, 6)));
        ImmutableVector[][] scans = [[0.5, -3], [], [2, 4.5], [3.1]];
        ChoiceEnumeration exact = new(model.Initial, scans.Select((scan, step) => model.Regimes!.Models.SelectMany((own, regime) =>
            Choice.Of(own, step, double.NaN, regime).Select(miss => miss with { Factor = 0.2 })
                .Concat(scan.SelectMany((detection, index) =>
                Choice.Of(own, step, detection, regime)
                    .Select(hit => hit with { Factor = 0.8 / 0.1, Detection = index }))))), model.Regimes);

        var smoothed = (isFunction ? model.WithSensor(StateFunction.Of(x => x)) : model)
            .PdaFilter(scans, new(0.8, 0.1) { GateProbability = 1 }, new() { MaxComponents = 512 }).Smooth();
        Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, 1e-10);
        Assert.All(smoothed.Steps, step => exact.AssertMatches(step, 1e-8));
    }

    [Fact]
    public void The_PHD_step_equals_its_formula_at_every_point()
    {
        var intensity = Mixture.Univariate([1.2, 0.7], [-4, 3], [1, 2]);
        var births = 0.1 * Mixture.Normal(0, 50);
        double[] detections = [-3.2, 9];
        PhdOptions options = new(births) { Survival = 0.9, MinWeight = 0, MergeWithin = 0 };
        var next = Walk.PhdStep(intensity, [-3.2, 9], new(0.8, 0.02) { GateProbability = 1 }, options);

        double Predicted(double x) => (0.9 * Mixture.Univariate([1.2, 0.7], [-4, 3], [2, 3]).Density(x)) + births.Density(x);
        double Seen(double z, double x) => 0.8 * Walk.ObservationNoise.Density(z - x) * Predicted(x);
        double[] totals =
            [.. detections.Select(z => 0.02 + Enumerable.Range(-200, 401).Sum(node => Seen(z, z + (node / 20.0)) / 20))];
        Assert.All(new[] { -5, -3, 0, 2.5, 8 }, x =>
            Near.Equal(
                (0.2 * Predicted(x)) + detections.Select((z, index) => Seen(z, x) / totals[index]).Sum(), next.Density(x), 1e-9));
    }

    [Fact]
    public void An_empty_intensity_with_no_births_stays_empty() =>
        Assert.True(Walk.PhdStep(Mixture.Empty(1), [1.0], new(1, 0.1), new(Mixture.Empty(1))).IsEmpty);

    [Theory]
    [InlineData(1.5, 1, 0.9, "detection probability")]
    [InlineData(0.9, 0, 0.9, "clutter density")]
    [InlineData(0.9, 1, 0, "gate probability")]
    [InlineData(0.9, 1, 1.05, "gate probability")]
    public void Numbers_out_of_range_are_refused(double detection, double density, double gate, string place)
    {
        Clutter clutter = new(detection, density) { GateProbability = gate };
        Assert.Equal(place, Assert.Throws<GmrException>(() => Walk.PdaStep(Walk.Start(), [], clutter)).Place);
        Assert.Equal(place, Assert.Throws<GmrException>(() => Walk.PhdStep(Walk.Initial, [], clutter, new(Walk.Initial))).Place);
    }
}

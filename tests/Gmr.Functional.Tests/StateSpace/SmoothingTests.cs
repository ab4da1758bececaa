using Gmr.Functional.Generators;
using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Tests;

public class SmoothingTests
{
    private static readonly Mixture Shifts = Mixture.Univariate([0.9, 0.1], [0, 0], [0.01, 4]);
    private static readonly Mixture Unit = Mixture.Normal(0, 1);
    private static readonly double[] Jump = [0.3, -0.6, 0.1, 4.2, double.NaN, 3.6, 4.4, 3.9];

    private static readonly Dictionary<string, StateSpaceModel> Awkward = new()
    {
        ["singular F"] = StateSpaceModel.Create(
            new double[,] { { 0, 1 }, { 0, 0 } }, new double[,] { { 1, 0 } }, Shifts, Unit, Mixture.Normal([0, 0], ImmutableMatrix.Identity(2)), new[] { 1, 0.6 }),
        ["known start, singular Q"] = StateSpaceModel.Create(
            new double[,] { { 1, 1 }, { 0, 1 } }, new double[,] { { 1, 0 } }, Shifts, Unit, Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(0, 0)), new[] { 0.5, 1 }),
        ["known constant"] = StateSpaceModel.Create(
            new double[,] { { 1, 1 }, { 0, 1 } }, new double[,] { { 1, 0 } }, Shifts, Unit, Mixture.Normal([0, 0.1], ImmutableMatrix.Diagonal(1, 0)), new double[] { 1, 0 }),
        ["level at rest between shifts"] = StateSpaceModel.Create(1, 1, Mixture.Univariate([0.9, 0.1], [0, 0], [0, 9]), Unit, Mixture.Normal(0, 0)),
        ["varying"] = StateSpaceModel.Create(
            Stepwise.PerStep(Wave(1)), Stepwise.PerStep(Wave(2)), Shifts, Unit, Unit, Stepwise.PerStep(Wave(3)), Stepwise.PerStep(Wave(4)), Stepwise.PerStep(Wave(5))),
        ["weightless noise"] = StateSpaceModel.Create(1, 1, Mixture.Univariate([0, 0.7, 0.3], [5, 0, 0], [1, 0.1, 4]), Unit, Unit),
    };

    public static TheoryData<string> AwkwardNames => [.. Awkward.Keys];

    [Theory]
    [MemberData(nameof(AwkwardNames))]
    public void Awkward_models_are_exact_unreduced_and_close_when_reduced(string name)
    {
        var model = Awkward[name];
        var series = model.SystemNoise.Count > 2 ? Jump[..6] : Jump;
        PathEnumeration exact = new(model, [.. series.Select(value => (ImmutableVector)value)]);
        foreach (var (kept, tolerance) in new[] { (256, 1e-9), (16, 0.01) })
        {
            var smoothed = model.Smooth(series, new() { MaxComponents = kept });
            Near.Equal(exact.LogLikelihood, smoothed.LogLikelihood, tolerance);
            Assert.All(smoothed.Steps.Select(step => (step, truth: exact.State((int)step.Index))), pair =>
                Near.Equal([pair.truth.Mean[0], pair.truth.Covariance[0, 0]], [pair.step.Mean[0], pair.step.Covariance[0, 0]], tolerance));
        }
    }

    [Fact]
    public void Gaussian_noise_gives_the_kalman_and_rts_results() =>
        Generate.Model(maxComponents: 1).ForAll(model =>
        {
            var series = model.ObservationNoise.Sample(25, seed: 3).ToArray();
            var (f, g, h) = (model.Transition.At(0).ToMathNet(), model.NoiseGain.At(0).ToMathNet(), model.Observation.At(0).ToMathNet());
            var (mean, covariance) = (model.Initial.Mean.ToMathNet(), model.Initial.Covariance.ToMathNet());
            List<(Vector<double> Mean, Matrix<double> Covariance)> predicted = [], filtered = [];
            foreach (var observation in series)
            {
                mean = (f * mean) + model.StateOffset.At(0).ToMathNet().Column(0) + (g * model.SystemNoise.Mean.ToMathNet());
                covariance = (f * covariance * f.Transpose()) + (g * model.SystemNoise.Covariance.ToMathNet() * g.Transpose());
                predicted.Add((mean, covariance));
                var gain = covariance * h.Transpose() * ((h * covariance * h.Transpose()) + model.ObservationNoise.Covariance.ToMathNet()).Inverse();
                mean += gain * (observation.ToMathNet() - (h * mean) - model.ObservationOffset.At(0).ToMathNet().Column(0) - model.ObservationNoise.Mean.ToMathNet());
                covariance -= gain * h * covariance;
                filtered.Add((mean, covariance));
            }

            var steps = model.Smooth(series).Steps;
            for (int n = series.Length - 1; n > 0; n--)
            {
                Near.Moments(predicted[n].Mean, predicted[n].Covariance, steps[n].Forward.Predicted.Mean, steps[n].Forward.Predicted.Covariance, 1e-9);
                Near.Moments(filtered[n].Mean, filtered[n].Covariance, steps[n].Forward.Mean, steps[n].Forward.Covariance, 1e-9);
                Near.Moments(mean, covariance, steps[n].Mean, steps[n].Covariance, 1e-6);
                var back = filtered[n - 1].Covariance * f.Transpose() * predicted[n].Covariance.Inverse();
                mean = filtered[n - 1].Mean + (back * (mean - predicted[n].Mean));
                covariance = filtered[n - 1].Covariance + (back * (covariance - predicted[n].Covariance) * back.Transpose());
            }
        }, cases: 25);

    [Fact]
    public void The_last_smoothed_state_is_the_last_filtered_one_and_threads_change_no_bit() =>
        Generate.ModelAndSeries(length: 50).ForAll(drawn =>
        {
            FilterOptions options = new() { MaxComponents = 4 };
            var (smoothed, last) = (drawn.Model.Smooth(drawn.Series, options), drawn.Model.Filter(drawn.Series, options).Last());
            Assert.Equal((last.Filtered, last.Mean, last.Covariance), (smoothed.Steps[^1].Mixture, smoothed.Steps[^1].Mean, smoothed.Steps[^1].Covariance));
            Near.Equal(last.SystemNoiseProbabilities, smoothed.Steps[^1].SystemNoiseProbabilities, 1e-12);
            Assert.Equal(smoothed, drawn.Model.Smooth(drawn.Series, options with { Run = new() { Threads = 3 } }));
        }, cases: 25);

    [Fact]
    public void The_backward_scan_is_the_likelihood_of_the_later_observations() =>
        Generate.ModelAndSeries(length: 4).ForAll(drawn =>
        {
            var (model, series) = drawn;
            var first = Smoothing.Backward([.. model.Filter(series, new() { MaxComponents = 64 })]).Last();
            var state = model.Initial.Mean;
            var restart = FilterState.Restore(1, 0, [0], [state], [new double[state.Count, state.Count]]);
            Near.Equal(model.Filter(series[1..], new() { MaxComponents = 64 }, restart).Last().State.LogLikelihood, first.LogLikelihood(state), 1e-9);
        }, cases: 20);

    [Fact]
    public void The_state_given_a_noise_component_is_that_of_its_paths()
    {
        var model = StateSpaceModel.Create(1, 1, Shifts, Mixture.Univariate([0.8, 0.2], [0, 1], [1, 16]), Unit);
        PathEnumeration exact = new(model, [0.5, 4, 3.5]);
        var step = model.Smooth([0.5, 4, 3.5], new() { MaxComponents = 64 }).Steps[1];
        foreach (var (truth, given) in new[] { (exact.State(1, path => path[3] == 1), step.GivenSystemNoise(1)), (exact.State(1, path => path[4] == 1), step.GivenObservationNoise(1)) })
        {
            Near.Moments(truth.Mean, truth.Covariance, given.Mean, given.Covariance, 1e-10);
        }
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1e60, 0)]
    [InlineData(1, 1e9)]
    public void Units_and_origin_change_nothing(double unit, double origin)
    {
        var moved = StateSpaceModel.Create(1, 1, Shifts.Affine(unit), Unit.Affine(unit), Unit.Affine(unit, origin))
            .Smooth(Jump.Select(value => (value * unit) + origin), new() { MaxComponents = 4 });
        var plain = StateSpaceModel.Create(1, 1, Shifts, Unit, Unit).Smooth(Jump, new() { MaxComponents = 4 });
        Near.Equal(plain.Steps.Select(step => step.Mean[0]), moved.Steps.Select(step => (step.Mean[0] - origin) / unit), 1e-5);
        Near.Equal(plain.LogLikelihood, moved.LogLikelihood + (7 * Math.Log(unit)), 1e-5);
    }

    [Fact]
    public void Smoothing_reports_progress_and_refuses_what_it_cannot_do()
    {
        ProgressLog log = new();
        Examples.LevelShift.Smooth(new double[60], new() { Run = new() { Progress = log } });
        log.AssertRoseToOne();

        Assert.Empty(Examples.LevelShift.Smooth(Array.Empty<double>()).Steps);
        Assert.Contains("positive definite", Assert.Throws<GmrException>(() => StateSpaceModel.Create(1, 1, Unit, Mixture.Normal(0, 0), Unit).Smooth(Jump)).Cause);
        Assert.Throws<GmrException>(() => Smoothing.Backward([.. Examples.LevelShift.Filter(Jump).Reverse()]).ToList());
    }

    [Fact]
    public Task Every_step_of_both_scans_and_their_product()
    {
        var forward = StateSpaceModel.Create(1, 1, Shifts, Unit, Unit).Filter(Jump[..6], new() { MaxComponents = 3 }).ToList();
        return Verify(string.Concat(forward.Zip(Smoothing.Backward(forward).Reverse(), (step, backward) =>
        {
            var smoothed = Smoothing.Combine(step, backward);
            return $"step {step.Index}: log-likelihood term {Snapshot.Of(step.LogLikelihoodTerm)}\n"
                + $"predicted\n{Snapshot.Of(step.Predicted)}filtered, noise {Snapshot.Of(step.SystemNoiseProbabilities)}\n{Snapshot.Of(step.Filtered)}"
                + $"backward, {backward.Count} terms, at 0 to 4: {Snapshot.Of(Enumerable.Range(0, 5).Select(state => backward.LogLikelihood(state)))}\n"
                + $"smoothed, noise {Snapshot.Of(smoothed.SystemNoiseProbabilities)}\n{Snapshot.Of(smoothed.Mixture)}\n";
        })));
    }

    private static IEnumerable<double> Wave(int phase) => Enumerable.Range(0, 8).Select(step => 1 + (0.3 * Math.Sin(phase * (step + 1))));
}

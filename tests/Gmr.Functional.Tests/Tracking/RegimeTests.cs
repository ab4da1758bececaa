using CsCheck;
using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

public class RegimeTests
{
    private static readonly FilterOptions Unreduced = new() { MaxComponents = 2048 };

    /// <summary>Two regimes that differ in every part, the sizes of their noises included.</summary>
    internal static Gen<(StateSpaceModel Model, ImmutableVector[] Series)> Switching(int length) =>
        from first in Generate.Model(maxDimension: 2)
        from second in Gen.Select(
            Generate.Matrix(first.StateDimension, first.StateDimension),
            Generate.Matrix(first.ObservationDimension, first.StateDimension),
            Generate.Mixture(1, first.StateDimension), Generate.Mixture(2, first.ObservationDimension),
            (f, h, v, w) => StateSpaceModel.Create(f, h, v.Normalize(), w.Normalize(), first.Initial))
        from chances in Generate.Number(0.05, 0.95).Array[3]
        from series in Generate.Series(first, length)
        select (StateSpaceModel.Switching(
            [chances[0], 1 - chances[0]], [[chances[1], 1 - chances[1]], [chances[2], 1 - chances[2]]], first, second), series);

    private static StateSpaceModel Memoryless(double mean, double variance) =>
        StateSpaceModel.Create(0, 1, Mixture.Normal(mean, variance), Mixture.Normal(0, 0.25), Mixture.Normal(0, 1));

    private static StateSpaceModel Hamilton(ImmutableMatrix transitions) =>
        StateSpaceModel.Switching([0.8, 0.2], transitions, Memoryless(1, 0.25), Memoryless(-1, 1));

    [Fact]
    public void Regimes_whose_times_begin_at_different_steps_are_refused()
    {
        var noise = Mixture.Normal(0, 1);
        var model = StateSpaceModel.Continuous(0, 1, noise, noise, noise);
        StateSpaceModel Pair(long firstIndex) => StateSpaceModel.Switching(
            [0.5, 0.5], ImmutableMatrix.Identity(2), model.WithTimes([1, 2], 3), model.WithTimes([1, 2], firstIndex));

        Assert.Equal(3, Pair(3).FirstTimedIndex);
        Assert.Equal("regime 2", Assert.Throws<GmrException>(() => Pair(4)).Place);
    }

    [Fact]
    public void The_unreduced_filter_and_smoother_equal_the_enumeration_of_all_paths() => Switching(length: 3).ForAll(drawn =>
    {
        var exact = Enumerable.Range(1, 3).Select(length => ChoiceEnumeration.Of(drawn.Model, drawn.Series[..length])).ToArray();
        foreach (var step in drawn.Model.Smooth(drawn.Series, Unreduced).Steps)
        {
            exact[step.Index].AssertMatches(step.Forward, 1e-9);
            Near.Equal(exact[step.Index].LogLikelihood, step.Forward.State.LogLikelihood, 1e-9);
            exact[^1].AssertMatches(step, 1e-9);
            Near.Equal(step.Mean, step.Mixture.Mean, 1e-9);
        }
    }, cases: 12);

    [Fact]
    public void The_signal_is_read_by_each_regimes_own_sensor() => Switching(length: 2).ForAll(drawn =>
    {
        var exact = ChoiceEnumeration.Of(drawn.Model, drawn.Series);
        int size = drawn.Model.StateDimension;
        foreach (var step in drawn.Model.Smooth(drawn.Series, Unreduced).Steps)
        {
            int index = (int)step.Index;
            var mean = exact.Paths.Select(
                path => path.Weight * ((path.Choices[index].H * (ImmutableVector)path.Mean.SubVector(index * size, size))
                + drawn.Model.Regimes!.Models[path.Choices[index].Regime].ObservationOffset.At(index)
                    .Column(0))).Aggregate((a, b) => a + b);
            Near.Equal(mean, step.Signal.Mean, 1e-9);
        }

        Assert.Contains("different sensors", Assert.Throws<GmrException>(() => drawn.Model.Signal(drawn.Model.Initial, 0)).Cause);
    }, cases: 6);

    [Fact]
    public void With_no_memory_one_component_gives_Hamiltons_filter_and_its_smoother()
    {
        var model = Hamilton([[0.95, 0.05], [0.2, 0.8]]);
        double[] series = [.. model.Simulate(200, 1).Select(step => step.Observation[0])];
        var transitions = model.Regimes!.Transitions;
        ImmutableVector Seen(ImmutableVector prior, double y) =>
            [prior[0] * Mixture.Normal(1, 0.5).Density(y), prior[1] * Mixture.Normal(-1, 1.25).Density(y)];
        List<ImmutableVector> filtered = [];
        double logLikelihood = 0;
        foreach (double y in series)
        {
            var joint = Seen(filtered.Count == 0 ? model.Regimes.Initial : transitions.Transpose() * filtered[^1], y);
            logLikelihood += Math.Log(joint[0] + joint[1]);
            filtered.Add(joint / (joint[0] + joint[1]));
        }

        var smoothed = model.Smooth(series, new() { MaxComponents = 1 });
        Near.Equal(logLikelihood, smoothed.LogLikelihood, 1e-9);
        ImmutableVector later = [1, 1];
        foreach (var step in smoothed.Steps.Reverse())
        {
            var own = filtered[(int)step.Index];
            Near.Equal(own, step.Forward.RegimeProbabilities, 1e-10);
            Near.Equal(own[1] * later[1] / own.Dot(later), step.RegimeProbabilities[1], 1e-9);
            later = transitions * Seen(later / later[0], series[step.Index]);
        }
    }

    [Fact]
    public void A_regime_that_cannot_be_reached_yet_holds_no_components()
    {
        var model = StateSpaceModel.Switching(
            [1, 0, 0], [[0.5, 0.5, 0], [0, 0.5, 0.5], [0, 0, 1]], Memoryless(0, 1), Memoryless(2, 1), Memoryless(4, 1));
        ImmutableVector[] series = [0.3, 1.1, 3.5, 4.2];
        var smoothed = model.Smooth(series);
        Assert.Equal([0], smoothed.Steps[0].Forward.State.ComponentRegimes);
        Assert.All(smoothed.Steps, step => ChoiceEnumeration.Of(model, series).AssertMatches(step, 1e-9));
    }

    [Fact]
    public void A_forecast_follows_the_chain()
    {
        var model = Hamilton([[0.9, 0.1], [0.3, 0.7]]);
        var last = model.Step(model.Start(), -2);
        var chances = last.RegimeProbabilities;
        foreach (var step in model.Forecast(last.State, 4))
        {
            chances = model.Regimes!.Transitions.Transpose() * chances;
            Near.Equal(chances, step.RegimeProbabilities, 1e-12);
            Near.Equal(chances[0] - chances[1], step.Observation.Mean[0], 1e-12);
        }
    }

    [Fact]
    public void The_fitted_transitions_are_near_the_counts_of_the_simulated_regimes_and_at_a_maximum()
    {
        var steps = Hamilton([[0.95, 0.05], [0.2, 0.8]]).Simulate(3000, 2).ToArray();
        double Leaves(int regime) => Enumerable.Range(1, steps.Length - 1).Where(n => steps[n - 1].Regime == regime)
            .Average(n => steps[n].Regime == regime ? 0.0 : 1);
        Near.Equal([0.05, 0.2], [Leaves(0), Leaves(1)], 0.04);

        FilterOptions options = new() { MaxComponents = 1 };
        var series = steps.Select(step => step.Observation).ToArray();
        var fit = Hamilton([[0.6, 0.4], [0.4, 0.6]]).FitTransitions(series, options);
        var (first, second) = (fit.Model.Regimes!.Transitions[0, 1], fit.Model.Regimes.Transitions[1, 0]);
        Near.Equal([Leaves(0), Leaves(1)], [first, second], 0.03);
        Assert.All(new[] { (1.1, 1.0), (0.9, 1), (1, 1.1), (1, 0.9) }, by => Assert.True(fit.LogLikelihood >
            Hamilton([[1 - (first * by.Item1), first * by.Item1], [second * by.Item2, 1 - (second * by.Item2)]])
                .LogLikelihood(series, options)));
    }

    [Fact]
    public void Manoeuvres_that_last_keep_their_share_and_are_found_where_independent_ones_are_not()
    {
        var independent = Structure.ConstantVelocity(axes: 2, accelerationVariance: 0.01).WithShifts(0.15, 4).WithNoise(25)
            .ToModel(Mixture.Normal([0, 10, 0, 0], ImmutableMatrix.Diagonal(100, 4, 100, 4)));
        var lasting = independent.WithLastingShifts(steps: 10);
        Near.Equal(independent.SystemNoise.Weights, lasting.Regimes!.Transitions.Transpose() * lasting.Regimes.Initial, 1e-12);

        var truth = lasting.Simulate(1500, seed: 1).ToArray();
        var series = truth.Select(step => step.Observation).ToArray();
        double Flagged(int regime, IReadOnlyList<SmoothedStep> steps, Func<SmoothedStep, double> chance) =>
            truth.Where(step => step.Regime == regime).Average(step => chance(steps[(int)step.Index]) > 0.5 ? 1.0 : 0);
        var found = lasting.Smooth(series, new() { MaxComponents = 4 }).Steps;
        Assert.InRange(Flagged(1, found, step => step.RegimeProbabilities[1]), 0.7, 1);
        Assert.InRange(Flagged(0, found, step => step.RegimeProbabilities[1]), 0, 0.05);
        Assert.InRange(Flagged(
            1, independent.Smooth(series, new() { MaxComponents = 8 }).Steps, step => step.SystemNoiseProbabilities[1]), 0, 0.45);
        Assert.Equal("steps", Assert.Throws<GmrException>(() => independent.WithLastingShifts(0.5)).Place);
    }

    [Fact]
    public void Bad_chains_are_refused_by_place()
    {
        string Refusal(Func<object> build) => Assert.Throws<GmrException>(build).Message;
        Assert.Matches("transitions, row 1: sums to 1.2.*transposed", Refusal(() => Hamilton([[0.9, 0.3], [0.1, 0.7]])));
        Assert.Matches("row 2: holds -0.1", Refusal(() => Hamilton([[0.9, 0.1], [-0.1, 1.1]])));
        Assert.Matches("is 1×1", Refusal(() => Hamilton(1)));
        Assert.Matches("regime 2: has another initial state", Refusal(() =>
            StateSpaceModel.Switching(
                [1, 0], ImmutableMatrix.Identity(2), Memoryless(0, 1), Memoryless(0, 1).With(initial: Mixture.Normal(1, 1)))));
        Assert.Matches(
            "does not know its regimes", Refusal(() => Hamilton(ImmutableMatrix.Identity(2)).Predict(Mixture.Normal(0, 1))));
    }

    [Fact]
    public void A_changed_copy_changes_every_regime_and_keeps_the_rest()
    {
        var changed = Hamilton([[0.9, 0.1], [0.3, 0.7]]).With(observationNoise: Mixture.Normal(0, 9));
        Assert.Equal([9, 9], changed.Regimes!.Models.Select(regime => regime.ObservationNoise.Covariance[0, 0]));
        Assert.Equal([1, -1], changed.Regimes.Models.Select(regime => regime.SystemNoise.Mean[0]));
    }
}

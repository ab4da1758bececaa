using System.Runtime.CompilerServices;
using Gmr.Functional.Generators;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional.Tests;

public class FilteringTests
{
    private static readonly Mixture Unit = Mixture.Normal(0, 1);
    private static readonly Mixture Nothing = Mixture.Normal(0, 0);

    [Fact]
    public void A_restored_state_goes_on_to_the_bit() =>
        Generate.ModelAndSeries(length: 20).ForAll(drawn =>
        {
            var steps = drawn.Model.Filter(drawn.Series).ToList();
            var (state, parts) = (steps[9].State, steps[9].Filtered.Components);
            var restored = FilterState.Restore(state.StepCount, state.LogLikelihood, state.LogWeights, parts.Select(part => part.Mean), parts.Select(part => part.Covariance));
            Assert.Equal(steps[10..], drawn.Model.Filter(drawn.Series[10..], from: restored));
        }, cases: 15);

    [Fact]
    public void An_endless_series_keeps_no_earlier_step()
    {
        using var steps = Examples.LevelShift.Filter(Enumerable.InfiniteSequence(0.0, 0.01)).GetEnumerator();
        var early = Advance(steps);
        Advance(steps);
        GC.Collect();
        Assert.False(early.IsAlive);
        Assert.Equal(99, steps.Current.Index);
    }

    [Fact]
    public void A_path_whose_weight_underflows_can_still_win()
    {
        var model = StateSpaceModel.Create(1, 1, Mixture.Normal(0, 0.01), Unit, Mixture.Univariate([0.5, 0.5], [0, 100], [0.01, 0.01]));
        ImmutableVector[] series = [0, 100, 100, 100];
        var steps = model.Filter(series).ToList();
        Assert.Equal(0, steps[0].Filtered.Weights[1]);
        new PathEnumeration(model, series).AssertMatches(steps[^1], 1e-9);
    }

    [Fact]
    public void A_sharp_sensor_after_a_vague_prior_keeps_its_variance() =>
        Near.Equal(1e-9, StateSpaceModel.Create(1, 1, Unit, Mixture.Normal(0, 1e-9), Mixture.Normal(0, 1e12)).Filter([5.0]).Single().Covariance[0, 0], 1e-18);

    [Fact]
    public void An_exact_sensor_pins_the_state_under_any_system_noise()
    {
        var noise = Mixture.Univariate([0.9, 0.1], [0, 0.3], [0.1, 4]);
        double[] series = [0.1, 0.7, -3, -2.9, 0.3, 1.1];
        var steps = StateSpaceModel.Create(1, 1, noise, Nothing, Nothing).Filter(series, new() { MaxComponents = 2 }).ToList();
        Near.Equal(series, steps.Select(step => step.Mean[0]), 1e-15);
        Near.Equal(series.Zip(series.Prepend(0), (now, before) => noise.LogDensity(now - before)), steps.Select(step => step.LogLikelihoodTerm), 1e-12);
    }

    [Fact]
    public void A_certain_observation_is_a_hit_or_is_impossible()
    {
        var frozen = StateSpaceModel.Create(1, 3, Nothing, Nothing, Unit);
        Near.Equal(Normal.PDFLn(0, 3, 0.7), frozen.LogLikelihood([0.7, 0.7, 0.7]), 1e-14);
        Assert.Equal("step 3", Assert.Throws<GmrException>(() => frozen.LogLikelihood([0.7, 0.7, 0.71])).Place);

        var sticky = StateSpaceModel.Create(1, 1, Mixture.Univariate([0.8, 0.2], [0, 0], [0, 1]), Nothing, Nothing).Filter([0, 2.5, 2.5]).ToList();
        Assert.Equal([0, 1, 0], sticky.Select(step => step.SystemNoiseProbabilities[1]));
        Near.Equal(Math.Log(0.8), sticky[2].LogLikelihoodTerm, 1e-14);
    }

    [Fact]
    public void Two_sensors_with_the_same_noise_count_once()
    {
        var twins = StateSpaceModel.Create(1, new double[] { 1, 1 }, Unit, Mixture.Normal([0, 0], new double[,] { { 2, 2 }, { 2, 2 } }), Unit);
        Near.Equal(Normal.PDFLn(0, 2, 0.3), twins.LogLikelihood([[0.3, 0.3]]), 1e-14);
        Assert.True(twins.TryStep(twins.Start(), [0.3, 0.4]).IsFail);
    }

    [Fact]
    public void Bad_models_and_observations_are_named()
    {
        static string Place(Action call) => Assert.Throws<GmrException>(call).Place;
        Assert.Equal("H", Place(() => StateSpaceModel.Create(1, new double[,] { { 1, 0 } }, Unit, Unit, Unit)));
        Assert.Equal("F, perStep entry 2", Place(() => StateSpaceModel.Create(Stepwise.PerStep([1, double.NaN]), 1, Unit, Unit, Unit)));
        Assert.Equal("systemNoise", Place(() => StateSpaceModel.Create(1, 1, Mixture.Univariate([0.9], [0], [1]), Unit, Unit)));
        Assert.Equal("step 3", Place(() => StateSpaceModel.Create(Stepwise.PerStep([1.0, 1]), 1, Unit, Unit, Unit).LogLikelihood([1.0, 2, 3])));
        Assert.Equal("step 2", Place(() => Examples.LevelShift.LogLikelihood([1, double.PositiveInfinity])));
        Assert.Equal("step 1", Place(() => Examples.LevelShift.LogLikelihood([[1, 2]])));
        Assert.Equal("step 2", Place(() => StateSpaceModel.Create(1e100, 1, Unit, Unit, Unit).LogLikelihood([double.NaN, double.NaN])));
        Assert.Equal("max components", Place(() => _ = new FilterOptions { MaxComponents = 5000 }));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Advance(IEnumerator<FilterStep> steps)
    {
        for (int count = 0; count < 50; count++)
        {
            steps.MoveNext();
        }

        return new(steps.Current.State);
    }
}

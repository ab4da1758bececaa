using CsCheck;
using Gmr.Functional.Generators;
using Gmr.Functional.References;

namespace Gmr.Functional.Tests;

/// <summary>Every call on a whole series answers from one posterior, whatever the model.</summary>
public class PosteriorTests
{
    private const int Paths = 2000;

    private static readonly Dictionary<string, StateSpaceModel> Models = new()
    {
        ["plain"] = WideTests.Started(Structure.Level(0.05).WithShifts(0.05, 25).WithNoise(1).WithOutliers(0.05, 50), 9),
        ["wide"] = WideTests.Seasonal(6, 25),
        ["non-linear"] = new Growth(1, 10).Model(40),
        ["switching"] = StateSpaceModel.Switching([0.7, 0.3], [[0.95, 0.05], [0.1, 0.9]], [Walk(0.05), Walk(4)]),
    };

    [Theory]
    [InlineData("plain")]
    [InlineData("wide")]
    [InlineData("non-linear")]
    [InlineData("switching")]
    public void The_calls_agree(string kind) => Gen.Int[1, 10_000].ForAll(seed =>
    {
        var model = Models[kind];
        var series = kind == "wide" ? Rows(EarlyEvents(model, 40, seed)) : [.. model.Simulate(40, seed).Select(step => step.Observation)];
        var smoothed = model.Smooth(series);
        Assert.Equal(smoothed, model.Filter(series).Smooth());
        Assert.Equal(smoothed.LogLikelihood, model.LogLikelihood(series));
        Near.Mixtures(smoothed.Steps[^1].Mixture, model.StateAfter(series).Mixture, 1e-9);
        Assert.InRange(smoothed.EstimatedError, 0, 0.15);

        var paths = smoothed.DrawPaths(Paths, seed);
        Assert.Equal(model.DrawPaths(series, 20, seed), model.Filter(series).DrawPaths(20, seed));
        Assert.Equal(model.DrawPaths(series, 20, seed), smoothed.DrawPaths(20, seed));
        AssertDrawnFrom(smoothed, paths);
    }, cases: 3);

    [Theory]
    [InlineData("plain", SmoothingMethod.TwoFilter)]
    [InlineData("plain", SmoothingMethod.Windows)]
    [InlineData("wide", SmoothingMethod.Auto)]
    public void It_is_the_samplers(string kind, SmoothingMethod method) => Gen.Int[1, 10_000].ForAll(seed =>
    {
        double[] series = EarlyEvents(Models[kind], 40, seed);
        var exact = EventSampler.Run(Models[kind], series, sweeps: 12_000);
        var smoothed = Models[kind].Smooth(series, new() { Smoother = method });
        Assert.InRange(exact.LevelError(smoothed), 0, 0.04);
        Assert.InRange(exact.ProbabilityError(smoothed), 0, 0.05);
    }, cases: 2);

    /// <summary>The windows alone are off by over twice this.</summary>
    [Fact]
    public void The_sampler_corrects_windows_among_small_shifts()
    {
        var model = WideTests.Started((Structure.Level(0.01).WithShifts(0.08, 9) + Structure.Seasonal(12, 0.01)).WithNoise(1), 25);
        double[] series = [.. model.Simulate(96, seed: 7).Select(step => step.Observation[0])];
        var exact = EventSampler.Run(model, series, sweeps: 10_000);
        var rough = new WindowPosterior(new(model, Rows(series)), FilterOptions.Default);
        double roughError = Math.Sqrt(
            series.Select((_, n) => Math.Pow((rough.RoughStepAt(n).Mean[0] - exact.Means[n]) / exact.Deviations[n], 2)).Average());
        Assert.InRange(exact.LevelError(model.Smooth(series)), 0, Math.Min(0.02, roughError / 2));
    }

    /// <summary>An event on the border of two stretches must be drawn once, not twice or never.</summary>
    [Fact]
    public void Paths_through_a_long_series_join_across_its_stretches()
    {
        var model = Models["wide"];
        double[] series =
            [.. Mixture.Normal(0, 1).Sample(300, seed: 3).Select((noise, n) => noise[0] + (n >= 96 ? 3 : 0) + (n >= 191 ? 3 : 0))];
        var smoothed = model.Smooth(series);
        Assert.Equal(SmoothingMethod.Windows, smoothed.Method);
        AssertDrawnFrom(smoothed, smoothed.DrawPaths(Paths, seed: 1));
    }

    [Fact]
    public void Neither_the_criterion_nor_the_components_choose_the_method()
    {
        FilterOptions[] kinds =
            [new() { Criterion = Criteria.Runnalls }, new() { MaxComponents = 1 }, new() { MaxComponents = 40 }, FilterOptions.Auto];
        foreach (var (kind, method) in new[] { ("plain", SmoothingMethod.TwoFilter), ("wide", SmoothingMethod.Windows) })
        {
            double[] series = EarlyEvents(Models[kind], 30, seed: 1);
            Assert.Equal(method, Models[kind].Smoother());
            Assert.All(kinds, options => Assert.Equal(method, Models[kind].Smooth(series, options).Method));
        }
    }

    [Theory]
    [InlineData(0.2, 1e4)]
    [InlineData(0.2, 1e10)]
    public void Two_filters_take_over_where_events_are_dense_or_enormous(double rate, double variance)
    {
        var parts = Structure.Level(0.01).WithShifts(rate, variance) + Structure.Seasonal(4, 0.01);
        var model = WideTests.Started(parts.WithNoise(1).WithOutliers(rate, variance), 25);
        double[] series = [.. model.Simulate(60, seed: 2).Select(step => step.Observation[0])];
        var windows = model.Smooth(series, new() { Smoother = SmoothingMethod.Windows });
        var chosen = model.Smooth(series);
        Assert.Equal((SmoothingMethod.Windows, SmoothingMethod.TwoFilter), (windows.Method, chosen.Method));
        Assert.Equal(SmoothingMethod.TwoFilter, model.Smooth(series, new() { MaxComponents = 4 }).Method);
        Assert.True(windows.EstimatedError > 0.15 && chosen.EstimatedError < 0.15);
        Assert.Equal(chosen.LogLikelihood, model.LogLikelihood(series));
        Assert.InRange(model.Filter(series).EstimateError(), 0, 0.15);
    }

    [Fact]
    public void A_filter_that_has_lost_an_early_event_says_so_and_a_sound_one_does_not()
    {
        var model = WideTests.Seasonal(12, 25);
        double[] lost = EarlyEvents(model, 72, seed: 4);
        var twoFilters = model.Smooth(lost, new() { Smoother = SmoothingMethod.TwoFilter });
        double error = EventSampler.Run(model, lost, sweeps: 3000).LevelError(twoFilters);
        Assert.InRange(error, 0.15, twoFilters.EstimatedError);
        Assert.All([0, 12], lag => Assert.True(model.Filter(lost).EstimateError(lag) > 0.15));

        var sound = Models["plain"].Filter(EarlyEvents(Models["plain"], 72, seed: 4)).ToArray();
        Assert.All([0, 12], lag => Assert.InRange(sound.EstimateError(lag), 0, 0.02));
    }

    [Fact]
    public void A_very_short_series_is_exact_whatever_is_kept()
    {
        ImmutableVector[] series = [0.4, 7.5, 1.2, 6, 5];
        PathEnumeration exact = new(Models["wide"], series);
        Assert.All(Models["wide"].Filter(series, new() { MaxComponents = 2 }).Smooth().Steps, step => exact.AssertMatches(step, 1e-8));
    }

    [Fact]
    public void Paths_can_be_drawn_after_the_smoothing_is_cancelled()
    {
        using CancellationTokenSource source = new();
        var smoothed = Models["wide"].Smooth(EarlyEvents(Models["wide"], 20, 1), new() { Run = new() { Cancellation = source.Token } });
        source.Cancel();
        Assert.Equal(2, smoothed.DrawPaths(2, seed: 1).Count);
    }

    [Fact]
    public void Windows_that_cannot_serve_say_why()
    {
        FilterOptions windows = new() { Smoother = SmoothingMethod.Windows };
        Assert.Contains("regimes", Assert.Throws<GmrException>(() => Models["switching"].Smooth([1.0, 2], windows)).Message);
        Assert.Contains(
            "whole series", Assert.Throws<GmrException>(() => Models["wide"].Filter([1.0, 2, 3], windows).Skip(1).Smooth()).Message);
    }

    [Fact]
    public void The_paths_of_a_logarithmic_analysis_are_in_its_own_units()
    {
        var analysis = Structure.Level().OnLogScale().Analyze(Examples.Nile);
        var paths = analysis.DrawPaths(Paths, seed: 1);
        Near.Equal(analysis.PartsAt(50).Signal.Mean[0], paths.Average(path => path.Signals[50][0]), 5);
        Assert.Equal(Math.Exp(paths[0].States[50][0]), paths[0].Signals[50][0]);
    }

    [Theory]
    [InlineData("wide")]
    [InlineData("non-linear")]
    [InlineData("switching")]
    public Task Every_mixture(string kind)
    {
        double[] series = [0.4, 7.5, 1.2, double.NaN, 0.7, 5.9, 6.4, 5.6];
        static string Shown(Mixture mixture) => Snapshot.Of(Mixture.Create(mixture.Marginal(0).Components.OrderBy(part => part.Mean[0])));
        static string Describe(SmoothedStep step) => $"step {step.Index}: shocks {Snapshot.Of(step.SystemNoiseProbabilities)}, "
            + $"regimes {Snapshot.Of(step.RegimeProbabilities)}\nfiltered\n{Shown(step.Forward.Filtered)}"
            + $"smoothed\n{Shown(step.Mixture.Marginal(0).Reduce(4))}\n";
        return Verify(string.Concat(Models[kind].Smooth(series, new() { MaxComponents = 4 }).Steps.Select(Describe)))
            .UseDirectory("Snapshots").UseFileName($"{kind}-model");
    }

    private static StateSpaceModel Walk(double variance) =>
        StateSpaceModel.Create(1, 1, Mixture.Normal(0, variance), Mixture.Normal(0, 1), Mixture.Normal(0, 9));

    private static ImmutableVector[] Rows(double[] series) => [.. series.Select(value => (ImmutableVector)value)];

    /// <summary>Two outliers and a shift, about the first season.</summary>
    private static double[] EarlyEvents(StateSpaceModel model, int length, int seed)
    {
        Random random = new(seed);
        int reach = Math.Max(model.StateDimension, 4);
        var (up, down, shift) = (random.Next(reach), random.Next(2 * reach), 1 + random.Next(reach));
        return [.. model.Simulate(length, seed)
            .Select((step, n) => step.Observation[0] + (n == up ? 9 : 0) - (n == down ? 8 : 0) + (n >= shift ? 7 : 0))];
    }

    /// <summary>The mean of 2,000 independent paths errs by 0.022 deviations, and a share of them by at most 0.011.</summary>
    private static void AssertDrawnFrom(SmoothedSeries smoothed, IReadOnlyList<PosteriorPath> paths)
    {
        var levels = paths.Select(path => path.Coordinate()).ToArray();
        double[][] scores = [.. smoothed.Steps.Select((step, n) =>
            levels.Select(level => (level[n] - step.Mean[0]) / Math.Sqrt(step.Covariance[0, 0])).ToArray())];
        Assert.InRange(Math.Sqrt(scores.Average(step => Math.Pow(step.Average(), 2))), 0, 0.06);
        Assert.InRange(scores.Average(step => step.Average(score => score * score)), 0.85, 1.15);
        foreach (var (n, step) in smoothed.Steps.Index())
        {
            Near.Equal(
                step.SystemNoiseProbabilities[0], paths.Count(path => path.SystemNoiseComponents[n] == 0) / (double)paths.Count, 0.06);
            Near.Equal(step.RegimeProbabilities[0], paths.Count(path => path.Regimes[n] == 0) / (double)paths.Count, 0.06);
        }
    }
}

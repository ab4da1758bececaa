namespace Gmr.Functional.Tests;

public class FamilyTests
{
    private static readonly Family[] Families = [Family.Poisson, Family.NegativeBinomial(2.5), Family.Binomial(40)];

    private static readonly Mixture Moves = Mixture.Univariate([0.96, 0.04], [0, 0], [0.0025, 4]);

    private static readonly double[] Counts =
        [1, 0, 2, 0, 0, 0, 0, 0, 1, double.NaN, 0, 1, 0, 9, 5, 7, 8, 4, 6, 38, 7, 5, 6, 9, 25, 31, 28, 22, 30, 27];

    public static TheoryData<int> Kinds => [0, 1, 2];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_tilt_has_the_mass_and_the_cumulants_of_a_plain_sum(int kind)
    {
        var family = Families[kind];
        foreach (var (count, mean, variance) in Crossed([0, 1, 7, 40], [-3, 0.5, 4], [5e-5, 0.01, 0.15, 1, 30, 1000]))
        {
            double deviation = Math.Sqrt(variance), step = Math.Min(deviation, 0.2) / 4;
            int reach = (int)((deviation < 2 ? 40 : 9) * deviation / step);
            var nodes = Enumerable.Range(-reach, 2 * reach).Select(node => node * step)
                .Select(gap => (Gap: gap, Mass: Math.Exp(-gap * gap / (2 * variance)) * CountGrid.Probability(family, count, mean + gap)))
                .ToArray();
            double total = nodes.Sum(node => node.Mass), shift = nodes.Sum(node => node.Mass * node.Gap) / total;
            double Central(int power) => nodes.Sum(node => node.Mass * Math.Pow(node.Gap - shift, power)) / total;
            double spread = Central(2);

            var tilt = family.Tilt(count, mean, variance);
            Near.Equal(Math.Log(total * step / Math.Sqrt(Math.Tau * variance)), tilt.LogTotal + family.LogConstant(count), 2e-4);
            Near.Equal(shift, variance * tilt.Slope, 1e-3 * Math.Sqrt(spread));
            Near.Equal(spread, variance * (1 - (variance * tilt.Bend)), 5e-3 * spread);
            Near.Equal(Central(3), Math.Pow(variance, 3) * tilt.Third, 0.02 * Math.Pow(spread, 1.5));
            Near.Equal(Central(4) - (3 * spread * spread), Math.Pow(variance, 4) * tilt.Fourth, 0.1 * spread * spread);
        }
    }

    [Fact]
    public void A_tilt_is_finite_and_bends_down_at_the_extremes()
    {
        Family[] families = [Family.Poisson, Family.NegativeBinomial(0.01), Family.NegativeBinomial(1e8), Family.Binomial(1_000_000_000)];
        foreach (var (count, mean, variance) in Crossed([0, 1, 1e3, 1e9], [-800, -30, 0, 20.7, 800], [0, 1e-300, 1e-9, 1, 1e3]))
        {
            Assert.All(families.Select(family => family.Tilt(count, mean, variance)), tilt =>
                Assert.True(tilt.Bend > 0 && double.IsFinite(tilt.LogTotal + tilt.Slope + tilt.Bend + tilt.Third + tilt.Fourth)));
        }

        // So large a count pins the signal at its logarithm.
        var pinned = Family.Poisson.Tilt(1e9, 0, 1000);
        Near.Equal(Math.Log(1e9), 1000 * pinned.Slope, 1e-6);
        Near.Equal(0.5, Family.Poisson.Below(1e9, Math.Log(1e9), 0), 1e-4);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_place_of_a_count_is_the_sum_of_the_chances_below_it(int kind)
    {
        var family = Families[kind];
        foreach (var (count, mean, variance) in Crossed([0, 3, 40], [-1, 1.5, 3.5], [0, 0.004, 0.2, 9]))
        {
            double Chance(int value) => Math.Exp(family.Tilt(value, mean, variance).LogTotal + family.LogConstant(value));
            Near.Equal(Enumerable.Range(0, (int)count).Sum(Chance) + (Chance((int)count) / 2), family.Below(count, mean, variance), 2e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_smoother_agrees_with_a_grid(int kind) => AgreesWithGrid(Walk(Families[kind]));

    [Fact]
    public void So_it_does_with_outliers_and_finds_them()
    {
        var model = Walk(Family.Poisson).With(observationNoise: Mixture.Univariate([0.97, 0.03], [0, 0], [0, 4]));
        var events = Events.Find(AgreesWithGrid(model));
        Assert.Equal(
            [(EventKind.Shift, 13), (EventKind.Outlier, 19), (EventKind.Shift, 24)], events.Select(each => (each.Kind, each.Index)));
        Near.Equal([6, 31.5, 20.5], events.Select(each => each.Size[0]), 1.5);
        Assert.Empty(Events.Find(model.Smooth([5.0, 7, 3, 6, 4, 8, 5, 2, 6, 5, 7, 4])));
    }

    [Fact]
    public void So_it_does_with_regimes() => AgreesWithGrid(StateSpaceModel.Switching(
        [0.5, 0.5], new double[,] { { 0.9, 0.1 }, { 0.2, 0.8 } },
        Walk(Family.Poisson), Walk(Family.NegativeBinomial(1)).With(systemNoise: Mixture.Normal(0, 0.09))));

    [Fact]
    public void So_it_does_when_the_level_is_a_sum_of_coordinates()
    {
        var moves = Mixture.Multivariate(
            Moves.Weights, [[0, 0], [0, 0]], [ImmutableMatrix.Diagonal(0.0005, 0.0005), ImmutableMatrix.Diagonal(2, 0.5)]);
        var start = Mixture.Normal([-3, 0], ImmutableMatrix.Diagonal(0.6, 0.1));
        var model = StateSpaceModel
            .Create(ImmutableMatrix.Identity(2), new double[,] { { 1, 2 } }, moves, Mixture.Normal(0, 0), start, observationOffset: 3)
            .WithFamily(Family.Poisson);
        CountGrid grid = new(Walk(Family.Poisson), Counts);
        Assert.All(model.Smooth(Counts).Steps, step =>
            Near.Equal(grid.Expect((int)step.Index, Math.Exp), step.Signal.Mean[0], 0.1 * Math.Sqrt(step.Signal.Covariance[0, 0])));
    }

    [Fact]
    public void Half_steps_lags_and_paths_agree_with_the_grid()
    {
        var model = Walk(Family.Poisson);
        var (posterior, logLikelihood) = model.Update(model.Predict(model.Initial), 4.0);
        CountGrid one = new(model, [4]), early = new(model, Counts[..16]), whole = new(model, Counts);
        Near.Equal(one.LogLikelihood, logLikelihood, 1e-3);
        Near.Equal(one.Expect(0, level => level), posterior.Mean[0], 2e-3);
        Near.Equal(early.Expect(12, level => level), model.Filter(Counts).SmoothWithLag(3).ElementAt(12).Mean[0], 0.03);
        var paths = model.Filter(Counts).DrawPaths(2000, seed: 1);
        Assert.All([5, 16, 27], step => Near.Equal(1, paths.Average(path => path.Signals[step][0]) / whole.Expect(step, Math.Exp), 0.05));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(0, 9)]
    [InlineData(1, 9)]
    [InlineData(0, 22)]
    public void A_forecast_is_the_law_of_simulated_counts(int kind, double level)
    {
        var model = StateSpaceModel.Create(0, 1, Mixture.Normal(level, 0.2), Mixture.Normal(0, 0.05), Mixture.Normal(0, 1))
            .WithFamily(Families[kind]);
        var law = model.Forecast(model.Start(), 1).Single().Observation;
        double[] drawn = [.. model.Simulate(20000, seed: 2).Select(step => step.Observation[0])];
        Assert.All(drawn, count => Assert.Null(model.Family!.Fault(count)));
        Assert.All(law.Quantiles([0.025, 0.3, 0.5, 0.975]), quantile =>
        {
            Assert.Null(model.Family!.Fault(quantile));
            Near.Equal(drawn.Count(count => count <= quantile) / 20000.0, law.Cdf(quantile), 0.02);
        });
        Near.Equal(1, law.Mean[0] / (kind == 2 ? drawn.Average() : Math.Exp(level + 0.125)), 3e-3);
    }

    [Theory]
    [InlineData(0.0005)]
    [InlineData(0.02)]
    [InlineData(4)]
    public void The_mean_count_is_lognormal_or_within_the_trials(double variance)
    {
        var signal = Mixture.Normal(-1, variance);
        var means = Family.Poisson.Means(signal);
        Near.Equal(Math.Exp(-1 + (variance / 2)), means.Mean[0], 1e-4);
        ImmutableVector chances = [0.025, 0.5, 0.975];
        Near.Equal(signal.Quantiles(chances), means.Quantiles(chances).Select(value => Math.Log(value)), 0.05 * Math.Sqrt(variance));
        Assert.All(Family.Binomial(5).Means(signal).Quantiles([1e-9, 1 - 1e-9]), quantile => Assert.InRange(quantile, 0, 5));
    }

    [Theory]
    [InlineData(-1, "negative")]
    [InlineData(2.5, "whole")]
    [InlineData(41, "trials")]
    public void A_value_outside_the_family_names_its_step(double value, string word)
    {
        var fault = Assert.Throws<GmrException>(() => Walk(Families[2]).Smooth([0, 40, value]));
        Assert.Equal("step 3", fault.Place);
        Assert.Contains(word, fault.Cause);
    }

    [Fact]
    public void Clutter_and_windows_are_refused()
    {
        var model = Walk(Family.Poisson);
        Assert.Contains("clutter", Assert.Throws<GmrException>(() => model.PdaStep(model.Start(), [1.0], new(0.9, 0.1))).Cause);
        FilterOptions windows = new() { Smoother = SmoothingMethod.Windows };
        Assert.Contains("counts", Assert.Throws<GmrException>(() => model.Smooth(Counts, windows)).Cause);
    }

    private static StateSpaceModel Walk(Family family) =>
        StateSpaceModel.Create(1, 1, Moves, Mixture.Normal(0, 0), Mixture.Normal(0, 1)).WithFamily(family);

    private static IEnumerable<(double, double, double)> Crossed(double[] counts, double[] means, double[] variances) =>
        from count in counts from mean in means from variance in variances select (count, mean, variance);

    private static SmoothedSeries AgreesWithGrid(StateSpaceModel model)
    {
        CountGrid grid = new(model, Counts);
        var smoothed = model.Smooth(Counts);
        Near.Equal(grid.LogLikelihood, smoothed.LogLikelihood, 0.1);
        Assert.All(smoothed.Steps, step =>
        {
            double mean = grid.Expect((int)step.Index, level => level);
            double deviation = Math.Sqrt(grid.Expect((int)step.Index, level => Math.Pow(level - mean, 2)));
            Near.Equal(mean, step.Mean[0], 0.05 * deviation);
            Near.Equal(deviation, Math.Sqrt(step.Covariance[0, 0]), 0.05 * deviation);
            Near.Equal(1, step.Signal.Mean[0] / grid.Expect((int)step.Index, model.Family!.MeanAt), 0.03);
        });
        return smoothed;
    }
}

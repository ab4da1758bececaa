using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Tests.Estimation;

/// <summary>Each part of a structure, against a derivation of its own or a series whose truth is known.</summary>
public class PartTests
{
    /// <summary>The adjoint pass against central differences of the objective, through merges, a gap and a shift.</summary>
    [Fact]
    public void The_score_is_the_gradient_of_the_objective()
    {
        var trend = Structure.LevelWithSlope().WithShifts().WithSlopeChanges().WithDamping();
        var structure = (trend + Structure.Harmonic(4.5, 2) + Structure.Autoregressive(1)).WithOutliers();
        ImmutableVector[] series = [.. Noise(1, 50).Select((noise, step) => step == 7 ? double.NaN : noise + Math.Sin(step) + (step > 30 ? 6 : 0))];
        StructureSearch search = new(structure, new(structure, series), FilterOptions.Default);
        var (objective, point) = (Assert.IsType<ScoredObjective>(search.NewObjective()), search.Space.Start(Temper.Resting));
        var gradient = objective.Gradient(point, objective.Height(point, regroups: true));
        double Height(int index, double by) => objective.Height([.. point.Select((value, other) => other == index ? value + by : value)]);
        Near.Equal(point.Select((_, index) => (Height(index, 1e-4) - Height(index, -1e-4)) / 2e-4), gradient, 1e-3);
    }

    [Fact]
    public void A_fit_with_all_its_terms_has_the_likelihood_of_every_path()
    {
        var model = Structure.LevelWithSlope(0.1, 0.01).WithShifts(0.1, 9).WithNoise(1).WithOutliers(0.1, 30).ToModel(Mixture.Normal([0, 0], ImmutableMatrix.Identity(2)));
        double[] series = [0.3, 4, double.NaN, 5];
        ScoredObjective objective = new(_ => Trial.Of(model)!, series, 128, RunOptions.Default);
        Near.Equal(new PathEnumeration(model, [.. series.Select(value => (ImmutableVector)value)]).LogLikelihood, objective.Height([], regroups: true), 1e-10);
    }

    /// <summary>With a constant level this is least squares, but for the vague prior's tiny pull.</summary>
    [Fact]
    public void Coefficients_and_their_errors_are_those_of_least_squares()
    {
        double[] prices = [.. Noise(2, 86).Select(noise => 2000 + noise)];
        double[] holidays = [.. prices.Select((_, step) => step % 11 == 0 ? 1.0 : 0)];
        double[] sales = [.. Noise(3, 80).Select((noise, step) => 50 - (3 * (prices[step] - 2000)) + (8 * holidays[step]) + noise)];
        var design = CreateMatrix.DenseOfColumnArrays([.. prices.Select(_ => 1.0)], [.. prices.Select(price => price - 2000)], holidays);
        var known = design.SubMatrix(0, 80, 0, 3);
        var best = known.QR().Solve(CreateVector.Dense(sales));
        double variance = Math.Pow(((known * best) - CreateVector.Dense(sales)).L2Norm(), 2) / 77;
        var errors = (known.TransposeThisAndMultiply(known).Inverse() * variance).Diagonal().PointwiseSqrt();

        var fit = (Structure.Level(0) + Structure.Regressor("price", prices) + Structure.Regressor("holiday", holidays)).Fit(sales);
        Near.Equal(best.Skip(1), fit.Coefficients.Select(each => each.Value), 1e-3);
        Near.Equal(errors.Skip(1), fit.Coefficients.Select(each => each.StandardError!.Value), 1e-3);
        Near.Equal(variance * Math.Sqrt(2.0 / 77), fit.Parameters.Single(each => each.Name == "noise variance").StandardError!.Value, 0.003);
        Assert.Null(fit.Parameters.Single(each => each.Name == "level variance").StandardError);
        Near.Equal((design * best).Skip(80), fit.Forecast(6).Select(step => step.Observation.Mean[0]), 2e-3);
        Assert.Contains("price", Assert.Throws<GmrException>(() => fit.Forecast(7)).Message);
    }

    [Fact]
    public void One_long_step_is_as_uncertain_as_many_short_ones()
    {
        var structure = (Structure.LevelWithSlope(0.3, 0.02) + Structure.Harmonic(7.5, 2, 0.01) + Structure.AutoregressiveWith([0.8], 1)).WithNoise(1);
        var start = Mixture.Normal([1, 0.5, 1, -1, 0.3, 0.2, 2], ImmutableMatrix.Identity(7));
        Mixture Ending(double[] times) => structure.WithTimes(times).ToModel(start).Filter(times.Select(_ => double.NaN)).Last().Filtered;
        var (many, one) = (Ending([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]), Ending([0, 1, 2, 3, 3, 11]));
        Near.Moments(many.Mean, many.Covariance, one.Mean, one.Covariance, 1e-10);
    }

    [Fact]
    public void A_week_of_hours_leaves_the_daily_waves_to_the_day() =>
        Assert.Equal(23 + (2 * 18), (Structure.Harmonic(168, 21) + Structure.Seasonal(24)).StateDimension);

    [Fact]
    public void A_logarithmic_fit_answers_with_the_exponentials_of_the_logarithms_quantiles()
    {
        double[] logs = [.. Noise(4, 60).Select((noise, step) => 3 + (0.2 * noise) + (step >= 30 ? 1.5 : 0))];
        var structure = Structure.Level().WithShifts();
        var (ofLogs, own) = (structure.Analyze(logs), structure.OnLogScale().Analyze(logs.Select(Math.Exp)));
        ImmutableVector levels = [0.025, 0.5, 0.975];
        Near.Equal(ofLogs.PartsAt(40).Trend.Quantiles(levels), own.PartsAt(40).Trend.Quantiles(levels).Select(value => Math.Log(value)), 1e-3);
        Near.Equal(ofLogs.Forecast(3).Last().Observation.Quantiles(levels), own.Forecast(3).Last().Observation.Quantiles(levels).Select(value => Math.Log(value)), 3e-3);
        Near.Equal(ofLogs.Fit.LogLikelihood - logs.Sum(), own.Fit.LogLikelihood, 1e-4);
        Near.Equal(Math.Exp(logs[30..].Average()) - Math.Exp(logs[..30].Average()), Assert.Single(own.Events).Size[0], 0.5);
        Assert.Equal("step 3", Assert.Throws<GmrException>(() => structure.OnLogScale().Fit([1.0, 2, 0, 4, 5, 6])).Place);
    }

    [Fact]
    public void A_change_of_slope_and_one_of_noise_are_found_with_their_sizes()
    {
        double[] series = [.. Noise(5, 240).Select((noise, step) => (0.5 * Math.Min(step, 80)) + (step >= 160 ? 4 * noise : noise))];
        var events = Structure.LevelWithSlope().WithShifts().WithSlopeChanges().WithOutliers().WithNoiseChanges().Analyze(series).Events;
        Assert.Equal([EventKind.Slope, EventKind.Noise], events.Select(found => found.Kind));
        Near.Equal([80, 160], events.Select(found => (double)found.Index), 4);
        Near.Equal(-0.5, events[0].Size[0], 0.05);
        Near.Equal(4, events[1].Factor!.Value, 0.8);
    }

    [Fact]
    public void A_damped_slope_is_recovered()
    {
        var truth = Structure.LevelWithSlope(0, 1).WithDamping(0.85).WithNoise(0.1).ToModel(Mixture.Normal([0, 0], ImmutableMatrix.Identity(2)));
        var fit = Structure.LevelWithSlope(0).WithDamping().Fit(truth.Simulate(1500, seed: 6).Select(step => step.Observation));
        Near.Equal(0.85, fit["damping"], 3 * fit.Parameters.Single(each => each.Name == "damping").StandardError!.Value);
    }

    [Fact]
    public void Students_noise_has_its_scale_fitted()
    {
        double[] series = [.. StudentT.Samples(new Random(7), 10, 2, 3).Take(600)];
        var fit = Structure.Level(0).WithNoiseShape(StandIn.StudentT(3)).Fit(series);
        Near.Equal(4, fit["noise variance"], 0.7);
    }

    [Fact]
    public void Aic_prefers_a_plain_season_and_not_an_absent_one() => Assert.All(Enumerable.Range(0, 6), seed =>
    {
        double[] series = [.. Noise(seed, 72).Select((noise, step) => noise + (seed % 2 * 2 * Math.Sin(Math.PI * step / 6)))];
        Assert.Equal(seed % 2 == 1, (Structure.Level() + Structure.Seasonal(12)).Fit(series).Aic < Structure.Level().Fit(series).Aic);
    });

    internal static double[] Noise(int seed, int length) => [.. Normal.Samples(new Random(seed), 0, 1).Take(length)];
}

namespace Gmr.Functional.Tests;

public class EpisodeTests
{
    private static readonly Structure Open = Structure.Level().WithShifts().WithOutliers().WithEpisodes();

    [Fact]
    public void An_outage_is_one_event_and_old_ones_leave_no_rise_to_expect()
    {
        var analysis = Structure.Auto().Analyze(Noisy(160, step => step is >= 40 and < 48 or >= 100 and < 106 ? -30 : 0));
        Assert.Equal(
            [(EventKind.Episode, 40, 47), (EventKind.Episode, 100, 105)],
            analysis.Events.Select(found => (found.Kind, found.Index, found.EndIndex ?? -1)));
        Assert.All(analysis.Events, found => Near.Equal(-30, found.Size[0], 1.5));
        Assert.Contains(analysis.Turns, turn => turn is { Index: 48, IsAtEvent: true });
        Assert.InRange(analysis.Forecast(40).Last().Observation.Quantile(0.975), 101, 105);
    }

    [Fact]
    public void One_that_is_going_on_is_expected_to_end_as_the_others_did()
    {
        var analysis = Open.Analyze(Noisy(150, step => step is >= 30 and < 36 or >= 80 and < 88 or >= 147 ? -20 : 0));
        Assert.Equal((EventKind.Episode, 147, null), (analysis.Events[^1].Kind, analysis.Events[^1].Index, analysis.Events[^1].EndIndex));
        var ahead = analysis.Forecast(30).Select(step => step.Observation.Quantile(0.5)).ToArray();
        Near.Equal([80, 100], [ahead[0], ahead[^1]], 1.5);
    }

    [Fact]
    public void Spikes_fade_by_their_fitted_factor()
    {
        int[] starts = [20, 70, 120];
        var analysis =
            Open.Analyze(Noisy(150, step => starts.Where(start => step >= start).Sum(start => 40 * Math.Pow(0.7, step - start))));
        Assert.Equal(starts, analysis.Events.Select(found => found.Index));
        Assert.All(analysis.Events, found => Assert.InRange(found.EndIndex!.Value - found.Index, 6, 12));
        Near.Equal(0.7, analysis.Fit["episode persistence"], 0.03);
    }

    [Fact]
    public void Shifts_that_last_are_no_episodes()
    {
        var events = Structure.Auto().Analyze(Noisy(160, step => (step >= 40 ? 20 : 0) + (step >= 100 ? -8 : 0))).Events;
        Assert.Equal([(EventKind.Shift, 40), (EventKind.Shift, 100)], events.Select(found => (found.Kind, found.Index)));
    }

    /// <summary>The fit's own filter clears an episode without regimes, and takes counts in by their moments.</summary>
    [Theory]
    [InlineData("episodes")]
    [InlineData("counts")]
    [InlineData("learnt noise")]
    public void The_score_is_the_slope_and_the_likelihood_is_the_models(string kind)
    {
        Structure plain = Structure.Level().WithShifts().WithOutliers();
        Structure structure = kind == "episodes" ? Open : kind == "counts" ? plain.AsCounts() : plain.WithLearntNoise();
        double[] values = Noisy(40, step => step is >= 15 and < 21 ? -85 : -94);
        ImmutableVector[] series = [.. values.Select(value => (ImmutableVector)(kind == "counts" ? Math.Round(2 * value) - 8 : value))];
        Solution found = new StructureSearch(structure, new(structure, series), FilterOptions.Default).Solve(RunOptions.Default);
        double[] point = [.. found.Summit.Point.Select(coordinate => coordinate + 0.3)];
        var objective = found.Search.NewObjective();
        double height = objective.Height(point, regroups: true);
        double[] gradient = objective.Gradient(point, height);
        double At(int index, double by) => objective.Height([.. point.Select((value, other) => other == index ? value + by : value)]);
        Near.Equal(point.Select((_, index) => (At(index, 1e-4) - At(index, -1e-4)) / 2e-4), gradient, 5e-3);

        Trial trial = found.Search.Space.TrialAt(point);
        Near.Equal(trial.ToModel().LogLikelihood(series, new() { MaxComponents = 32 }), height - trial.LogPrior, 0.3);
    }

    internal static double[] Noisy(int length, Func<int, double> signal, int seed = 1) =>
        [.. Mixture.Normal(0, 1).Sample(length, seed).Select((noise, step) => 100 + signal(step) + noise[0])];
}

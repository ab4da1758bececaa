namespace Gmr.Functional.Tests;

/// <summary>An event is a move that the background would not have made.</summary>
public class TrueEventTests
{
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.85)]
    public void A_background_that_wanders_is_silent_but_does_not_hide_a_shift(double persistence)
    {
        foreach (int seed in Enumerable.Range(1, 3))
        {
            double level = 0;
            double[] series =
                [.. Mixture.Normal(0, 1).Sample(120, seed).Select((step, n) => level = (persistence * level) + (n == 60 ? 0 : step[0]))];
            Assert.Empty(Structure.Auto().Analyze(series).Events);
            var events = Structure.Auto().Analyze(series.Select((value, n) => value + (n >= 60 ? 6 : 0))).Events;
            var shift = Assert.Single(events, found => found.Probability >= 0.9);
            Assert.Equal((EventKind.Shift, 60), (shift.Kind, shift.Index));
        }
    }

    [Fact]
    public void A_smooth_curve_has_turns_and_no_events()
    {
        var analysis = Structure.Auto().Analyze(EpisodeTests.Noisy(200, step => 8 * Math.Sin(step / 30.0)));
        Assert.Empty(analysis.Events);
        Assert.NotEmpty(analysis.Turns);
    }

    /// <summary>The exact answer integrates the rate out, which for a lone value leaves its mean given the quiet steps.</summary>
    [Theory]
    [InlineData(4.1)]
    [InlineData(4.4)]
    [InlineData(4.7)]
    public void An_outlier_does_not_vouch_for_its_own_rate(double value)
    {
        const double Wide = 50;
        static double Density(double logRate) =>
            Math.Exp(Priors.Rate(EventKind.Outlier, Math.Exp(logRate))) * Math.Pow(
                1 - (Math.Exp(logRate) * (1 - (1 / Math.Sqrt(Wide)))), 199);
        double[] grid = [.. Enumerable.Range(0, 5000).Select(node => -2.5 - (0.01 * node))];
        double rate = grid.Sum(logRate => Math.Exp(logRate) * Density(logRate)) / grid.Sum(Density);
        double odds = rate * Math.Exp(value * value / 2 * (1 - (1 / Wide))) / Math.Sqrt(Wide);

        var structure = Structure.Level(0).WithNoise(1).WithOutliers(variance: Wide).WithInitial(Mixture.Normal(0, 1e-6));
        var analysis = structure.Analyze(Enumerable.Range(0, 200).Select(step => step == 100 ? value : 1e-3 * Math.Sin(step)));
        Assert.True(analysis.Smoothed.Steps[100].ObservationNoiseProbabilities[1] > Math.Max(0.5, odds / (1 + odds)));
        Near.Equal(odds > 1 ? [odds / (1 + odds)] : [], analysis.Events.Select(found => found.Probability), 0.05);
    }
}

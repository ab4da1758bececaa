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
            var shift = Assert.Single(Structure.Auto().Analyze(series.Select((value, n) => value + (n >= 60 ? 6 : 0))).Events);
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

    /// <summary>The exact answer integrates the rate out of a gamma prior, which for a lone value leaves the prior's own mean.</summary>
    [Fact]
    public void An_outlier_does_not_vouch_for_its_own_rate()
    {
        const double Wide = 50, Value = 4.2;
        double[] series = [.. Enumerable.Range(0, 200).Select(step => step == 100 ? Value : 0)];
        var structure = Structure.Level(0).WithNoise(1).WithOutliers(variance: Wide).WithInitial(Mixture.Normal(0, 1e-6));
        double quiet = 199 * (1 - (1 / Math.Sqrt(Wide)));
        double odds = 0.3 / (150 + quiet) * Math.Exp(Value * Value / 2 * (1 - (1 / Wide))) / Math.Sqrt(Wide);
        var analysis = structure.Analyze(series.Select((value, step) => value + (1e-3 * Math.Sin(step))));
        Assert.True(analysis.Smoothed.Steps[100].ObservationNoiseProbabilities[1] > 0.6);
        Assert.Equal(odds > 1, analysis.Events.Count > 0);

        var plainer =
            Assert.Single(structure.Analyze(series.Select((value, step) => (value * 4.6 / Value) + (1e-3 * Math.Sin(step)))).Events);
        odds *= Math.Exp(((4.6 * 4.6) - (Value * Value)) / 2 * (1 - (1 / Wide)));
        Near.Equal(odds / (1 + odds), plainer.Probability, 0.03);
    }
}

using static Gmr.Functional.Tests.Estimation.PartTests;

namespace Gmr.Functional.Tests.Estimation;

public class ChoosingTests
{
    [Fact]
    public void Noise_is_a_level_with_no_events()
    {
        var analysis = Structure.Auto([7]).Analyze(Noise(11, 120));
        Assert.Equal((false, 0, 0), (analysis.Fit.Structure!.Outline!.HasSlope, analysis.Fit.Structure.Outline.Seasons.Count, analysis.Fit.Structure.Outline.AutoregressiveOrder));
        Assert.Empty(analysis.Events);
    }

    /// <summary>No period is offered, so it is found in the values.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e-6)]
    public void A_growing_season_is_logarithmic_and_has_only_its_shift(double unit)
    {
        double Truth(int step) => unit * 100 * Math.Exp((0.015 * step) + (0.2 * Math.Sin(Math.PI * step / 3)) - (step >= 60 ? 0.25 : 0));
        var analysis = Structure.Auto().Analyze(Noise(12, 96).Select((noise, step) => Truth(step) * Math.Exp(0.02 * noise)));
        Assert.Equal((true, 6), (analysis.Fit.Structure!.IsLogarithmic, Assert.Single(analysis.Fit.Structure.Outline!.Seasons).Period));
        Assert.Equal((EventKind.Shift, 60), (Assert.Single(analysis.Events).Kind, analysis.Events[0].Index));
        Assert.All(analysis.Forecast(6), step => Near.Equal(1, step.Observation.Quantile(0.5) / Truth((int)step.Index), 0.04));
        Near.Equal(1, analysis.Fit.Candidates.Sum(candidate => candidate.Weight), 1e-12);
    }

    [Theory]
    [InlineData(17, 400)]
    [InlineData(30, 640)]
    [InlineData(7, 60)]
    public void One_strong_wave_is_its_own_period_and_no_harmonic_of_a_longer_one(int period, int length)
    {
        double[] series = [.. Noise(period, length).Select((noise, step) => noise + (6 * Math.Sin(2 * Math.PI * step / period)))];
        Assert.Equal(period, Assert.Single(SeasonOptions.For(Structure.Auto(), series)).Season.Period);
    }

    [Fact]
    public void Correlated_noise_is_an_autoregression_and_no_string_of_shifts()
    {
        double last = 0;
        var analysis = Structure.Auto().Analyze(Noise(13, 300).Select(noise => last = (0.7 * last) + noise).ToArray());
        Assert.InRange(analysis.Fit.Structure!.Outline!.AutoregressiveOrder, 1, 2);
        Assert.Empty(analysis.Events);
    }

    [Fact]
    public void What_is_given_is_kept_and_the_outline_repeats_the_choice()
    {
        double[] series = [.. Noise(14, 60).Select((noise, step) => noise + (0.4 * step) + (3 * (step % 4)))];
        var chosen = (Structure.Auto() + Structure.Seasonal(4)).Fit(series);
        Assert.Equal([new Season(4)], chosen.Structure!.Outline!.Seasons);
        Assert.True(chosen.Structure.Outline.HasSlope);
        Near.Equal(chosen.LogLikelihood, chosen.Structure.Outline.ToStructure().Fit(series, FilterOptions.Auto).LogLikelihood, 0.2);
    }

    /// <summary>A walk whose every step is ordinary, but which climbs and then falls.</summary>
    [Fact]
    public void A_slow_reversal_is_a_turn_but_steady_growth_has_none()
    {
        double level = 0;
        double[] walk = [.. Noise(15, 200).Select((noise, step) => level += noise + (step < 120 ? 1 : -1))];
        var analysis = Structure.Level().WithShifts().WithTurns().Analyze(walk);
        var turn = Assert.Single(analysis.Turns);
        Assert.Empty(analysis.Events);
        Assert.Equal((EventKind.Slope, false), (turn.Kind, turn.IsAtEvent));
        Near.Equal(120, turn.Index, 12);
        Near.Equal(-2, turn.Size, 0.5);
        var growth = Noise(16, 100).Select((noise, step) => Math.Exp((0.05 * step) + (0.02 * noise)));
        Assert.Empty(Structure.LevelWithSlope().OnLogScale().WithTurns().Analyze(growth).Turns);
    }

    [Fact]
    public void Noise_and_a_bare_season_have_no_turns()
    {
        Assert.Empty(Structure.Level().WithTurns().Analyze(Noise(18, 200)).Turns);
        Assert.Empty(Structure.Auto([4]).Analyze(Enumerable.Range(0, 48).Select(step => 0.1 * (step % 4))).Turns);
    }

    [Fact]
    public void A_turn_on_a_logarithmic_scale_is_in_the_series_own_units()
    {
        var series = Noise(19, 100).Select((noise, step) => (step < 60 ? 200 : 150) * Math.Exp(0.01 * noise));
        var turn = Assert.Single(Structure.Level().WithShifts().OnLogScale().WithTurns().Analyze(series).Turns);
        Near.Equal(-50, turn.Size, 2);
        Near.Equal(0.75, turn.Factor!.Value, 0.01);
    }

    [Fact]
    public void Small_shifts_beside_a_vast_one_are_events_but_no_turns()
    {
        double[] series = [.. Noise(17, 300).Select((noise, step) => noise + (10 * (step / 50 % 2)) + (step >= 175 ? 1000 : 0))];
        var analysis = Structure.Level().WithShifts().WithTurns().Analyze(series);
        Assert.Equal([50, 100, 150, 175, 200, 250], analysis.Events.Select(found => found.Index));
        Assert.Equal([(EventKind.Shift, 175, true)], analysis.Turns.Select(turn => (turn.Kind, turn.Index, turn.IsAtEvent)));
        Assert.Empty(analysis.MinorEvents);
    }
}

namespace Gmr.Functional.Tests.Estimation;

public class StructureTests
{
    [Fact]
    public void Parts_add_as_diagonal_blocks_and_only_the_level_shifts()
    {
        var model = (Structure.LevelWithSlope(1, 2).WithShifts(0.01, 50) + Structure.Seasonal(3, 4)).WithNoise(5).WithOutliers(0.02, 60).ToModel(Vague(4));
        Assert.Equal(new double[,] { { 1, 1, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, -1, -1 }, { 0, 0, 1, 0 } }, model.Transition.At(0));
        Assert.Equal(new double[,] { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }, { 0, 0, 0 } }, model.NoiseGain.At(0));
        Assert.Equal(new double[,] { { 1, 0, 1, 0 } }, model.Observation.At(0));
        Assert.Equal([0.99, 0.01], model.SystemNoise.Weights);
        Assert.Equal([ImmutableMatrix.Diagonal([1, 2, 4]), ImmutableMatrix.Diagonal([50, 2, 4])], model.SystemNoise.Components.Select(part => part.Covariance));
        Assert.Equal(Mixture.Univariate([0.98, 0.02], [0, 0], [5, 60]), model.ObservationNoise);
    }

    [Fact]
    public void A_shift_goes_to_the_trend_wherever_it_stands() =>
        Assert.Equal(Structure.Seasonal(4) + Structure.Level().WithShifts(), (Structure.Seasonal(4) + Structure.Level()).WithShifts());

    [Fact]
    public void Constant_velocity_holds_an_acceleration_over_each_interval()
    {
        var model = Structure.ConstantVelocity(axes: 2, interval: 3, accelerationVariance: 1).WithNoise(1).ToModel(Vague(4));
        Assert.Equal(new double[,] { { 1, 3, 0, 0 }, { 0, 1, 0, 0 }, { 0, 0, 1, 3 }, { 0, 0, 0, 1 } }, model.Transition.At(0));
        Assert.Equal(new double[,] { { 4.5, 0 }, { 3, 0 }, { 0, 4.5 }, { 0, 3 } }, model.NoiseGain.At(0));
        Assert.Equal(new double[,] { { 1, 0, 0, 0 }, { 0, 0, 1, 0 } }, model.Observation.At(0));
    }

    [Fact]
    public void A_structure_that_makes_no_sense_is_refused()
    {
        static string Refusal(Func<object> build) => Assert.Throws<GmrException>(build).Message;
        Assert.Contains("trend twice", Refusal(() => Structure.Level() + Structure.LevelWithSlope()));
        Assert.Contains("limit of 366", Refusal(() => Structure.Seasonal(int.MaxValue)));
        Assert.Contains("level variance: must be a finite number", Refusal(() => Structure.Level(-1)));
        Assert.Contains("shift probability", Refusal(() => Structure.Level().WithShifts(0.7)));
        Assert.Contains("noise variance: is not given", Refusal(() => Structure.Level(1).ToModel(Vague(1))));
        Assert.Contains("initial: has 2 coordinates", Refusal(() => Structure.Level(1).WithNoise(1).ToModel(Vague(2))));
    }

    private static Mixture Vague(int dimension) => Mixture.Normal(new double[dimension], ImmutableMatrix.Identity(dimension));
}

namespace Gmr.Functional.IO.Tests.Json;

public class ModelFileTests
{
    /// <summary>The model of Version1/model.json, built without the reader.</summary>
    internal static readonly StateSpaceModel Tracker = StateSpaceModel.Create(
        Stepwise.PerStep(Enumerable.Range(1, 3).Select(gap => ImmutableMatrix.FromRows([1, gap], [0, 1]))),
        ImmutableMatrix.FromRows([[1, 0]]),
        Mixture.Univariate([0.9, 0.1], [0, 0.5], [0.01, 4]),
        Mixture.Normal(0, 1.5),
        Mixture.Normal([0, 1], ImmutableMatrix.FromRows([2, 0.5], [0.5, 1])),
        noiseGain: ImmutableMatrix.FromRows([0.5], [1]),
        stateOffset: new[] { 0, -0.1 },
        observationOffset: Stepwise.PerStep(new[] { 0.1, 0.2, 0.3 }));

    [Fact]
    public void A_round_trip_keeps_every_part() => Assert.Equal(Tracker, ModelFile.Parse(ModelFile.Format(Tracker)));

    [Fact]
    public void The_gain_and_the_offsets_have_defaults()
    {
        var model = ModelFile.Parse(Samples.LevelShift);
        Assert.Equal((1, 0, 0), (model.NoiseGain.At(0)[0, 0], model.StateOffset.At(0)[0, 0], model.ObservationOffset.At(0)[0, 0]));
    }

    [Theory]
    [InlineData("\"H\": 1", "\"H\": [[1, 0]]", "JSON, H: ")]
    [InlineData("\"H\": 1", "\"H\": [1, 0]", "line 1, column 16, H: needs a row in brackets")]
    [InlineData("\"H\": 1", "\"h\": 1", "unknown key \"h\"; the nearest known key is \"H\"")]
    [InlineData("\"H\": 1,", "", "the key \"H\" is missing")]
    [InlineData("\"F\": 1", "\"F\": {\"steps\": [1]}", "F: unknown key \"steps\"; the nearest known key is \"perStep\"")]
    [InlineData("\"F\": 1", "\"F\": {}", "F: the key \"perStep\" is missing")]
    [InlineData("\"F\": 1", "\"F\": {\"perStep\": [1, [[1, 0], [0, 1]]]}", "JSON, F, ")]
    [InlineData("systemNoise", "system_noise", "line 2, column 2: unknown key \"system_noise\"; the nearest known key is \"systemNoise\"")]
    [InlineData("[0.01, 4]", "[0.01, -4]", "JSON, systemNoise, component 2: the covariance has the negative variance")]
    [InlineData("[0.01, 4]", "[0.01, true]", "systemNoise.covariances: needs a number or a list of rows, but holds true")]
    [InlineData("[0.9, 0.1]", "[0.9, 0.2]", "JSON, systemNoise")]
    public void A_fault_is_named_with_its_key(string sound, string faulty, string message) =>
        Assert.Contains(message, Assert.Throws<GmrException>(() => ModelFile.Parse(Samples.LevelShift.Replace(sound, faulty))).Message);
}

namespace Gmr.Functional.IO.Tests.Json;

public class TrackingFileTests
{
    private const string Unit = Samples.Unit;
    private const string Noises = $$""" "systemNoise": {{Unit}}, "observationNoise": {{Unit}}, "initial": {{Unit}} """;

    private static readonly Mixture Start = Mixture.Normal([100, 5, 50, 0, 0], ImmutableMatrix.Diagonal(25, 1, 25, 1, 0.01));
    private static readonly Mixture Errors = Mixture.Normal([0, 0, 0, 0], ImmutableMatrix.Diagonal(4, 1e-4, 1e-4, 1));

    /// <summary>A model with every key of format version 2, whose regimes differ in which keys they have.</summary>
    internal static StateSpaceModel Aircraft { get; } = StateSpaceModel.Switching(
        [0.75, 0.25], [[0.9, 0.1], [0.25, 0.75]],
        Flying(0.01).WithObservationNoiseGain(ImmutableMatrix.Diagonal(2, 1, 1, 1)),
        Flying(1).WithMotion(new CoordinatedTurn()));

    internal static Reading[] Readings { get; } =
        [new(10, [112, 0.47, double.NaN, 5.5]), new(10.5, [double.NaN, double.NaN, 2.67, double.NaN]), new(13, [125, 0.42, 2.61, 4.8])];

    private static StateSpaceModel Flying(double variance) => StateSpaceModel.Continuous(
        [[0, 1, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0]],
        new SensorGroup(new RangeBearing(0, 2), new Bearing(0, 2, 200, 0), new double[,] { { 0, 1, 0, 0, 0 } }),
        Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(variance, variance)), Errors, Start,
        new double[,] { { 0, 0 }, { 1, 0 }, { 0, 0 }, { 0, 1 }, { 0, 0 } }, DateUnit.Second);

    [Fact]
    public void Every_new_key_reads_back_to_the_bit_as_version_2()
    {
        var walk = ModelFile.Parse(Samples.LevelShift);
        StateSpaceModel[] models =
        [
            Aircraft, Aircraft.WithTimes([1, 1, 2.5], firstIndex: 3), Aircraft.Regimes!.Models[1], walk.WithObservationNoiseGain(Stepwise.PerStep([1.0, 3])),
            StateSpaceModel.Switching([1, 0], [[0.1, 0.9], [1.0 / 3, 2.0 / 3]], walk, walk.With(transition: 0.5, stateOffset: 2)),
        ];
        Assert.All(models, model => Assert.Equal(model, ModelFile.Parse(ModelFile.Format(model))));
        Assert.All(models, model => Assert.StartsWith("{\n  \"formatVersion\": 2,", ModelFile.Format(model)));
        Assert.StartsWith("{\n  \"formatVersion\": 1,", ModelFile.Format(walk));
    }

    [Fact]
    public void An_override_replaces_the_key_whose_place_it_takes()
    {
        const string Plane = """{"weights": [1], "means": [[1, 1]], "covariances": [[[1, 0], [0, 1]]]}""";
        var model = ModelFile.Parse($$$"""
            {"F": [[1, 0], [0, 1]], "H": [[1, 0]], "systemNoise": {{{Plane}}}, "observationNoise": {{{Unit}}}, "initial": {{{Plane}}},
             "regimes": {"initial": [1, 0], "transitions": [[1, 0], [0, 1]],
                         "overrides": [{}, {"sensor": {"kind": "bearing", "coordinates": [0, 1]}, "G": [[1], [0]], "systemNoise": {{{Unit}}} }]}}
            """);
        Assert.Equal([null, new Bearing(0, 1)], model.Regimes!.Models.Select(regime => regime.Sensor));
        Assert.Equal([2, 1], model.Regimes.Models.Select(regime => regime.SystemNoise.Dimension));
    }

    [Theory]
    [InlineData(""" "F": 1, "A": 0, "H": 1 """, "A: takes the place of F")]
    [InlineData(""" "F": 1, "H": 1, "dateUnit": "day" """, "dateUnit: is the unit of the rates A")]
    [InlineData(""" "A": 0, "H": 1, "dateUnit": "week" """, "must be day, hour, minute or second")]
    [InlineData(""" "A": [[0, 1]], "H": 1 """, "A: is 1×2, but must be 1×1")]
    [InlineData(""" "F": 1, "sensor": {"kind": "radar"} """, "sensor, kind: must be \"range-bearing\" or")]
    [InlineData(""" "F": 1, "sensor": {"kind": "bearing", "coordinates": [0, 1.5]} """, "needs 2 whole numbers")]
    [InlineData(""" "F": 1, "sensor": {"kind": "bearing", "coordinates": [0, 1]} """, "sensor: reads coordinate 1")]
    [InlineData(""" "F": 1, "sensor": {"kind": "bearing", "coordinates": [0, 1], "period": 2} """, "period: is no key of the kind")]
    [InlineData(""" "F": 1, "H": 1, "regimes": {"initial": [1], "transitions": 1} """, "\"overrides\" is missing")]
    [InlineData(""" "F": 1, "H": 1, "regimes": {"initial": [1], "transitions": 1, "overrides": [{"F": [[1, 2]]}]} """, "regime 1, F: is 1×2")]
    [InlineData(""" "F": 1, "H": 1, "regimes": {"initial": [1, 0], "transitions": [[1, 0], [0, 1]], "overrides": [{}, {"A": 0}]} """, "regime 2: mixes F with A")]
    [InlineData(""" "F": 1, "H": 1, "regimes": {"initial": [0.5], "transitions": 1, "overrides": [{}]} """, "regimes.initial: sums to 0.5")]
    public void A_bad_key_is_named(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<GmrException>(() => ModelFile.Parse($"{{{keys}, {Noises}}}")).Message);

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes()
    {
        byte[][] splinters = [.. """[ ] { } , : " - 0 9 -1 1e308 null [] [[]] {} "" [1,2] "F":1, "sensor":1, "kind":"linear", """.Trim().Split(' ').Select(System.Text.Encoding.UTF8.GetBytes)];
        int refused = 0;
        Samples.Damaged(System.Text.Encoding.UTF8.GetBytes(ModelFile.Format(Aircraft).Replace(" ", "")), splinters)
            .ForAll(bytes => refused += ModelFile.TryParse(System.Text.Encoding.UTF8.GetString(bytes)).IsFail ? 1 : 0, cases: 3000);
        Assert.InRange(refused, 2000, 2999);
    }

    [Fact]
    public void A_function_of_ones_own_cannot_be_saved_but_its_filter_can()
    {
        var model = ModelFile.Parse(Samples.LevelShift).WithSensor(StateFunction.Of(Math.Atan));
        var state = model.Step(model.Start(), 0.5).State;
        Assert.Contains("function of your own", Assert.Throws<GmrException>(() => ModelFile.Format(model)).Cause);
        Assert.Equal(state, CheckpointFile.Parse(CheckpointFile.Format(state, model, FilterOptions.Default), model, FilterOptions.Default));
    }

    [Fact]
    public void A_checkpoint_keeps_its_time_and_regimes_and_knows_its_model()
    {
        var options = FilterOptions.Auto;
        string saved = CheckpointFile.Format(Aircraft.Filter(Readings[..2], options).Last().State, Aircraft, options);
        var resumed = Aircraft.Step(CheckpointFile.Parse(saved, Aircraft.WithTimes([7.0]), options), Readings[2], options);
        Assert.Equal(Aircraft.Filter(Readings, options).Last().State, resumed.State);

        var regimes = Aircraft.Regimes!;
        StateSpaceModel[] others =
        [
            StateSpaceModel.Switching(regimes.Initial, ImmutableMatrix.Identity(2), regimes.Models), Aircraft.WithObservationNoiseGain(null),
            Aircraft.WithMotion(new CoordinatedTurn()),
            Aircraft.WithSensor(new SensorGroup(new RangeBearing(0, 2), new Bearing(0, 2, 201, 0), new double[,] { { 0, 1, 0, 0, 0 } })),
        ];
        Assert.All(others, other => Assert.Contains("another model", Assert.Throws<GmrException>(() => CheckpointFile.Parse(saved, other, options)).Cause));
        Assert.Contains("as many components as needed", Assert.Throws<GmrException>(() => CheckpointFile.Parse(saved, Aircraft, options with { NegligibleCost = 0 })).Cause);
    }
}

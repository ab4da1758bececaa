namespace Gmr.Functional.IO.Tests.Json;

/// <summary>Files of format version 1. Users keep such files, so these must never be edited or written again.</summary>
public class Version1Tests
{
    [Fact]
    public void A_reduced_mixture_opens()
    {
        var mixture = MixtureFile.Read(Samples.Version1("mixture.json"));
        Assert.Equal((2, 2), (mixture.Count, mixture.Dimension));
        Assert.Equal(0.71, mixture.Weights[0], 1e-12);
        Assert.Equal(0.41, mixture.Mean[0], 1e-12);
    }

    [Fact]
    public void A_model_opens() => Assert.Equal(ModelFileTests.Tracker, ModelFile.Read(Samples.Version1("model.json")));

    [Fact]
    public void A_fit_opens_as_its_model() => Assert.Equal(0.0146, ModelFile.Read(Samples.Version1("fit.json")).SystemNoise.Weights[1], 1e-4);

    [Fact]
    public void A_checkpoint_of_the_command_opens_with_its_times()
    {
        var model = StateSpaceModel.Create(1, 1, Mixture.Univariate([0.99, 0.01], [0, 0], [10, 62500]), Mixture.Normal(0, 16000), Mixture.Normal(1000, 250000));
        var (state, times) = CheckpointFile.From(JsonSource.FromFile(Samples.Version1("checkpoint-with-times.json")), model, new() { MaxComponents = 2 });
        Assert.Equal(["1871", "1872", "1873"], times);
        Assert.Equal(3, state.StepCount);
    }

    [Fact]
    public void A_checkpoint_opens_and_goes_on()
    {
        var model = ModelFileTests.Tracker;
        var resumed = model.Step(CheckpointFile.Read(Samples.Version1("checkpoint.json"), model, FilterOptions.Default), 7.5);
        Assert.Equal(model.LogLikelihood(new[] { 1.2, 2.9, 7.5 }), resumed.State.LogLikelihood, 1e-12);
    }
}

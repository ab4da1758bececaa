using Gmr.Functional;
using Gmr.Functional.IO;

namespace Programs;

/// <summary>Filters readings as they arrive, and carries on from a checkpoint after a restart.</summary>
public static class LiveFilter
{
    private static readonly StateSpaceModel Model = Structure.Level(variance: 0.001)
        .WithShifts(probability: 0.02, variance: 25)
        .WithOutliers(probability: 0.05, variance: 100)
        .WithNoise(variance: 0.1)
        .ToModel(initial: Mixture.Normal(20, 100));

    public static void Run(TextWriter output)
    {
        double[] readings = [20.1, 19.8, 20.2, 35.0, 20.0, double.PositiveInfinity, 19.9, 24.2, 23.9, 24.1, 24.0];
        string path = Path.GetTempFileName();
        try
        {
            CheckpointFile.Write(path, Follow(Model.Start(), readings[..8], output), Model, FilterOptions.Default);

            output.WriteLine("restart");
            FilterState resumed = Follow(CheckpointFile.Read(path, Model, FilterOptions.Default), readings[8..], output);

            FilterState unbroken = Follow(Model.Start(), readings, TextWriter.Null);
            output.WriteLine($"same as an unbroken run: {resumed == unbroken}");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static FilterState Follow(FilterState state, IEnumerable<double> readings, TextWriter output)
    {
        foreach (double reading in readings)
        {
            FilterStep step = Model.TryStep(state, reading).IfFail(error =>
            {
                // Time has passed all the same, so a refused reading counts as a missing one.
                output.WriteLine($"refused: {error.Message}");
                return Model.Step(state, double.NaN);
            });
            output.WriteLine($"reading {step.Index + 1}: level {step.Mean[0]:F1}");
            state = step.State;
        }

        return state;
    }
}

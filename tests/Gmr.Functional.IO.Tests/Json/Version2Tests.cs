namespace Gmr.Functional.IO.Tests.Json;

/// <summary>Files of format version 2. Users keep such files, so these must never be edited or written again.</summary>
public class Version2Tests
{
    [Fact]
    public void A_model_opens() => Assert.Equal(TrackingFileTests.Aircraft.WithTimes([10, 10.5, 13]), ModelFile.Read(Frozen("model.json")));

    [Fact]
    public void A_checkpoint_opens_and_goes_on()
    {
        var (model, readings) = (TrackingFileTests.Aircraft, TrackingFileTests.Readings);
        FilterOptions options = new() { MaxComponents = 2, NegligibleCost = 1e-9 };
        var state = CheckpointFile.Read(Frozen("checkpoint.json"), model, options);
        Assert.Equal(10.5, state.Time);
        Assert.Equal([0, 0, 1, 1], state.ComponentRegimes);

        // A later release may split a little differently.
        Assert.Equal(model.Filter(readings, options).Last().State.LogLikelihood, model.Step(state, readings[2], options).State.LogLikelihood, 0.01);
    }

    [Fact]
    public void A_checkpoint_of_many_series_opens()
    {
        var states = CheckpointFile.ReadMany(Frozen("checkpoint-of-many.json"), _ => ModelFile.Parse(Samples.LevelShift), FilterOptions.Default);
        Assert.Equal((1, 0), (states["north"].StepCount, states["south"].StepCount));
    }

    [Fact]
    public void A_fit_opens_with_its_structure()
    {
        var fit = ModelFile.ReadFit(Frozen("fit.json"));
        Assert.True(fit.Outline is { IsLogarithmic: true, HasSlope: true, Seasons: [{ Period: 12, Harmonics: 6 }] });
        Assert.Equal([EventKind.Shift, EventKind.Outlier, EventKind.Slope], fit.Outline.Events.Order());

        var structure = fit.StructureFor(SeriesFile.Parse("sales\n340\n330\n385\n"));
        Assert.Equal(fit.Model, structure.ToModel(fit.Model.Initial));
    }

    private static string Frozen(string name) => Path.Join(AppContext.BaseDirectory, "Json", "Version2", name);
}

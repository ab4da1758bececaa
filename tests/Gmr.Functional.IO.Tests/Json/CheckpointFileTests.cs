namespace Gmr.Functional.IO.Tests.Json;

public class CheckpointFileTests
{
    private static readonly StateSpaceModel Model = ModelFile.Parse(Samples.LevelShift);
    private static readonly FilterOptions Options = new() { MaxComponents = 4 };

    // The wild value leaves weights that only their logarithms can hold.
    private static readonly double[] Series = [0.1, -0.3, double.NaN, 0.2, 300, 0.4, 3.1, 2.8, 3.3];

    [Fact]
    public void A_filter_resumed_after_any_step_matches_an_unbroken_one_to_the_bit()
    {
        var unbroken = Model.Filter(Series, Options).Select(step => step.State).Prepend(Model.Start()).ToList();
        for (var done = 0; done < Series.Length; done++)
        {
            var state = CheckpointFile.Parse(CheckpointFile.Format(unbroken[done], Model, Options), Model, Options);
            var last = Model.Filter(Series[done..], Options, state).Last().State;
            Assert.Equal((unbroken[^1].StepCount, unbroken[^1].LogLikelihood, unbroken[^1].LogWeights), (last.StepCount, last.LogLikelihood, last.LogWeights));
            Assert.Equal(Samples.Bits(unbroken[^1].Mixture), Samples.Bits(last.Mixture));
        }
    }

    [Fact]
    public void Another_model_or_other_options_are_noticed()
    {
        var saved = CheckpointFile.Format(Model.Filter(Series, Options).Last().State, Model, Options);
        string Refusal(StateSpaceModel model, FilterOptions options) => Assert.Throws<GmrException>(() => CheckpointFile.Parse(saved, model, options)).Cause;

        Assert.Contains("another model", Refusal(ModelFile.Parse(Samples.LevelShift.Replace("0.01", "0.010000000000000002")), Options));
        Assert.Contains("at most 4 components, not 16", Refusal(Model, FilterOptions.Default));
        Assert.Contains("the criterion \"bound\", not \"runnalls\"", Refusal(Model, Options with { Criterion = Criteria.Runnalls }));
        Assert.Equal(9, CheckpointFile.Parse(saved, ModelFile.Parse(ModelFile.Format(Model)), Options with { Run = new() { Threads = 2 } }).StepCount);
    }

    [Fact]
    public void A_per_step_list_may_grow_but_its_past_may_not_change()
    {
        static StateSpaceModel With(string list) => ModelFile.Parse(Samples.LevelShift.Replace("\"F\": 1", $"\"F\": {{\"perStep\": {list}}}"));
        var saved = CheckpointFile.Format(With("[1, 0.5]").Filter(Series[..2]).Last().State, With("[1, 0.5]"), FilterOptions.Default);

        Assert.True(CheckpointFile.TryParse(saved, With("[1, 0.5, 0.9]"), FilterOptions.Default).IsSucc);
        Assert.True(CheckpointFile.TryParse(saved, With("[1, 0.6, 0.9]"), FilterOptions.Default).IsFail);
    }
}

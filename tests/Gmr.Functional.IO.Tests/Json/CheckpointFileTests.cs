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

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e6)]
    public void Another_function_of_ones_own_is_noticed_in_any_unit_but_another_rounding_is_not(double unit)
    {
        var noise = Mixture.Normal(0, unit * unit);
        StateSpaceModel Bent(Func<double, StepTime, double> motion, Func<double, double> sensor) => StateSpaceModel.Nonlinear(
            StateFunction.Of((x, at) => unit * motion(x / unit, at)), StateFunction.Of(x => unit * sensor(x / unit)), noise, noise, noise);
        static double Motion(double x, StepTime at) => (0.9 * x) + Math.Cos(at.Time);
        var saved = Saved(Bent(Motion, Math.Atan), 0.3 * unit, -0.2 * unit);

        Assert.True(Resumes(saved, Bent((x, at) => Math.BitIncrement(Motion(x, at)), x => Math.BitDecrement(Math.Atan(x)))));
        Assert.False(Resumes(saved, Bent(Motion, Math.Tanh)));
        Assert.False(Resumes(saved, Bent((x, at) => Motion(x, at) + (1e-4 * x), Math.Atan)));
        Assert.False(Resumes(saved, Bent((x, at) => (0.9 * x) + Math.Cos(at.Time - 1), Math.Atan)));
        Assert.False(Resumes(saved, Bent((x, at) => Math.Clamp(Motion(x, at), -20, 20), Math.Atan)));
    }

    [Fact]
    public void A_function_is_noticed_in_a_group_of_a_later_regime()
    {
        static StateSpaceModel Seen(Func<double, double> sensor) => Model.WithSensor(new SensorGroup(StateFunction.Of(sensor)));
        static StateSpaceModel With(Func<double, double> sensor) =>
            StateSpaceModel.Switching([0.5, 0.5], ImmutableMatrix.Identity(2), Model, Seen(sensor));
        var saved = Saved(With(Math.Atan), 0.5);
        Assert.Equal((true, false), (Resumes(saved, With(x => Math.Atan(x))), Resumes(saved, With(Math.Tanh))));
    }

    [Fact]
    public void A_function_need_have_no_value_where_the_filter_never_went()
    {
        var noise = Mixture.Normal(0, 1);
        StateSpaceModel With(Dictionary<long, double> pushes, Func<double, double> sensor) => StateSpaceModel.Nonlinear(
            StateFunction.Of((x, at) => x + pushes[at.Index]), StateFunction.Of(sensor), noise, noise, Mixture.Normal(15, 1));
        var saved = Saved(With(new() { [0] = 1 }, Math.Log), 2.8);
        Assert.Contains("null", saved);
        Assert.True(Resumes(saved, With(new() { [1] = 2 }, Math.Log)));
        Assert.False(Resumes(saved, With(new() { [1] = 2 }, Math.Sqrt)));
    }

    [Fact]
    public void A_checkpoint_without_function_values_opens()
    {
        var model = Model.WithSensor(StateFunction.Of(Math.Atan));
        var saved = System.Text.Json.Nodes.JsonNode.Parse(Saved(model, 0.5))!.AsObject();
        Assert.True(saved.Remove("functionValues"));
        Assert.True(Resumes(saved.ToJsonString(), model));
        Assert.DoesNotContain("functionValues", Saved(Model, 0.5));
    }

    private static string Saved(StateSpaceModel model, params double[] series) =>
        CheckpointFile.Format(model.Filter(series, Options).Last().State, model, Options);

    private static bool Resumes(string saved, StateSpaceModel model) => CheckpointFile.TryParse(saved, model, Options).IsSucc;
}

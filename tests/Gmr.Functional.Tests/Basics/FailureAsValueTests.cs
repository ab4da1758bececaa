using LanguageExt;

namespace Gmr.Functional.Tests;

public class FailureAsValueTests
{
    private static readonly StateSpaceModel Model = Examples.LevelShift;
    private static readonly double[] Spoilt = [0.5, double.PositiveInfinity, 0.7];

    [Fact]
    public void A_mixture_gathers_every_fault()
    {
        var faults = Mixture.ValidateUnivariate([-1, 1, 1], [double.NaN, 0, 0], [1, 1, -2]);
        Assert.Equal(["component 1", "component 1", "component 3"], Places(faults));
        Assert.Equal(["weights"], Places(Mixture.ValidateUnivariate([0], [0], [1])));
        Assert.Equal(["mixture"], Places(Mixture.ValidateMultivariate([1], [], [])));
        Assert.Equal(Mixture.Normal(3, 2), Mixture.ValidateUnivariate([1], [3], [2]).Match<Mixture?>(mixture => mixture, _ => null));
    }

    [Fact]
    public void A_model_gathers_every_fault()
    {
        var unit = Mixture.Normal(0, 1);
        Assert.Equal(["systemNoise", "F", "H"], Places(StateSpaceModel.Validate(double.NaN, ImmutableMatrix.Identity(2), 2 * unit, unit, unit)));
        Assert.Empty(Places(StateSpaceModel.Validate(1, 1, unit, unit, unit)));
    }

    [Fact]
    public void A_lazy_sequence_ends_with_its_error()
    {
        Assert.Equal(["0", "step 2"], Attempt.Each(Model.Filter(Spoilt)).Select(Outcome));
        Assert.True(Attempt.All(Model.Filter(Spoilt)).IsFail);
        Assert.Equal(3, Attempt.Each(Model.Filter(Endless())).Take(3).Count(step => step.IsSucc));
    }

    [Fact]
    public void A_null_result_is_an_error_and_the_items_after_it_still_come()
    {
        static string Shown<T>(Fin<T> outcome) => outcome.Match(value => $"{value}", error => ((GmrError)error).Place);
        Assert.Equal("result", Shown(Attempt.Run<string?>(() => null)));
        Assert.Equal(["0", "result", "2"], Attempt.Each<int?>([0, null, 2]).Select(Shown));
        Assert.Equal("[a, ]", Shown(Attempt.All<string?>(["a", null])));
    }

    [Fact]
    public void A_refused_observation_is_a_value_and_counts_as_missing()
    {
        var outcomes = Model.TryFilterEach(Spoilt).ToArray();
        Assert.Equal(["0", "step 2", "2"], outcomes.Select(Outcome));
        Assert.Equal(Model.Filter(new[] { 0.5, double.NaN, 0.7 }).Last(), outcomes[2].ThrowIfFail());

        var brief = Model.With(transition: Stepwise.PerStep(new[] { 1.0 }));
        Assert.Equal(["0", "step 2"], brief.TryFilterEach(Endless()).Select(Outcome));
    }

    [Fact]
    public void Look_ups_offer_an_option()
    {
        Assert.Equal("west", Criteria.Find("West").Bind(Criteria.FindName).IfNone("none"));
        Assert.True(Criteria.Find("east").IsNone);
        Assert.True(Criteria.FindName(_ => 0).IsNone);

        var analysis = Structure.Level().WithShifts().Analyze(Examples.Nile);
        Assert.Equal(analysis.Fit.Parameters[0].Value, analysis.Fit.FindParameter(analysis.Fit.Parameters[0].Name).IfNone(double.NaN));
        Assert.True(analysis.Fit.FindParameter("absent").IsNone);
        Assert.Equal(EventKind.Shift, analysis.FindEvent(28).Map(found => found.Kind).IfNone(EventKind.Outlier));
        Assert.True(analysis.FindEvent(5).IsNone);
    }

    private static IEnumerable<double> Endless() => Enumerable.InfiniteSequence(0.0, 0.01);

    private static string Outcome(Fin<FilterStep> outcome) => outcome.Match(step => $"{step.Index}", error => ((GmrError)error).Place);

    private static string[] Places<T>(Validation<GmrError, T> outcome) =>
        outcome.Match<string[]>(_ => [], faults => [.. faults.Select(fault => fault.Place)]);
}

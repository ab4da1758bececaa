using System.Threading.Channels;

namespace Gmr.Functional.Tests;

/// <summary>Changing a model or a state in mid-stream, and readings that arrive in their own time.</summary>
public class StreamTests
{
    private static readonly StateSpaceModel Model = Examples.LevelShift;
    private static readonly double[] Series = [0.3, double.NaN, 2.5, 2.1];

    [Fact]
    public void A_changed_copy_differs_only_in_what_is_named()
    {
        var heavy = Mixture.Univariate([0.9, 0.1], [0, 0], [1, 50]);
        Assert.Equal(Model, Model.With());
        Assert.Equal(StateSpaceModel.Create(0.9, 1, Model.SystemNoise, heavy, Model.Initial), Model.With(0.9, observationNoise: heavy));
        Assert.Equal(2, Model.With(observation: new[] { 1.0, 1 }, observationNoise: heavy.Joint(heavy)).ObservationDimension);
        Assert.Equal(3, Model.With(stateOffset: 3).With(0.5).StateOffset.At(0)[0, 0]);
        Assert.Equal("F", Assert.Throws<GmrException>(() => Model.With(ImmutableMatrix.Identity(2))).Place);
    }

    [Fact]
    public void A_state_made_from_a_mixture_goes_on_as_the_filter_would()
    {
        var steps = Model.Filter(Series).ToArray();
        var state = FilterState.From(7 * steps[1].Filtered, stepCount: 2, steps[1].State.LogLikelihood);
        var resumed = Model.Filter(Series[2..], from: state).Last();
        Assert.Equal(3, resumed.Index);
        Near.Mixtures(steps[3].Filtered, resumed.Filtered, 1e-12);
        Near.Equal(steps[3].State.LogLikelihood, resumed.State.LogLikelihood, 1e-12);
    }

    [Fact]
    public async Task Readings_that_arrive_give_the_same_steps_each_time()
    {
        var steps = Model.FilterAsync(Series.ToAsyncEnumerable());
        Assert.Equal(Model.Filter(Series), await steps.ToArrayAsync());
        Assert.Equal(Model.Filter(Series), await steps.ToArrayAsync());
    }

    [Fact]
    public async Task Cancellation_ends_the_wait_for_a_reading()
    {
        using CancellationTokenSource source = new();
        var silent = Channel.CreateUnbounded<double>().Reader.ReadAllAsync();
        var waiting = Model.FilterAsync(silent, new() { Run = new() { Cancellation = source.Token } }).ToArrayAsync().AsTask();
        await source.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
    }
}

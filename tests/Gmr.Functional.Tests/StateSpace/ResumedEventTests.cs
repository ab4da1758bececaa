namespace Gmr.Functional.Tests;

public class ResumedEventTests
{
    private static readonly Mixture Spiky = Mixture.Univariate([0.99, 0.01], [0, 0], [0.01, 100]);

    [Fact]
    public void An_outlier_after_a_resumed_state_is_sized_by_its_own_step()
    {
        var offsets = Enumerable.Range(0, 20).Select(step => 100.0 * step).ToArray();
        var model = StateSpaceModel.Create(
            1, 1, Mixture.Normal(0, 1e-4), Spiky, Mixture.Normal(0, 1), observationOffset: Stepwise.PerStep(offsets));
        var series = offsets.Select((offset, step) => offset + (step == 15 ? 10 : 0));

        var found = Assert.Single(Events.Find(model.Filter(series).Skip(10).Smooth()));

        Assert.Equal((EventKind.Outlier, 5), (found.Kind, found.Index));
        Assert.Equal(10, found.Size[0], 0.01);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(15)]
    public void A_shift_after_a_resumed_state_is_sized_by_its_own_step(int at)
    {
        var gains = Enumerable.Range(0, 20).Select(step => step < 10 ? 1.0 : 2).ToArray();
        var model = StateSpaceModel.Create(1, Stepwise.PerStep(gains), Spiky, Mixture.Normal(0, 1e-4), Mixture.Normal(0, 1e4));
        var series = gains.Select((gain, step) => gain * (step < at ? 50 : 55));

        var found = Assert.Single(Events.Find(model.Filter(series).Skip(10).Smooth()));

        Assert.Equal((EventKind.Shift, at - 10), (found.Kind, found.Index));
        Assert.Equal(10, found.Size[0], 0.01);
    }
}

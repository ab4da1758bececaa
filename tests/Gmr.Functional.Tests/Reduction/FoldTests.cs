using CsCheck;
using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

/// <summary>The fast reduction is held to the fold that a user can write.</summary>
public class FoldTests
{
    public static TheoryData<string> Names => [.. Criteria.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Folding_the_merge_over_the_steps_is_the_reduction_to_the_bit(string name) =>
        Awkward(maxCount: name == "kl" ? 5 : 24, maxDimension: name == "kl" ? 1 : 4).ForAll(mixture =>
        {
            var criterion = Criteria.Named(name);
            foreach (int order in new[] { 1, 2, mixture.Count - 1, mixture.Count })
            {
                var folded = mixture.MergeSteps(criterion).Take(mixture.Count - order).Aggregate(mixture, Reduction.Merge);
                Assert.Equal(Bits(mixture.Reduce(order, criterion)), Bits(folded));
            }
        }, cases: 20);

    [Fact]
    public void A_merge_takes_the_lower_place_and_changes_nothing_else() =>
        Generate.Mixture(5, 3).ForAll(mixture =>
        {
            int[] before = Bits(mixture);
            Assert.Equal(Mixture.Create(mixture[0], mixture[1].Merge(mixture[3]), mixture[2], mixture[4]), mixture.Merge(3, 1));
            Assert.Equal(before, Bits(mixture));
        }, cases: 5);

    [Fact]
    public void A_merge_that_does_not_fit_is_refused()
    {
        var mixture = Examples.PaperLine;
        Assert.Equal("pair", Assert.Throws<GmrException>(() => mixture.Merge(2, 2)).Place);
        Assert.Equal("pair", Assert.Throws<GmrException>(() => mixture.Merge(0, 16)).Place);
        Assert.Equal("step", Assert.Throws<GmrException>(() => mixture.Merge(mixture.MergeSteps().Last())).Place);
    }

    [Fact]
    public void A_step_merges_only_a_mixture_equal_to_its_own()
    {
        var mixture = Examples.PaperLine;
        var steps = mixture.MergeSteps().ToArray();
        var reweighed = Mixture.Create(mixture.Components.Select((part, index) => index == 0 ? part with { Weight = 1 } : part));
        Assert.Equal("step", Assert.Throws<GmrException>(() => reweighed.Merge(steps[0])).Place);
        Assert.Equal("step", Assert.Throws<GmrException>(() => mixture.Merge(0, 15).Merge(steps[1])).Place);
        Assert.Equal(mixture.Reduce(15), Mixture.Create(mixture.Components).Merge(steps[0]));
        Assert.Equal(mixture.Reduce(5), mixture.Reduce(6).Merge(steps[10]));
    }

    /// <summary>`kl` is slow in the plane, so it takes five of those components.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public Task Every_intermediate_mixture(string name)
    {
        Mixture[] mixtures = [Examples.PaperLine, name == "kl" ? Mixture.Create(Examples.PaperPlane.Components.Take(5)) : Examples.PaperPlane];
        var steps = mixtures.SelectMany(mixture => mixture.MergeSteps(Criteria.Named(name)));
        return Verify(string.Concat(steps.Select(step => $"order {step.Order}: {step.First} and {step.Second}\n{Snapshot.Of(step.Mixture)}")))
            .UseDirectory("Snapshots").UseFileName(name);
    }

    /// <summary>Ordinary mixtures, and ones with a weightless component, twins or point masses.</summary>
    private static Gen<Mixture> Awkward(int maxCount, int maxDimension) =>
        Gen.Select(Generate.AnyMixture(maxCount, maxDimension), Gen.Int[0, 4], (mixture, kind) => kind switch
        {
            0 => Mixture.Create([mixture[0] with { Weight = 0 }, .. mixture.Components]),
            1 => Mixture.Create([.. mixture.Components, mixture[0]]),
            2 => Mixture.Create(mixture.Components.Select(part => Component.Create(part.Weight, part.Mean, 0 * part.Covariance))),
            _ => mixture,
        });

    private static int[] Bits(Mixture mixture) => System.Runtime.InteropServices.MemoryMarshal.Cast<double, int>(mixture.Packed.All).ToArray();
}

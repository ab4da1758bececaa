using CsCheck;
using Gmr.Functional.Generators;
using Gmr.Functional.Kernels;

namespace Gmr.Functional.Tests;

[Trait("Area", "Kernels")]
public class PairKernelTests
{
    private static readonly int[] Widths = [1, 2, 4, 8];

    public static TheoryData<string> Names => [.. PlainReduction.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_width_and_tail_length_makes_the_plain_reductions_merges(string name)
    {
        foreach (var (count, dimension) in Enumerable.Range(2, 17).SelectMany(count => new[] { (count, 1), (count, 2 + (count % 4)) }).Concat([(70, 1), (40, 3), (19, 9), (18, 13)]))
        {
            Generate.Mixture(count, dimension).ForAll(mixture =>
            {
                var expected = PlainReduction.Steps(mixture, name).ToList();
                foreach (int lanes in Widths)
                {
                    var steps = mixture.MergeSteps(Criteria.Named(name), new() { Engine = Engine.WithLanes(lanes) }).ToList();
                    Assert.Equal(expected.Select(step => (step.First, step.Second)), steps.Select(step => (step.First, step.Second)));
                    Assert.All(expected.Zip(steps), pair => Near.Equal(pair.Item1.Cost, pair.Item2.Cost, 1e-13 + (1e-8 * pair.Item1.Cost)));
                    Near.Mixtures(expected[count / 3].After, steps[count / 3].Mixture, 1e-12);
                }
            }, cases: 1);
        }
    }

    /// <summary>A price is the greater of a cost and its floor, so a floor that is too high fails here.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void The_function_gives_the_textbook_cost_near_and_far(string name) =>
        Gen.Select(Generate.AnyMixture(2, 6), Generate.Number(-2, 1.5), Generate.Number(-3, 0)).ForAll(drawn =>
        {
            var (mixture, logApart, logWeight) = drawn;
            var (first, second) = (mixture[0], mixture[1]);
            double apart = Math.Pow(10, logApart), blend = Math.Min(apart, 1);
            var pair = Mixture.Create(first, Component.Create(
                second.Weight * Math.Pow(10, logWeight),
                first.Mean.ToMathNet() + (apart * second.Mean.ToMathNet()),
                ((1 - blend) * first.Covariance.ToMathNet()) + (blend * second.Covariance.ToMathNet())));

            double expected = PlainReduction.Cost(name, PlainReduction.Part.Of(pair[0]), PlainReduction.Part.Of(pair[1]), pair.Covariance.ToMathNet());
            double actual = Criteria.Named(name)(MergeCandidate.Of(pair, 0, 1));
            Near.Equal(Math.Min(expected, 1e250), Math.Min(actual, 1e250), 1e-13 + (1e-7 * Math.Min(expected, 1e250)));
        }, cases: 400);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_function_and_the_vector_form_make_the_same_merges(string name) =>
        Generate.AnyMixture(40).ForAll(mixture =>
        {
            Criterion builtIn = Criteria.Named(name);
            Assert.Equal(mixture.Clusters(3, builtIn), mixture.Clusters(3, pair => builtIn(pair)));
        }, cases: 10);

    [Theory]
    [InlineData(13_000, 1, "runnalls")]
    [InlineData(400, 13, "bound")]
    [InlineData(1_200, 6, "kitagawa")]
    public void Threads_change_no_bit(int count, int dimension, string name) =>
        Generate.Mixture(count, dimension).ForAll(
            mixture => Assert.Equal(mixture.Reduce(count / 2, Criteria.Named(name)), mixture.Reduce(count / 2, Criteria.Named(name), new() { Threads = 2, Search = SearchKind.Rows })),
            cases: 1);

    [Fact]
    public void Logarithm_and_exponential_are_good_to_the_last_places() =>
        Gen.Select(Generate.Number(-700, 700), Generate.Number(-12, 0)).ForAll(drawn =>
        {
            foreach (double x in new[] { drawn.Item1, drawn.Item1 * Math.Pow(10, drawn.Item2) })
            {
                double y = Math.Exp(x);
                Assert.All([Exp<Lanes64>(x), Exp<Lanes128>(x), Exp<Lanes256>(x), Exp<Lanes512>(x)], value => Near.Equal(y, value, 5e-16 * y));
                Assert.All([Log<Lanes64>(y), Log<Lanes128>(y), Log<Lanes256>(y), Log<Lanes512>(y)], value => Near.Equal(Math.Log(y), value, 7e-16 * Math.Abs(Math.Log(y))));
            }
        }, cases: 2000);

    private static double Exp<T>(double x)
        where T : unmanaged, ILanes<T> => T.First(LaneMath.Exp(T.Of(x)));

    private static double Log<T>(double x)
        where T : unmanaged, ILanes<T> => T.First(LaneMath.Log(T.Of(x)));
}

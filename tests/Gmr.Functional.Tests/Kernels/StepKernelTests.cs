using Gmr.Functional.Generators;
using Gmr.Functional.Kernels;

namespace Gmr.Functional.Tests;

[Trait("Area", "Kernels")]
public class StepKernelTests
{
    [Fact]
    public void The_unreduced_filter_and_smoother_equal_the_enumeration_of_all_noise_paths_at_every_width() =>
        Generate.ModelAndSeries(length: 3).ForAll(drawn =>
        {
            var (model, series) = drawn;
            PathEnumeration[] exact = [.. Enumerable.Range(1, 3).Select(length => new PathEnumeration(model, series[..length]))];
            foreach (int lanes in new[] { 1, 2, 4, 8 })
            {
                var smoothed = model.Smooth(series, new() { MaxComponents = 128, Run = new() { Engine = Engine.WithLanes(lanes) } });
                foreach (var step in smoothed.Steps)
                {
                    exact[step.Index].AssertMatches(step.Forward, 1e-9);
                    Near.Equal(exact[step.Index].LogLikelihood, step.Forward.State.LogLikelihood, 1e-9);
                    exact[^1].AssertMatches(step, 1e-9);
                    Near.Equal(exact[^1].State((int)step.Index).Quantiles([0.02, 0.7]), step.Quantiles([0.02, 0.7]), 1e-7);
                }
            }
        }, cases: 30);

    [Fact]
    public void Every_width_and_tail_length_gives_the_scalar_result() =>
        Generate.ModelAndSeries(length: 10, maxComponents: 3).ForAll(drawn =>
        {
            foreach (int kept in new[] { 1, 3, 5, 7, 9 })
            {
                SmoothedSeries With(int lanes) => drawn.Model.Smooth(drawn.Series, new() { MaxComponents = kept, Run = new() { Engine = Engine.WithLanes(lanes) } });
                Assert.All(new[] { 2, 4, 8 }.SelectMany(lanes => With(1).Steps.Zip(With(lanes).Steps)), pair =>
                    Near.Moments(pair.Item1.Mean, pair.Item1.Covariance, pair.Item2.Mean, pair.Item2.Covariance, 1e-9));
            }
        }, cases: 8);
}

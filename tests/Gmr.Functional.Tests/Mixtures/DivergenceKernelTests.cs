using Gmr.Functional.Generators;
using Gmr.Functional.Kernels;

namespace Gmr.Functional.Tests;

public class DivergenceKernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Every_width_gives_the_densities_of_the_mixture(int dimension) =>
        Generate.Mixture(70, dimension).ForAll(
            mixture =>
            {
                var factors = Factors.Of(mixture.Packed)!.Value;
                var nodes = SampleRule.Over(factors, 1, 0);
                double[] Point(int at) => [.. Enumerable.Range(0, dimension).Select(axis => nodes.Anchors[(axis * nodes.Count) + at] + nodes.Offsets[(axis * nodes.Count) + at])];
                double[] expected = [.. Enumerable.Range(0, nodes.Count).Select(at => mixture.LogDensity(Point(at)))];
                foreach (var kernel in new NodeKernel[] { new NodeKernel<Lanes64>(), new NodeKernel<Lanes128>(), new NodeKernel<Lanes256>(), new NodeKernel<Lanes512>() })
                {
                    Near.Equal(expected, kernel.LogDensity(nodes, factors), 1e-12);
                }
            },
            cases: 2);
}

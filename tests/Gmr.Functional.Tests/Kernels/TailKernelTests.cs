using Gmr.Functional.Kernels;

namespace Gmr.Functional.Tests;

[Trait("Area", "Kernels")]
public class TailKernelTests
{
    private static readonly TailKernel[] Widths =
        [new TailKernel<Lanes64>(), new TailKernel<Lanes128>(), new TailKernel<Lanes256>(), new TailKernel<Lanes512>()];

    /// <summary>The values are from arithmetic with 60 digits.</summary>
    [Theory]
    [InlineData(-37, 5.725571222524577e-300)]
    [InlineData(-20.5, 1.0764673258790961e-93)]
    [InlineData(-9, 1.1285884059538405e-19)]
    [InlineData(-3.25, 0.000577025042390767)]
    [InlineData(-1, 0.15865525393145705)]
    [InlineData(-0.125, 0.4502617751698871)]
    [InlineData(0, 0.5)]
    [InlineData(0.5, 0.6914624612740131)]
    [InlineData(6, 0.9999999990134123)]
    public void A_normal_tail_is_good_to_the_last_places_at_every_width_and_in_every_lane(double score, double mass)
    {
        for (int count = 1; count <= 17; count++)
        {
            LineTerms terms = new(count);
            terms.Weights[count - 1] = 1;
            terms.Means[count - 1] = 3;
            terms.Deviations[count - 1] = 2;
            terms.Scales[count - 1] = 0.5;
            double density = Math.Exp(-score * score / 2) / Math.Sqrt(8 * Math.PI);
            foreach (TailKernel kernel in Widths)
            {
                Tail tail = kernel.At(terms, 3 + (2 * score), 1);
                Near.Equal(mass, tail.Mass, 2e-15 * mass);
                Near.Equal(density, tail.Density, 2e-15 * density);
                Near.Equal(-score / 2 * density, tail.Slope, 2e-15 * Math.Abs(score) * density);
                Assert.Equal(tail, kernel.At(terms, -3 + (2 * score), -1));
            }
        }
    }
}

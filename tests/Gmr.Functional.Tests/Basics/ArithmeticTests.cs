using CsCheck;
using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

public class ArithmeticTests
{
    [Fact]
    public void Arithmetic_agrees_with_mathnet() =>
        Gen.Select(Generate.Matrix(2, 3), Generate.Covariance(3), Generate.Vector(3), Generate.Vector(3)).ForAll(drawn =>
        {
            var (h, p, x, y) = drawn;
            var (hm, pm, xm, ym) = (h.ToMathNet(), p.ToMathNet(), x.ToMathNet(), y.ToMathNet());
            Near.Equal(hm * pm.Solve((2 * xm) - (ym / 4)), h * (p.Inverse() * ((2 * x) + (-y / 4))), 1e-12);
            Near.Equal((hm * pm * hm.Transpose() * 1.5).Column(1), ((h * p * h.Transpose() * 2) - (h * p * h.Transpose() / 2)).Column(1), 1e-13);
            Near.Equal([xm * ym, (xm - ym).L2Norm(), pm.Trace(), pm.Determinant()], [x.Dot(y), (x - y).Norm(), p.Trace(), p.Determinant()], 1e-12);
            Assert.Equal(pm.Diagonal(), p.DiagonalEntries().ToMathNet());
        }, cases: 10);

    [Fact]
    public void Shapes_that_do_not_fit_are_named()
    {
        ImmutableMatrix wide = [[1, 2, 3], [2, 4, 6]];
        Assert.Contains("2×3", Assert.Throws<GmrException>(() => wide * wide).Cause);
        Assert.Contains("3×2", Assert.Throws<GmrException>(() => wide + wide.Transpose()).Cause);
        Assert.Contains("3 and 2", Assert.Throws<GmrException>(() => wide.Row(0) - wide.Column(0)).Cause);
        Assert.Contains("singular", Assert.Throws<GmrException>((wide * wide.Transpose()).Inverse).Cause);
        Near.Equal(5e200, ImmutableVector.Create(3e200, 4e200).Norm(), 1e185);
    }
}

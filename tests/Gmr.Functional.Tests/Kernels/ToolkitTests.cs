using CsCheck;
using Gmr.Functional.Generators;
using Gmr.Functional.Kernels;

namespace Gmr.Functional.Tests;

/// <summary>The factorisations and solves against MathNet, and the quasi-Newton climb against known tops.</summary>
public class ToolkitTests
{
    private static double[] Triangle(ImmutableMatrix matrix) =>
        [.. Enumerable.Range(0, matrix.RowCount).SelectMany(row => matrix.Row(row).Take(row + 1))];

    private static QuasiNewton Climbed(Func<double[], double> height, Func<double[], double[]> gradient, double[] start)
    {
        QuasiNewton climb = new(height, (point, _) => gradient(point), [.. start.Select(_ => 1.0)], stride: 2);
        climb.StandAt(start, height(start));
        for (int step = 0; step < 200 && climb.Expected > 1e-18; step++)
        {
            double before = climb.Height;
            Assert.Equal(climb.Step(), climb.Height > before);
        }

        return climb;
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(23)]
    public void Both_factorisations_solve_as_a_dense_one_does(int size) =>
        Gen.Select(Generate.Covariance(size), Generate.Vector(size)).ForAll(drawn =>
        {
            var (covariance, vector) = drawn;
            var dense = covariance.ToMathNet().Cholesky();
            var solution = dense.Solve(vector.ToMathNet());
            (double[] factor, double[] solved) = (Triangle(covariance), vector.ToArray());
            Assert.True(Triangles.TryFactor(factor, size));
            Near.Equal(Triangle(dense.Factor), factor, 1e-12);
            Near.Equal(solution * vector.ToMathNet(), Triangles.Whiten(factor, solved), 1e-10);
            Triangles.SolveTransposed(factor, solved);
            Near.Equal(solution, solved, 1e-11);

            var root = CovarianceRoot.Of(Triangle(covariance), size);
            Near.Equal(dense.DeterminantLn, root.LogDeterminant, 1e-11);
            Near.Equal(solution, root.Precision() * vector, 1e-11);
        }, cases: 20);

    [Theory]
    [InlineData(1e-12, 2)]
    [InlineData(1e-14, 1)]
    [InlineData(-1e-3, 1)]
    public void One_rule_of_rank_holds_in_any_units(double unexplained, int rank) =>
        Generate.Vector(2, reach: 100).ForAll(logUnits =>
        {
            (double first, double second) = (Math.Exp(logUnits[0]), Math.Exp(logUnits[1]));
            double[] triangle = [first * first, first * second, second * second * (1 + unexplained)];
            Sensor sensor = new(ImmutableMatrix.Identity(2), [0, 0], new(1, 2, [1, 0, 0, .. triangle]), 0, [0, 1]);
            Assert.Equal(rank, sensor.Variances.Count(variance => variance > 0));
            Assert.Equal(rank, CovarianceRoot.Of(triangle, 2).Rank);
            Assert.Equal(rank == 2, Triangles.TryFactor(triangle, 2, Triangles.RankTolerance));
        }, cases: 20);

    [Fact]
    public void What_is_not_a_number_has_no_factor() => Assert.False(Triangles.TryFactor([1, double.NaN, 1], 2));

    [Fact]
    public void Exchanging_a_slots_prior_is_updating_afresh_from_the_new_one() =>
        Gen.Select(Generate.Covariance(3), Generate.Vector(3), Generate.Number(-3, 3), Generate.Number(0.01, 50)).ForAll(drawn =>
        {
            var (noise, reading, mean, variance) = drawn;
            var identity = ImmutableMatrix.Identity(3);
            var before = Mixture.Normal([0, 0, 0], identity);
            var after = Mixture.Normal([0, mean, 0], ImmutableMatrix.Diagonal(1, variance, 1));
            var model = StateSpaceModel.Create(identity, identity, before, Mixture.Normal([0, 0, 0], noise), before);
            var information = (noise + identity).Inverse();
            Hypothesis term = new(3);
            term.Clear(3);
            for (int slot = 0; slot < 3; slot++)
            {
                (term.Scores[slot], term.Variances[slot]) = (information.Row(slot).Dot(reading), 1);
                information.RowSpan(slot).CopyTo(term.Information(slot));
            }

            term.Exchange(1, mean, variance, cap: 100);
            var (posterior, logLikelihood) = model.Update(after, reading);
            Near.Equal(logLikelihood - model.Update(before, reading).LogLikelihood, term.LogWeight, 1e-10);
            Near.Equal(posterior.Mean, Enumerable.Range(0, 3).Select(term.PosteriorMean), 1e-10);
            Near.Equal(posterior.Covariance.DiagonalEntries(), Enumerable.Range(0, 3).Select(term.PosteriorVariance), 1e-10);
        }, cases: 30);

    [Fact]
    public void A_climb_finds_the_top_of_a_quadratic() =>
        Gen.Select(Generate.Covariance(5), Generate.Vector(5)).ForAll(drawn =>
        {
            var (curvature, top) = drawn;
            ImmutableVector Pull(double[] point) => curvature * (top - point);
            Near.Equal(top, Climbed(point => -0.5 * Pull(point).Dot(top - point), point => [.. Pull(point)], new double[5]).Point, 1e-7);
        }, cases: 20);

    [Fact]
    public void A_climb_follows_a_curved_ridge_and_backs_away_from_what_is_ruled_out()
    {
        static double Off(double[] x) => x[1] - (x[0] * x[0]);
        var climb = Climbed(
            x => x[1] > 1.5 ? double.NegativeInfinity : -(100 * Off(x) * Off(x)) - ((1 - x[0]) * (1 - x[0])),
            x => [(400 * x[0] * Off(x)) + (2 * (1 - x[0])), -200 * Off(x)],
            [-1.2, 1]);
        Near.Equal([1, 1], climb.Point, 1e-6);
    }
}

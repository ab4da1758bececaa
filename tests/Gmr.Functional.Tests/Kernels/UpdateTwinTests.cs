using CsCheck;
using Gmr.Functional.Generators;

namespace Gmr.Functional.Tests;

/// <summary>Every other form of the Gaussian update, held to the filter's.</summary>
public class UpdateTwinTests
{
    /// <summary>Noises that a fit and the wide smoother both take: no correlation, and one observed value.</summary>
    private static Gen<(StateSpaceModel Model, ImmutableVector[] Series)> Independent(int components, int length, int leastSize = 1)
    {
        Gen<Mixture> Noise(int size) =>
            Gen.Select(Generate.Number(0.1, 1), Generate.Vector(size, 1), Generate.Number(0.2, 4).Array[size],
                    (weight, mean, variances) => Component.Create(weight, mean, ImmutableMatrix.Diagonal(variances)))
                .Array[components].Select(parts => Mixture.Create(parts).Normalize());
        return from size in Gen.Int[leastSize, leastSize + 4]
               from model in Gen.Select(
                   Generate.Matrix(size, size), Generate.Matrix(1, size), Noise(size), Noise(1), Generate.Mixture(1, size),
                   (f, h, system, sensor, initial) => StateSpaceModel.Create(f, h, system, sensor, initial.Normalize()))
               from series in Generate.Series(model, length)
               select (model, series);
    }

    private static StateSpaceModel Seeing(ImmutableMatrix rows, Mixture noise, Mixture state) =>
        StateSpaceModel.Create(ImmutableMatrix.Identity(state.Dimension), rows, state, noise.Normalize(), state);

    [Fact]
    public void A_fits_filter_gives_the_same_terms() => Independent(components: 2, length: 3).ForAll(drawn =>
    {
        ScoredObjective objective = new(_ => Trial.Of(drawn.Model)!, [.. drawn.Series.Select(value => value[0])], 64, RunOptions.Default);
        var last = drawn.Model.Filter(drawn.Series, new() { MaxComponents = 64 }).Last();
        Near.Equal(last.State.LogLikelihood, objective.Height([], regroups: true), 1e-10);
        Near.Moments(last.Mean, last.Covariance, objective.Ending.Mixture.Mean, objective.Ending.Mixture.Covariance, 1e-10);
    }, cases: 30);

    [Fact]
    public void The_chain_of_a_wide_model_ends_where_the_filter_does() =>
        Independent(components: 1, length: 5, leastSize: 7).ForAll(drawn =>
        {
            var last = drawn.Model.Filter(drawn.Series).Last();
            var smoothed = drawn.Model.Smooth(drawn.Series);
            Near.Equal(last.State.LogLikelihood, smoothed.LogLikelihood, 1e-8);
            Near.Moments(last.Mean, last.Covariance, smoothed.Steps[^1].Mean, smoothed.Steps[^1].Covariance, 1e-8);
        }, cases: 20);

    [Fact]
    public void A_product_is_the_update_by_a_reading_of_every_coordinate() =>
        Gen.Int[1, 4].SelectMany(size => Generate.Mixture(2, size).Array[2]).ForAll(factors =>
        {
            var (state, noise) = (factors[0].Normalize(), factors[1].Normalize());
            var model = Seeing(-ImmutableMatrix.Identity(state.Dimension), noise, state);
            var (posterior, logLikelihood) = model.Update(state, new double[state.Dimension]);
            var (product, logConstant) = noise.Product(state);
            Near.Equal(logLikelihood, logConstant, 1e-10);
            Near.Mixtures(posterior, product, 1e-10);
        }, cases: 30);

    [Fact]
    public void A_cell_of_a_linear_function_has_the_linear_update() =>
        Generate.ModelAndSeries(length: 1, maxDimension: 4).ForAll(drawn =>
        {
            var (model, observation) = (drawn.Model, drawn.Series[0]);
            var rows = model.Observation.At(0);
            var linear = model.Update(model.Initial, observation);
            var bent = model.WithSensor(StateFunction.Of(rows.RowCount, state => rows * state)).Update(model.Initial, observation);
            Near.Equal(linear.LogLikelihood, bent.LogLikelihood, 1e-10);
            Near.Mixtures(linear.Posterior, bent.Posterior, 1e-10);
        }, cases: 30);

    /// <summary>This is why a cell is updated in roots: the covariance of its own coordinates would keep three digits here.</summary>
    [Fact]
    public void A_cell_keeps_a_reading_that_is_far_finer_than_its_width()
    {
        var state = Mixture.Normal([0, 0], new double[,] { { 1e12, 6e11 }, { 6e11, 1e12 } });
        var model = Seeing(new double[,] { { 0, 1 } }, Mixture.Normal(0, 0.01), state).WithSensor(StateFunction.Of(1, x => [x[1]]));
        Near.Equal(0.01, model.Update(state, 3).Posterior.Covariance[1, 1], 1e-10);
    }

    [Fact]
    public void A_condition_on_several_coordinates_in_any_order_is_the_dense_formula() =>
        Gen.Select(Generate.Component(4), Generate.Vector(2)).ForAll(drawn =>
        {
            var (part, values) = drawn;
            var joint = Mixture.Normal(part.Mean, part.Covariance);
            var ordered = joint.Marginal([3, 1, 0, 2]);
            var (mean, covariance) = (ordered.Mean.ToMathNet(), ordered.Covariance.ToMathNet());
            var gain = covariance.SubMatrix(2, 2, 0, 2) * covariance.SubMatrix(0, 2, 0, 2).Inverse();
            var found = joint.Condition([3, 1], values);
            Near.Moments(
                mean.SubVector(2, 2) + (gain * (values.ToMathNet() - mean.SubVector(0, 2))),
                covariance.SubMatrix(2, 2, 2, 2) - (gain * covariance.SubMatrix(0, 2, 2, 2)), found.Mean, found.Covariance, 1e-10);
        }, cases: 30);
}

using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Generators;

/// <summary>CsCheck generators of valid, well-conditioned mixtures and models.</summary>
public static class Generate
{
    /// <summary>
    /// Numbers from a fine grid. CsCheck's own doubles favour round values, and so make exact ties,
    /// which two correct implementations may break differently by rounding.
    /// </summary>
    public static Gen<double> Number(double low, double high) => Gen.Int[0, 1 << 30].Select(step => low + ((high - low) * step / (1 << 30)));

    public static Gen<ImmutableVector> Vector(int length, double reach = 3) => Number(-reach, reach).Array[length].Select(values => (ImmutableVector)values);

    public static Gen<ImmutableMatrix> Matrix(int rows, int columns) => Vector(columns, 1).Array[rows].Select(ImmutableMatrix.FromRows);

    /// <summary>AA' plus a little of the identity, at a size that varies tenfold.</summary>
    public static Gen<ImmutableMatrix> Covariance(int dimension) =>
        Gen.Select(Matrix(dimension, dimension), Number(0.3, 3), (root, size) =>
        {
            Matrix<double> square = root.ToMathNet().TransposeAndMultiply(root.ToMathNet()) / dimension;
            return (ImmutableMatrix)(size * (square + (0.4 * CreateMatrix.DenseIdentity<double>(dimension))));
        });

    public static Gen<Component> Component(int dimension) => Gen.Select(Number(0.02, 1), Vector(dimension), Covariance(dimension), Functional.Component.Create);

    /// <summary>Its weights do not sum to one.</summary>
    public static Gen<Mixture> Mixture(int count, int dimension) => Component(dimension).Array[count].Select(Functional.Mixture.Create);

    /// <summary>From two components to <paramref name="maxCount"/>, in any dimension up to <paramref name="maxDimension"/>.</summary>
    public static Gen<Mixture> AnyMixture(int maxCount = 12, int maxDimension = 4) =>
        Gen.Select(Gen.Int[2, maxCount], Gen.Int[1, maxDimension]).SelectMany(size => Mixture(size.Item1, size.Item2));

    /// <summary>A model with offsets, whose three mixtures each have up to <paramref name="maxComponents"/> components.</summary>
    public static Gen<StateSpaceModel> Model(int maxComponents = 2, int maxDimension = 3)
    {
        Gen<Mixture> Distribution(int dimension) => Gen.Int[1, maxComponents].SelectMany(count => Mixture(count, dimension)).Select(mixture => mixture.Normalize());
        return from states in Gen.Int[1, maxDimension]
               from noises in Gen.Int[1, states]
               from observed in Gen.Int[1, 2]
               from model in Gen.Select(
                   Matrix(states, states), Matrix(observed, states), Distribution(noises), Distribution(observed), Distribution(states),
                   Matrix(states, noises), Vector(states), Vector(observed),
                   (f, h, v, w, initial, g, c, d) => StateSpaceModel.Create(f, h, v, w, initial, g, c, d))
               select model;
    }

    /// <summary>Observations that fit a model in shape, about one value in six missing.</summary>
    public static Gen<ImmutableVector[]> Series(StateSpaceModel model, int length) =>
        Gen.Frequency((5, Number(-6, 6)), (1, Gen.Const(double.NaN))).Array[model.ObservationDimension].Select(values => (ImmutableVector)values).Array[length];

    public static Gen<(StateSpaceModel Model, ImmutableVector[] Series)> ModelAndSeries(int length, int maxComponents = 2, int maxDimension = 3) =>
        Model(maxComponents, maxDimension).SelectMany(model => Series(model, length).Select(series => (model, series)));
}

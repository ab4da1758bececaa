using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Benchmarks;

/// <summary>Seeded inputs, the same for this library and for the baseline.</summary>
internal static class Inputs
{
    /// <summary>Kitagawa's model, which the baseline has built in.</summary>
    public static StateSpaceModel LevelShift { get; } = StateSpaceModel.Create(
        1, 1, Mixture.Univariate([0.989, 0.011], [0, 0], [0.000254, 1.189]), Mixture.Normal(0, 1.027), Mixture.Normal(0, 1));

    /// <summary>Uniform weights, means from N(0, 4I), and covariances 0.8 I + 0.2 AA'/d with standard normal A.</summary>
    public static Mixture RandomMixture(int count, int dimension)
    {
        Random random = new(1);
        Normal normal = new(random);
        return Mixture.Create(Enumerable.Range(0, count).Select(_ =>
        {
            var root = CreateMatrix.Random<double>(dimension, dimension, normal);
            var covariance = (0.8 * CreateMatrix.DenseIdentity<double>(dimension)) + (0.2 / dimension * root.TransposeAndMultiply(root));
            return Component.Create(random.NextDouble(), 2 * CreateVector.Random<double>(dimension, normal), covariance);
        }));
    }

    /// <summary>A kernel density estimate: equal weights and variances of 0.01, about draws from three normals of unlike widths.</summary>
    public static Mixture Samples(int count, int dimension)
    {
        var draws = Mixture.Univariate([1, 1, 1], [0, 3, 1], [1, 0.09, 25]).Sample(count * dimension, seed: 1).Select(draw => draw[0]);
        var covariance = ImmutableMatrix.Diagonal([.. Enumerable.Repeat(0.01, dimension)]);
        return Mixture.Create(draws.Chunk(dimension).Select(mean => Component.Create(1.0 / count, mean, covariance)));
    }

    /// <summary>A level with a slope and a season, of this many states in all, with shifts and outliers.</summary>
    public static StateSpaceModel Seasonal(int states)
    {
        var structure = Structure.LevelWithSlope(0.01, 1e-4).WithShifts(0.02, 25) + Structure.Seasonal(states - 1, 0.01);
        var start = Mixture.Normal(new double[states], ImmutableMatrix.Diagonal([.. Enumerable.Repeat(25.0, states)]));
        return structure.WithNoise(1).WithOutliers(0.03, 50).ToModel(start);
    }

    /// <summary>Unit noise about 0, −1, 1 and 0 on stretches of 100, 150, 100 and 150, repeated.</summary>
    public static double[] Series(int length) =>
    [
        .. Mixture.Normal(0, 1).Sample(length, seed: 1).Select((noise, step) => noise[0] + (step % 500) switch { < 100 => 0, < 250 => -1, < 350 => 1, _ => 0 }),
    ];
}

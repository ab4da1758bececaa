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

    /// <summary>Unit noise about a slope and a yearly wave, with one shift and one outlier.</summary>
    public static IEnumerable<double> Months(int length) => Mixture.Normal(0, 1).Sample(length, seed: 1)
        .Select((noise, step) => noise[0] + (0.1 * step) + (6 * Math.Sin(step * Math.PI / 6)) + (step >= 120 ? 8 : 0) - (step == 60 ? 10 : 0));

    /// <summary>Unit noise about 0, −1, 1 and 0 on stretches of 100, 150, 100 and 150, repeated.</summary>
    public static double[] Series(int length) =>
    [
        .. Mixture.Normal(0, 1).Sample(length, seed: 1).Select((noise, step) => noise[0] + (step % 500) switch { < 100 => 0, < 250 => -1, < 350 => 1, _ => 0 }),
    ];
}

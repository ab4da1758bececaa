using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

/// <summary>Seeded starts that lie in other basins than those of the greedy reductions.</summary>
internal sealed class Shaker(Mixture original, int order, RunOptions run)
{
    /// <summary>The deviation of the logarithm of the noise on a merge's cost.</summary>
    private const double Noise = 1.5;

    /// <summary>How far each half of a split moves, in deviations.</summary>
    private const double Parting = 0.5;

    private readonly Lazy<Mixture> nearlyReduced = new(() => original.Reduce((2 * order) + 4, null, run));

    /// <summary>By turns, a reduction under noisy costs, and the leader with one pair merged and one component split.</summary>
    public Packed Shake(Packed leader, int seed)
    {
        Random random = new(seed);
        Criterion noisy = Criteria.Runnalls.Weighted(_ => LogNormal.Sample(random, 0, Noise));
        return seed % 2 == 0
            ? nearlyReduced.Value.Reduce(order, noisy, run).Packed
            : Split(new Mixture(leader).Reduce(order - 1, noisy, run).Packed, random);
    }

    /// <summary>Parts one component in a random direction, keeping its moments.</summary>
    private static Packed Split(Packed components, Random random)
    {
        (int chosen, int size) = (random.Next(components.Count), components.Dimension);
        double[] direction = new double[size], step = new double[size], root = components.Covariance(chosen).ToArray();
        if (!Triangles.TryFactor(root, size))
        {
            return components;
        }

        Normal.Samples(random, direction, 0, 1);
        double scale = Parting / Math.Sqrt(Moments.Dot(direction, direction));
        for (int row = 0; row < size; row++)
        {
            step[row] = scale * Triangles.Coloured(root, row, direction);
        }

        Packed split = components.Pick([.. Enumerable.Range(0, components.Count), chosen]);
        foreach ((int half, int side) in (ReadOnlySpan<(int, int)>)[(chosen, -1), (components.Count, 1)])
        {
            split.Weight(half) /= 2;
            Vectors.Add(split.Mean(half), side, step);
            Triangles.AddSquare(split.Covariance(half), -1, step);
        }

        return split;
    }
}

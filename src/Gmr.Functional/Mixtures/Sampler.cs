using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

/// <summary>Draws from a mixture with the caller's generator.</summary>
internal sealed class Sampler
{
    private readonly Packed components;
    private readonly double[] cumulative;
    private readonly CovarianceRoot?[] roots;

    public Sampler(Packed components)
    {
        this.components = components;
        roots = new CovarianceRoot?[components.Count];
        cumulative = new double[components.Count];
        double sum = 0;
        for (int index = 0; index < cumulative.Length; index++)
        {
            cumulative[index] = sum += components.Weight(index);
        }
    }

    public static IEnumerable<ImmutableVector> Draws(Packed components, int count, int seed)
    {
        Sampler sampler = new(components);
        Random random = new(seed);
        for (int draw = 0; draw < count; draw++)
        {
            yield return new(sampler.Draw(random).Point);
        }
    }

    /// <summary>An index drawn by these shares, which sum to one.</summary>
    public static int Pick(ReadOnlySpan<double> shares, Random random)
    {
        double left = random.NextDouble();
        int chosen = 0;
        for (int index = 0; index < shares.Length && left >= 0; left -= shares[index++])
        {
            chosen = shares[index] > 0 ? index : chosen;
        }

        return chosen;
    }

    public (int Component, double[] Point) Draw(Random random)
    {
        int index = FirstAbove(random.NextDouble() * cumulative[^1]);
        CovarianceRoot root = roots[index] ??= CovarianceRoot.Of(components.Covariance(index), components.Dimension);
        Span<double> standard = stackalloc double[root.Rank];
        foreach (ref double value in standard)
        {
            value = Normal.Sample(random, 0, 1);
        }

        double[] point = components.Mean(index).ToArray();
        root.Colour(standard, point);
        return (index, point);
    }

    private int FirstAbove(double level)
    {
        int found = Array.BinarySearch(cumulative, level);
        int index = found < 0 ? ~found : found;
        while (index < cumulative.Length - 1 && cumulative[index] <= level)
        {
            index++;
        }

        return index;
    }
}

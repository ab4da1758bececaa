using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

/// <summary>
/// A seeded importance sample. Every component gets points, however light it is, and a point's volume is
/// the reciprocal of the density of all the draws there.
/// </summary>
internal static class SampleRule
{
    private const int LeastDraws = 8;

    /// <summary>At least as many points as <see cref="Over"/> makes.</summary>
    public static double MostPoints(int components, int points) => points + ((double)LeastDraws * components);

    /// <summary>Half of the points are shared out by weight, and half equally.</summary>
    public static Nodes Over(Factors components, int points, int seed)
    {
        double[] logWeights = [.. Enumerable.Range(0, components.Count).Select(components.LogWeight)];
        double total = logWeights.Sum(Math.Exp);
        double Share(double logWeight) => ((Math.Exp(logWeight) / total) + (1.0 / components.Count)) / 2;
        int[] draws = Array.ConvertAll(logWeights, logWeight => Math.Max(LeastDraws, (int)Math.Round(points * Share(logWeight))));
        int count = draws.Sum();
        Nodes nodes = new(count, components.Dimension) { IsSample = true };
        Random random = new(seed);
        for (int axis = 0, radix = 2; axis < components.Dimension; axis++, radix = NextPrime(radix))
        {
            FillNormal(nodes.Offsets.AsSpan(axis * nodes.Count, count), radix, random);
        }

        Factors drawn = new(components.Records.Copy());
        for (int index = 0, first = 0; index < draws.Length; first += draws[index++])
        {
            Colour(components, index, nodes, first, draws[index]);
            drawn.Records.Weight(index) += Math.Log(draws[index]) - logWeights[index];
        }

        double[] logDensity = NodeKernel.Widest.LogDensity(nodes, drawn);
        for (int point = 0; point < count; point++)
        {
            nodes.LogVolumes[point] = -logDensity[point];
        }

        return nodes;
    }

    /// <summary>Turns standard points into one component's, in place and so from the last axis back.</summary>
    private static void Colour(Factors components, int index, Nodes nodes, int first, int count)
    {
        for (int axis = components.Dimension - 1; axis >= 0; axis--)
        {
            ReadOnlySpan<double> row = components.Records.Covariance(index).Slice(Packed.Triangle(axis), axis);
            (double mean, double deviation) = (components.Records.Mean(index)[axis], components.Deviation(index, axis));
            for (int point = first; point < first + count; point++)
            {
                double offset = deviation * nodes.Offsets[(axis * nodes.Count) + point];
                for (int earlier = 0; earlier < axis; earlier++)
                {
                    offset += row[earlier] * nodes.Offsets[(earlier * nodes.Count) + point];
                }

                nodes.Place(point, axis, mean, offset);
            }
        }
    }

    /// <summary>One coordinate of a Halton sequence with shuffled digits, which fills space more evenly than random draws.</summary>
    private static void FillNormal(Span<double> values, int radix, Random random)
    {
        int[] digits = [.. Enumerable.Range(0, radix)];
        double cell = 1;
        for (long run = 1; run < values.Length; run *= radix)
        {
            random.Shuffle(digits);
            cell /= radix;
            for (int point = 0, digit = 0; point < values.Length; digit = digit + 1 == radix ? 0 : digit + 1)
            {
                for (long end = Math.Min(values.Length, point + run); point < end; point++)
                {
                    values[point] += cell * digits[digit];
                }
            }
        }

        foreach (ref double value in values)
        {
            value = Normal.InvCDF(0, 1, value + (cell * (0.001 + (0.998 * random.NextDouble()))));
        }
    }

    private static int NextPrime(int after) => Enumerable.Range(after + 1, after)
        .First(number => Enumerable.Range(2, (int)Math.Sqrt(number) - 1).All(factor => number % factor != 0));
}

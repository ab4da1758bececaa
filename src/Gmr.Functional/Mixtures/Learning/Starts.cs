using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

/// <summary>Places for EM to start from, drawn with a fixed seed.</summary>
internal sealed class Starts(Packed samples)
{
    /// <summary>The halves of a normal law lie this many deviations from its mean: √(2/π).</summary>
    private const double HalfWay = 0.8;

    private readonly Random random = new(0);

    /// <summary>k-means++: each centre is a sample drawn by its squared distance from the centres before it.</summary>
    public Packed Scattered(int order)
    {
        Packed start = new(order, samples.Dimension);
        double[] gaps = [.. Enumerable.Repeat(double.PositiveInfinity, samples.Count)];
        double[] odds = new Mixture(samples).Weights.ToArray();
        for (int centre = 0; centre < order; centre++)
        {
            samples.Mean(Draw(odds)).CopyTo(start.Mean(centre));
            for (int index = 0; index < gaps.Length; index++)
            {
                gaps[index] = Math.Min(gaps[index], SquaredGap(index, start.Mean(centre)));
                odds[index] = samples.Weight(index) * gaps[index];
            }
        }

        double variance = Enumerable.Sum(odds) / samples.TotalWeight() / samples.Dimension;
        for (int centre = 0; centre < order; centre++)
        {
            start.Weight(centre) = 1.0 / order;
            for (int axis = 0; axis < samples.Dimension; axis++)
            {
                start.Covariance(centre)[Packed.At(axis, axis)] = variance > 0 ? variance : 1;
            }
        }

        return start;
    }

    /// <summary>The mixture with one component more: one of its heaviest is halved along, across, or into a core and a halo.</summary>
    public IEnumerable<Packed> Splits(Packed mixture, int most)
    {
        foreach (int index in Enumerable.Range(0, mixture.Count).OrderByDescending(index => mixture.Weight(index)).Take(most))
        {
            Component part = Component.At(mixture, index);
            ImmutableMatrix spread = part.Covariance;
            ImmutableVector any = new([.. Normal.Samples(random, 0, 1).Take(mixture.Dimension)]);
            yield return Replace(mixture, index, Halves(part, LongestAxis(spread, any)));
            yield return Replace(mixture, index, [Scaled(part, 0.3), Scaled(part, 1.7)]);
            if (mixture.Dimension > 1)
            {
                ImmutableMatrix whitening = CovarianceRoot.Of(mixture.Covariance(index), mixture.Dimension).Whitening();
                yield return Replace(mixture, index, Halves(part, whitening.Transpose() * any));
            }
        }
    }

    private static ImmutableVector LongestAxis(ImmutableMatrix spread, ImmutableVector guess) =>
        Enumerable.Range(0, 12).Aggregate(guess, (axis, _) => spread * axis / (spread * axis).Norm());

    /// <summary>The two sides of a plane through the mean.</summary>
    private static Packed[] Halves(Component part, ImmutableVector normal)
    {
        ImmutableVector along = part.Covariance * normal;
        ImmutableVector step = HalfWay * along / Math.Sqrt(normal.Dot(along));
        ImmutableMatrix between = ImmutableMatrix.Of(step.Count, step.Count, (row, column) => step[row] * step[column]);
        return [Half(part, part.Mean + step, part.Covariance - between), Half(part, part.Mean - step, part.Covariance - between)];
    }

    private static Packed Scaled(Component part, double factor) => Half(part, part.Mean, factor * part.Covariance);

    /// <summary>It is not checked: a start that rounding has spoilt simply scores nothing.</summary>
    private static Packed Half(Component part, ImmutableVector mean, ImmutableMatrix covariance)
    {
        Packed record = new(1, mean.Count);
        record.Weight(0) = part.Weight / 2;
        Validation.Pack(mean, covariance, record, 0);
        return record;
    }

    private static Packed Replace(Packed mixture, int index, Packed[] halves)
    {
        Packed grown = new(mixture.Count + 1, mixture.Dimension, [.. mixture.All, .. halves[1].All]);
        halves[0].All.CopyTo(grown[index]);
        return grown;
    }

    private double SquaredGap(int index, ReadOnlySpan<double> centre)
    {
        ReadOnlySpan<double> point = samples.Mean(index);
        double sum = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            sum += (point[axis] - centre[axis]) * (point[axis] - centre[axis]);
        }

        return sum;
    }

    private int Draw(double[] odds)
    {
        double level = random.NextDouble() * Enumerable.Sum(odds);
        int index = 0;
        while (index < odds.Length - 1 && (level -= odds[index]) >= 0)
        {
            index++;
        }

        return index;
    }
}

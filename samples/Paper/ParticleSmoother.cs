using MathNet.Numerics.Distributions;

namespace Paper;

/// <summary>
/// The bootstrap particle filter of a random walk observed with noise, and its fixed-lag smoother: a step's law is that of
/// the ancestors of the particles some steps later. A longer lag would use more data, but would leave fewer ancestors.
/// </summary>
internal sealed class ParticleSmoother(StateSpaceModel walk, int particles, int seed)
{
    private const int Lag = 60;

    /// <summary>One trace of the ancestry settles this many steps.</summary>
    private const int Block = 20;

    public double LogLikelihood(double[] series) => Filter(series).Sum(generation => generation.LogLikelihood);

    public Smoothed Smooth(double[] series)
    {
        List<Generation> open = [];
        List<(double Mean, ImmutableVector Quantiles)> settled = [];
        double logLikelihood = 0;
        foreach (Generation generation in Filter(series))
        {
            logLikelihood += generation.LogLikelihood;
            open.Add(generation);
            int count = settled.Count + open.Count == series.Length ? open.Count : open.Count == Lag + Block ? Block : 0;
            if (count > 0)
            {
                settled.AddRange(Ancestors(open).TakeLast(count).Reverse().Select(Summarize));
                open.RemoveRange(0, count);
            }
        }

        return new(logLikelihood, [.. settled.Select(step => step.Mean)], settled.Select(step => step.Quantiles));
    }

    private static (double, ImmutableVector) Summarize(double[] levels)
    {
        Array.Sort(levels);
        return (levels.Average(), Plot.BandProbabilities.Select(probability => levels[(int)(probability * levels.Length)]).ToArray());
    }

    private static (double Weight, double Mean, double Deviation)[] Terms(Mixture law) =>
        [.. law.Components.Select(part => (part.Weight, part.Mean[0], Math.Sqrt(part.Covariance[0, 0])))];

    private static double Draw((double Weight, double Mean, double Deviation)[] law, Random random)
    {
        int term = 0;
        for (double left = random.NextDouble(); term < law.Length - 1 && left >= law[term].Weight; term++)
        {
            left -= law[term].Weight;
        }

        return Normal.Sample(random, law[term].Mean, law[term].Deviation);
    }

    private static double Density((double Weight, double Mean, double Deviation)[] law, double value)
    {
        double density = 0;
        foreach ((double weight, double mean, double deviation) in law)
        {
            density += weight * Normal.PDF(mean, deviation, value);
        }

        return density;
    }

    /// <summary>Systematic resampling: evenly spaced points, with one random offset, on the weights laid end to end.</summary>
    private static int[] Resample(double[] weights, double offset)
    {
        int[] chosen = new int[weights.Length];
        (double stride, double reached, int source) = (weights.Average(), weights[0], 0);
        for (int index = 0; index < chosen.Length; index++)
        {
            while (reached < (index + offset) * stride && source < weights.Length - 1)
            {
                reached += weights[++source];
            }

            chosen[index] = source;
        }

        return chosen;
    }

    /// <summary>The levels of the latest particles' ancestors, latest first.</summary>
    private IEnumerable<double[]> Ancestors(List<Generation> generations)
    {
        int[] line = [.. Enumerable.Range(0, particles)];
        foreach (Generation generation in Enumerable.Reverse(generations))
        {
            yield return Array.ConvertAll(line, index => generation.Levels[index]);
            line = Array.ConvertAll(line, index => generation.Parents[index]);
        }
    }

    private IEnumerable<Generation> Filter(double[] series)
    {
        Random random = new(seed);
        (double, double, double)[] moves = Terms(walk.SystemNoise), errors = Terms(walk.ObservationNoise), start = Terms(walk.Initial);
        double[] levels = [.. Enumerable.Range(0, particles).Select(_ => Draw(start, random))];
        foreach (double observed in series)
        {
            double[] moved = Array.ConvertAll(levels, level => level + Draw(moves, random));
            double[] weights = Array.ConvertAll(moved, level => Density(errors, observed - level));
            int[] parents = Resample(weights, random.NextDouble());
            levels = Array.ConvertAll(parents, parent => moved[parent]);
            yield return new(levels, parents, Math.Log(weights.Average()));
        }
    }

    private sealed record Generation(double[] Levels, int[] Parents, double LogLikelihood);
}

using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

public sealed partial record Family
{
    /// <summary>Beyond this mean a Poisson count may not fit an int, and is normal to within a skew of 3 × 10⁻⁵.</summary>
    private const double NearlyNormal = 1e9;

    /// <summary>So few trials are drawn one by one.</summary>
    private const long FewTrials = 32;

    /// <summary>A count at this signal; not finite if the mean is not.</summary>
    internal double Draw(double signal, Random random)
    {
        if (Trials is long trials)
        {
            return Successes(trials, 1 / (1 + Math.Exp(-signal)), random);
        }

        double mean = MeanAt(signal) * (Size is double size ? Gamma.Sample(random, size, size) : 1);
        return mean switch
        {
            0 => 0,
            < NearlyNormal => MathNet.Numerics.Distributions.Poisson.Sample(random, mean),
            _ => Math.Round(mean + (Math.Sqrt(mean) * Normal.Sample(random, 0, 1))),
        };
    }

    /// <summary>The median of uniform variables is a beta variable, which settles half of the trials at once.</summary>
    private static long Successes(long trials, double chance, Random random)
    {
        if (trials <= FewTrials)
        {
            return Enumerable.Range(0, (int)trials).Count(_ => random.NextDouble() < chance);
        }

        long rank = (trials / 2) + 1;
        double median = Beta.Sample(random, rank, trials - rank + 1);
        return median < chance
            ? rank + Successes(trials - rank, (chance - median) / (1 - median), random)
            : Successes(rank - 1, chance / median, random);
    }
}

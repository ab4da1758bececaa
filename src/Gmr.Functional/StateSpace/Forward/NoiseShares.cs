using System.Runtime.CompilerServices;

namespace Gmr.Functional;

/// <summary>The probability of each noise component at one step.</summary>
internal readonly record struct NoiseShares(ImmutableVector System, ImmutableVector Observation)
{
    /// <summary>Sums the shares of a step's terms, which come in runs: by system noise, and within that by observation noise.</summary>
    [MethodImpl(Kernels.Jit.Hot)]
    public static NoiseShares Of(StateSpaceModel model, ReadOnlySpan<double> shares)
    {
        double[] system = new double[model.SystemNoise.Count];
        double[] observation = new double[model.ObservationNoise.Count];
        int run = shares.Length / (system.Length * observation.Length);
        double total = 0;
        for (int shock = 0; shock < system.Length; total += system[shock++])
        {
            for (int sensor = 0; sensor < observation.Length; sensor++, shares = shares[run..])
            {
                double sum = 0;
                foreach (double share in shares[..run])
                {
                    sum += share;
                }

                system[shock] += sum;
                observation[sensor] += sum;
            }
        }

        return new(Scaled(system, total), Scaled(observation, total));
    }

    /// <summary>Rounding must not put a probability above one.</summary>
    private static ImmutableVector Scaled(double[] sums, double total)
    {
        foreach (ref double sum in sums.AsSpan())
        {
            sum = sums.Length == 1 || sum > total ? 1 : sum / total;
        }

        return new(sums);
    }
}

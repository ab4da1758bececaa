using System.Runtime.CompilerServices;

namespace Gmr.Functional;

/// <summary>The probability of each noise component at one step, and of each regime and detection.</summary>
internal readonly record struct NoiseShares(ImmutableVector System, ImmutableVector Observation)
{
    private const int MostOnTheStack = 8;

    private static readonly ImmutableVector Certain = [1];
    private static readonly ImmutableVector Nothing = [];

    public ImmutableVector Regimes { get => field ?? Certain; private init; }

    public ImmutableVector Detections { get => field ?? Nothing; private init; }

    /// <summary>Sums the shares of a step's terms by their origins.</summary>
    public static NoiseShares Of(StateSpaceModel model, ReadOnlySpan<double> shares, Origin[]? origins, Sweep? sweep) =>
        origins is null ? Of(model, shares) : Tallied(model, shares, origins, sweep?.Detections.Count ?? 0);

    /// <summary>
    /// Sums the shares of a step's terms, which come in runs: by system noise, and within that by observation noise.
    /// </summary>
    [MethodImpl(Kernels.Jit.Hot)]
    public static NoiseShares Of(StateSpaceModel model, ReadOnlySpan<double> shares)
    {
        int shocks = model.SystemNoise.Count;
        int noises = model.ObservationNoise.Count;
        Span<double> sums = shocks + noises <= MostOnTheStack ? stackalloc double[MostOnTheStack] : new double[shocks + noises];
        sums.Clear();
        Span<double> system = sums[..shocks];
        Span<double> observation = sums.Slice(shocks, noises);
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

    private static NoiseShares Tallied(StateSpaceModel model, ReadOnlySpan<double> shares, Origin[] origins, int detectionCount)
    {
        double[] system = new double[model.SystemNoiseCount];
        double[] observation = new double[model.ObservationNoiseCount];
        double[] regimes = new double[model.Regimes?.Count ?? 1];
        double[] accounts = new double[1 + detectionCount];
        double total = 0;
        for (int index = 0; index < shares.Length; index++)
        {
            Origin origin = origins[index];
            system[origin.Shock] += shares[index];
            observation[origin.Noise] += shares[index];
            regimes[origin.Regime] += shares[index];
            accounts[1 + origin.Detection] += shares[index];
            total += shares[index];
        }

        return new(Scaled(system, total), Scaled(observation, total))
        {
            Regimes = Scaled(regimes, total),
            Detections = detectionCount == 0 ? Nothing : ImmutableVector.Create(Scaled(accounts, total).AsSpan()[1..]),
        };
    }

    /// <summary>Rounding must not put a probability above one.</summary>
    private static ImmutableVector Scaled(Span<double> sums, double total)
    {
        if (sums.Length == 1)
        {
            return Certain;
        }

        foreach (ref double sum in sums)
        {
            sum = sum > total ? 1 : sum / total;
        }

        return ImmutableVector.Create(sums);
    }
}

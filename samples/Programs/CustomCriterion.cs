using Gmr.Functional;

namespace Programs;

/// <summary>Keeps a rare, costly mode out of every merge, and measures what that does to the whole and to the tail.</summary>
public static class CustomCriterion
{
    private const double Alarm = 5;

    public static void Run(TextWriter output)
    {
        Mixture load = Mixture.Univariate(
            weights: [0.3, 0.25, 0.25, 0.198, 0.002],
            means: [-5, -4, -1, 1.5, 7],
            variances: [1, 0.5, 0.5, 0.5, 0.25]);

        // An infinite cost leaves the pair out.
        Criterion guarded = pair => IsAlarming(pair.First) == IsAlarming(pair.Second) ? Criteria.Runnalls(pair) : double.PositiveInfinity;

        (string Name, Criterion Criterion)[] criteria = [("runnalls", Criteria.Runnalls), ("guarded", guarded)];

        output.WriteLine($"original: tail {1 - load.Cdf(Alarm):F4}");
        foreach ((string name, Criterion criterion) in criteria)
        {
            Mixture reduced = load.Reduce(3, criterion);
            output.WriteLine($"{name}: tail {1 - reduced.Cdf(Alarm):F4}, KL {Divergence.Kl(load, reduced):F4}, clusters {load.Clusters(3, criterion)}");
        }
    }

    private static bool IsAlarming(Component component) => component.Mean[0] > Alarm;
}

using System.Diagnostics;
using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>Every way to reduce one mixture, side by side, and the time of a fit to samples.</summary>
internal static class Reducers
{
    private const int Mixtures = 12;

    private static readonly (int Dimension, int Count, int Order)[] Sizes = [(1, 40, 5), (2, 40, 8), (5, 40, 8)];

    public static void PrintDivergences()
    {
        var methods = Criteria.Names.Except(["kl"])
            .Select(name => (Name: $"`{name}`", Reduce: (Func<Mixture, int, Mixture>)((mixture, order) => mixture.Reduce(order, Criteria.Named(name)))))
            .ToList();
        methods.AddRange([.. methods.Where(method => method.Name is "`bound`" or "`runnalls`" or "`west`").Select(method =>
            ($"{method.Name}, refined", (Func<Mixture, int, Mixture>)((mixture, order) => mixture.Refine(method.Reduce(mixture, order)))))]);
        methods.Add(("Prune and merge", PruneAndMerge));

        Heading(["KL divergence", .. Sizes.Select(size => $"{size.Dimension}-D, {size.Count} to {size.Order}")]);
        foreach (var (name, reduce) in methods)
        {
            Row([name, .. Sizes.Select(size => $"{Typical(size, reduce):0.0e0}")]);
        }
    }

    public static void PrintFits()
    {
        Heading("100,000 points in 2-D from 8 clusters", "Seconds, to 8", "Seconds, order chosen", "Order chosen");
        foreach (double spacing in new[] { 6, 3, 1.5 })
        {
            var truth = Mixture.Create(Enumerable.Range(0, 8).Select(cluster =>
                Component.Create(3 + cluster, [spacing * (cluster % 3), spacing * (cluster / 3)], [[1 + (cluster / 8.0), 0.3], [0.3, 1]])));
            ImmutableVector[] points = [.. truth.Sample(100_000, seed: 7)];
            var watch = Stopwatch.StartNew();
            Mixture.FromSamples(points, order: 8);
            double given = watch.Elapsed.TotalSeconds;
            int chosen = Mixture.FromSamples(points).Count;
            Row($"{spacing} deviations apart", given, watch.Elapsed.TotalSeconds - given, chosen);
        }
    }

    /// <summary>It has no order to aim at, so it is given the least distance, in steps of a tenth, that leaves few enough.</summary>
    private static Mixture PruneAndMerge(Mixture mixture, int order) =>
        Enumerable.Range(-40, 200).Select(step => mixture.PruneAndMerge(0, Math.Pow(1.1, step))).First(reduced => reduced.Count <= order);

    private static double Typical((int Dimension, int Count, int Order) size, Func<Mixture, int, Mixture> reduce) =>
        Math.Exp(Enumerable.Range(1, Mixtures).Select(seed => Drawn(size.Dimension, size.Count, seed))
            .Average(mixture => Math.Log(Divergence.Kl(mixture, reduce(mixture, size.Order)))));

    private static Mixture Drawn(int dimension, int count, int seed)
    {
        Random random = new(seed);
        ImmutableVector Uniform(double reach) => Enumerable.Range(0, dimension).Select(_ => reach * ((2 * random.NextDouble()) - 1)).ToArray();
        return Mixture.Create(Enumerable.Range(0, count).Select(_ =>
        {
            var root = ImmutableMatrix.FromRows(Enumerable.Range(0, dimension).Select(_ => Uniform(1)));
            var covariance = (root * root.Transpose()) + (0.2 * ImmutableMatrix.Identity(dimension));
            return Component.Create(-Math.Log(1 - random.NextDouble()), Uniform(8 / Math.Sqrt(dimension)), covariance);
        })).Normalize();
    }
}

using System.Diagnostics;
using Gmr.Functional.References;
using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>Error against time, beside one-Gaussian cubature, IMM and a bootstrap particle filter, all on one thread.</summary>
internal static class Trackers
{
    /// <summary>The constants of the splitting were chosen on lower seeds.</summary>
    private const int FirstSeed = 1001;

    private static readonly int[] ParticleCounts = [1000, 10_000, 100_000];

    public static void Print()
    {
        OnGrowth(new(1, 10));
        OnGrowth(new(10, 1));
        OnRadar("Radar with glint", Radar.Glint, seriesCount: 6, length: 25, [1, 2, 4, 16]);
        OnRadar("Radar with a thin arc", Radar.Arc, seriesCount: 8, length: 15, [1, 4, 8, 16]);
        OnManoeuvres("Manoeuvring target", 0);
        OnManoeuvres("Manoeuvring target with glint", 0.1);
    }

    private static void OnGrowth(Growth growth)
    {
        const int Length = 100;
        var model = growth.Model(Length);
        var drawn = Draw(model, 50, Length);
        double[][] series = [.. drawn.Select(one => one.Series.Select(reading => reading[0]).ToArray())];
        Study study = new($"Kitagawa's benchmark, Q = {growth.SystemVariance}, R = {growth.NoiseVariance}", drawn, [0],
            index => growth.OnAGrid(series[index]).Filtered);
        study.Add("Cubature", index => OneGaussian.Cubature(
            model, (x, at, next) => next[0] = Growth.Drift(x[0]) + Growth.Forcing((int)at.Index),
            (x, _, y) => y[0] = x[0] * x[0] / 20, -1, drawn[index].Series));
        study.Race(model, [4, 5, 6, 7, 8, 9, 10, 12, 16], (index, count) => growth.ByParticles(series[index], count, index));
    }

    private static void OnRadar(string title, Radar radar, int seriesCount, int length, int[] kept)
    {
        var model = radar.Model;
        var drawn = Draw(model, seriesCount, length);
        Study study = new(title, drawn, [0, 2], index => radar.ByParticles(drawn[index].Series, 2_000_000, 100 + index));
        study.Add("Cubature", index => OneGaussian.Cubature(
            model, null, (x, _, y) =>
                (y[0], y[1]) = (Math.Sqrt((x[0] * x[0]) + (x[2] * x[2])), Math.Atan2(x[2], x[0])), 1, drawn[index].Series));
        study.Race(model, kept, (index, count) => radar.ByParticles(drawn[index].Series, count, index));
    }

    private static void OnManoeuvres(string title, double glint)
    {
        var initial = Mixture.Normal([0, 10, 0, 0], ImmutableMatrix.Diagonal(100, 4, 100, 4));
        var noise = Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(25, 25));
        noise = glint == 0 ? noise : ((1 - glint) * noise) + (glint * noise.Affine(ImmutableMatrix.Diagonal(6, 6)));
        StateSpaceModel Regime(double variance) =>
            Structure.ConstantVelocity(axes: 2, accelerationVariance: variance).WithNoise(1).ToModel(initial)
                .With(observationNoise: noise);
        var model = StateSpaceModel.Switching([0.9, 0.1], [[0.97, 0.03], [0.15, 0.85]], Regime(0.01), Regime(16));
        var drawn = Draw(model, 50, 100);
        Study study = new(title, drawn, [0, 2], index => Ours(model, 32, drawn[index].Series));
        study.Add("IMM", index => Imm.Filter(model, drawn[index].Series));
        foreach (int components in new[] { 1, 2, 4 })
        {
            study.Add($"M = {components}", index => Ours(model, components, drawn[index].Series));
        }
    }

    private static Drawn[] Draw(StateSpaceModel model, int count, int length) =>
    [
        .. Enumerable.Range(FirstSeed, count).Select(seed => model.Simulate(length, seed).ToArray())
            .Select(steps => new Drawn([.. steps.Select(step => step.Observation)], [.. steps.Select(step => step.State)])),
    ];

    private static Estimate[] Ours(StateSpaceModel model, int components, ImmutableVector[] series) =>
        [.. model.Filter(series, new() { MaxComponents = components }).Select(Estimate.Of)];

    private sealed record Drawn(ImmutableVector[] Series, ImmutableVector[] States);

    private sealed record Result(string Name, double Microseconds, double Error, double FromTruth);

    /// <summary>One table: each method's distance from the exact posterior mean and from the true position, and its time.</summary>
    private sealed class Study
    {
        private readonly Drawn[] drawn;
        private readonly int[] position;
        private readonly Estimate[] exact;

        public Study(string title, Drawn[] drawn, int[] position, Func<int, Estimate[]> reference)
        {
            (this.drawn, this.position) = (drawn, position);
            exact = [.. Enumerable.Range(0, drawn.Length).AsParallel().AsOrdered().SelectMany(reference)];
            Heading(title, "Error", "RMSE", "µs a step");
            Row("Reference", "", $"{FromTruth(exact):G4}", "");
        }

        public void Add(string name, Func<int, Estimate[]> filter) => Show(Measure(name, filter));

        /// <summary>
        /// Shows the particles, and of our own the roughest, the finest and the first to match each of the larger two.
        /// </summary>
        public void Race(StateSpaceModel model, int[] kept, Func<int, int, Estimate[]> particles)
        {
            Measure("the compiler's warming up", index => Ours(model, kept[^1], drawn[index].Series));
            Result[] theirs =
                [.. ParticleCounts.Select(count => Measure($"{count:N0} particles", index => particles(index, count)))];
            Result[] ours =
                [.. kept.Select(components => Measure($"M = {components}", index => Ours(model, components, drawn[index].Series)))];
            Result?[] matches = [.. theirs[1..].Select(rival => Array.Find(ours, own => own.Error <= rival.Error))];
            Array.ForEach([.. theirs, .. ours.Where(own => own == ours[0] || own == ours[^1] || matches.Contains(own))], Show);
            Console.WriteLine();
            foreach (var (rival, match) in Enumerable.Zip(theirs[1..], matches))
            {
                Console.WriteLine(match is null
                    ? $"No M up to {kept[^1]} has the error of {rival.Name}."
                    : $"{match.Name} has the error of {rival.Name}, {Figure(rival.Microseconds / match.Microseconds)} times sooner.");
            }
        }

        private static void Show(Result result) => Row(result.Name, result.Error, $"{result.FromTruth:G4}", result.Microseconds);

        private Result Measure(string name, Func<int, Estimate[]> filter)
        {
            Estimate[] found = [];
            double least = double.PositiveInfinity;

            // The least of the runs in two thirds of a second.
            for (var all = Stopwatch.StartNew(); all.ElapsedMilliseconds < 650;)
            {
                var watch = Stopwatch.StartNew();
                found = [.. Enumerable.Range(0, drawn.Length).SelectMany(filter)];
                least = Math.Min(least, watch.Elapsed.TotalMicroseconds / found.Length);
            }

            return new(name, least, Distance(found, step => exact[step].Mean), FromTruth(found));
        }

        private double FromTruth(Estimate[] found)
        {
            ImmutableVector[] states = [.. drawn.SelectMany(one => one.States)];
            return Distance(found, step => states[step]);
        }

        private double Distance(Estimate[] found, Func<int, IReadOnlyList<double>> target) =>
            Math.Sqrt(found.Select(
                (estimate, step) => position.Sum(row => Math.Pow(estimate.Mean[row] - target(step)[row], 2))).Average());
    }
}

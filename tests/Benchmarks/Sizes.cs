using System.Diagnostics;
using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>How the time grows with a state's size and with a mixture's. These calls are long enough to time with a stopwatch.</summary>
internal static class Sizes
{
    public static void OfStates()
    {
        Heading("States", "Filter step, µs", "Growth, as a power", "Smoother step, µs", "Growth, as a power");
        (int States, double Filter, double Smoother)? last = null;
        foreach (int states in new[] { 4, 13, 26, 53, 105 })
        {
            // Two seasons at least, since a step of the first is unlike the rest.
            const int Length = 212;
            var model = Inputs.Seasonal(states);
            var series = model.Simulate(Length, seed: 1).Select(step => step.Observation).ToArray();
            double filter = 1e6 / Length * Seconds(() => model.LogLikelihood(series));
            double smoother = 1e6 / Length * Seconds(() => model.Smooth(series).Steps.Sum(step => step.Mean[0] + step.Covariance[0, 0]));
            string Power(double now, double? before) =>
                before is null ? "" : $"{Math.Log(now / before.Value) / Math.Log((double)states / last!.Value.States):F1}";
            Row(states, filter, Power(filter, last?.Filter), smoother, Power(smoother, last?.Smoother));
            last = (states, filter, smoother);
        }
    }

    public static void OfMixtures()
    {
        int[] counts = [10_000, 30_000, 100_000];
        Heading(["Reduce to 8, seconds", .. counts.Select(count => $"{count:N0}"), "Growth, as a power"]);
        (string Name, Func<int, Mixture> Make, string Criterion)[] jobs =
        [
            ("Samples in 1-D", count => Inputs.Samples(count, 1), "bound"),
            ("Samples in 1-D", count => Inputs.Samples(count, 1), "runnalls"),
            ("Random components in 1-D", count => Inputs.RandomMixture(count, 1), "bound"),
            ("Random components in 1-D", count => Inputs.RandomMixture(count, 1), "runnalls"),
            ("Samples in 2-D", count => Inputs.Samples(count, 2), "bound"),
        ];
        foreach (var (name, make, criterion) in jobs)
        {
            double[] seconds = [.. counts.Select(make).Select(mixture => Seconds(() => mixture.Reduce(8, Criteria.Named(criterion)).Count))];
            Row([$"{name}, `{criterion}`", .. seconds.Cast<object>(), $"{Math.Log10(seconds[^1] / seconds[0]):F1}"]);
        }
    }

    /// <summary>The quickest of the calls that start within a second.</summary>
    private static double Seconds(Func<double> call)
    {
        double best = double.PositiveInfinity;
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 1;)
        {
            var one = Stopwatch.StartNew();
            call();
            best = Math.Min(best, one.Elapsed.TotalSeconds);
        }

        return best;
    }
}

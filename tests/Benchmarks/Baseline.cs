using System.Globalization;

namespace Gmr.Functional.Benchmarks;

/// <summary>Builds baseline.cpp and runs it on the same inputs.</summary>
internal static class Baseline
{
    private static readonly Lazy<string> Program = new(() =>
    {
        string path = Path.Combine(Processes.Scratch, "baseline");
        Processes.Run(Environment.GetEnvironmentVariable("CXX") ?? "g++", "-std=c++17", "-O3", "-march=native", "-o", path, Processes.Beside("baseline.cpp"));
        return path;
    });

    /// <summary>The baseline's milliseconds, once its answer has been found to agree with ours.</summary>
    public static double Time(Work work)
    {
        var (verb, order, lines) = work switch
        {
            Reduce reduce => ("reduce", reduce.Count / 8, Lines(Inputs.RandomMixture(reduce.Count, reduce.Dimension))),
            Scan scan => ("filter", scan.Kept, Inputs.Series(scan.Length).Select(value => $"{value:R}")),
            _ => throw new ArgumentOutOfRangeException(nameof(work)),
        };
        string input = Path.Combine(Processes.Scratch, "input.txt");
        File.WriteAllLines(input, lines);
        double[] printed = [.. Processes.Run(Program.Value, verb, input, $"{order}").Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        double ours = Timing.Of(work).Check;
        return Math.Abs(printed[1] - ours) <= 1e-9 * Math.Abs(ours)
            ? printed[0]
            : throw new InvalidOperationException($"{work}: the baseline gives {printed[1]}, and we give {ours}");
    }

    private static IEnumerable<string> Lines(Mixture mixture) => mixture.Components
        .Select(part => string.Join(' ', [part.Weight, .. part.Mean, .. part.Covariance.ToArray().Cast<double>()]))
        .Prepend($"{mixture.Count} {mixture.Dimension}");
}

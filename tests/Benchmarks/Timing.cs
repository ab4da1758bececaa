using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace Gmr.Functional.Benchmarks;

/// <summary>Times work with BenchmarkDotNet when a table first asks, so that the two sides of a ratio are measured close together.</summary>
public class Timing
{
    private static readonly Dictionary<Work, Measurement> Known = [];
    private static Func<double> current = () => 0;

    private readonly Func<double> call = current;

    public static Measurement Of(Work work) => Known.TryGetValue(work, out var known) ? known : Known[work] = Measure(work);

    /// <summary>The median of many ratios of two calls made in turn, which a machine's changing load affects alike.</summary>
    public static double Ratio(Work work, Work against)
    {
        var (first, second) = (work.Prepare(), against.Prepare());
        List<double> ratios = [];
        for (var watch = Stopwatch.StartNew(); ratios.Count < 7 || watch.ElapsedMilliseconds < 1000;)
        {
            ratios.Add(Ticks(first) / Ticks(second));
        }

        return ratios.Order().ElementAt(ratios.Count / 2);
    }

    [Benchmark]
    public double Call() => call();

    private static double Ticks(Func<double> timed)
    {
        long start = Stopwatch.GetTimestamp();
        timed();
        return Stopwatch.GetTimestamp() - start;
    }

    private static Measurement Measure(Work work)
    {
        current = work.Prepare();
        var job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance).WithEvaluateOverhead(false).WithUnrollFactor(1).WithMinInvokeCount(1)
            .WithIterationTime(TimeInterval.FromMilliseconds(40)).WithWarmupCount(Known.Count == 0 ? 40 : 6).WithIterationCount(9);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(new AccumulationLogger()).AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath(Processes.Scratch).WithOptions(ConfigOptions.DisableLogFile | ConfigOptions.DisableOptimizationsValidator);
        var report = BenchmarkRunner.Run<Timing>(config).Reports.Single();
        return new(report.ResultStatistics!.Median / 1e6, report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0, current());
    }
}

public sealed record Measurement(double Milliseconds, long Bytes, double Check);

using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Gmr.Functional.IO;
using MathNet.Numerics.Distributions;
using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>Whole runs of the installed tool, which is the one named in GMR or else the gmr on the PATH.</summary>
internal static class Command
{
    private static readonly string Tool = Environment.GetEnvironmentVariable("GMR") ?? "gmr";

    public static void Print()
    {
        Heading("Whole run", "Arguments", "Seconds", "Peak MB", "Portable build, seconds");
        foreach (var job in Jobs())
        {
            // Compiling as it goes adds about the same to any job, so a long one is not run again.
            var native = Best(job, portable: false);
            Row(job.Name, $"`{job.Arguments}`", native.Seconds, native.Megabytes, native.Seconds > 10 ? "" : Best(job, portable: true).Seconds);
        }
    }

    private static IEnumerable<Job> Jobs()
    {
        yield return new("Start and stop", "--version", output => output.Length > 0);
        yield return Fitted("300 points", "", 300, 1);
        yield return Fitted("288 months", " --trend 2 --seasonal 12", 288, 12);
        yield return Fitted("208 weeks", " --seasonal 52", 208, 52);
        yield return Fitted("3,000 days", " --seasonal 7", 3000, 7);

        // JSON would hold a covariance of 365 × 365 for each step.
        yield return Fitted("2,000 days, a pattern of a year", "", 2000, 365) with
        {
            Arguments = "smooth y.csv --seasonal 365",
            IsRight = output => output.Contains("1333: the level rose", StringComparison.Ordinal) && output.Contains("1313: an outlier", StringComparison.Ordinal),
        };
        yield return Fitted("200 months, unaided", " --auto", 200, 12, step => $"{new DateOnly(2000, 1, 1).AddMonths(step):yyyy-MM}");
        yield return Fitted("Three years of days, unaided", " --auto", 1096, 7, step => $"{new DateOnly(2020, 1, 1).AddDays(step):yyyy-MM-dd}");

        var wide = Inputs.Seasonal(13);
        Write("model.json", ModelFile.Format(wide));
        WriteSeries(wide.Simulate(96, seed: 1).Select(step => step.Observation[0]));
        yield return new("96 steps of 13 states", "smooth y.csv --model model.json --max-components auto -f json", output => Count(output, "steps") == 96);

        Write("model.json", ModelFile.Format(Inputs.LevelShift));
        WriteSeries(Inputs.Series(300_000));
        yield return new("300,000 streamed rows", "filter y.csv --model model.json -f csv", output => output.AsSpan().Count('\n') == 300_001);

        Write("mixture.json", MixtureFile.Format(Inputs.Samples(100_000, 1)));
        yield return new("100,000 components", "reduce mixture.json --to 8 -f json", output => Count(output, "weights") == 8);
    }

    /// <summary>A drifting level, a season and unit noise, with an outlier and a shift of 10 that the run must find.</summary>
    private static Job Fitted(string name, string structure, int length, int period, Func<int, string>? date = null)
    {
        Normal noise = new(new Random(length));
        double[] season = [.. Enumerable.Range(0, period).Select(step => (3 * Math.Sin(2 * Math.PI * step / period)) + noise.Sample())];
        int shift = 2 * length / 3, outlier = shift - 20;
        double level = 100;
        Func<int, string> label = date ?? (time => $"{time}");
        Write("y.csv", "time,y\n" + string.Concat(Enumerable.Range(1, length).Select(time =>
        {
            level += (0.05 * noise.Sample()) + (time == shift ? 10 : 0);
            return $"{label(time)},{level + season[time % period] + noise.Sample() + (time == outlier ? 10 : 0):F3}\n";
        })));
        return new(name, $"smooth y.csv{structure} -f json", output =>
        {
            using var json = JsonDocument.Parse(output);
            var events = json.RootElement.GetProperty("events").EnumerateArray();
            return events.Select(found => $"{found.GetProperty("kind")} {found.GetProperty("time")}").ToHashSet()
                .IsSupersetOf([$"shift {label(shift)}", $"outlier {label(outlier)}"]);
        });
    }

    /// <summary>The quickest of up to five runs that fit in about two seconds.</summary>
    private static (double Seconds, double Megabytes) Best(Job job, bool portable)
    {
        List<(double Seconds, double Megabytes)> runs = [];
        while (runs.Count < 5 && runs.Sum(run => run.Seconds) < 2)
        {
            string threads = job.Arguments.StartsWith('-') ? "" : " --threads 1";
            string line = $"GMR_PORTABLE={(portable ? 1 : 0)} env time -f %M -o peak.txt \"$1\" {job.Arguments}{threads} >output.txt 2>notices.txt";
            var watch = Stopwatch.StartNew();
            Processes.Run("sh", "-c", $"cd \"$0\" && {line}", Processes.Scratch, File.Exists(Tool) ? Path.GetFullPath(Tool) : Tool);
            runs.Add((watch.Elapsed.TotalSeconds, double.Parse(Read("peak.txt"), CultureInfo.InvariantCulture) * 1024 / 1e6));
        }

        return job.IsRight(Read("output.txt")) ? runs.Min() : throw new InvalidOperationException($"{job.Name}: the answer is wrong");
    }

    private static int Count(string output, string key)
    {
        using var json = JsonDocument.Parse(output);
        return json.RootElement.GetProperty(key).GetArrayLength();
    }

    private static string Read(string name) => File.ReadAllText(Path.Combine(Processes.Scratch, name));

    private static void Write(string name, string text) => File.WriteAllText(Path.Combine(Processes.Scratch, name), text);

    private static void WriteSeries(IEnumerable<double> values) => Write("y.csv", $"y\n{string.Concat(values.Select(value => $"{value:F3}\n"))}");

    private sealed record Job(string Name, string Arguments, Func<string, bool> IsRight);
}

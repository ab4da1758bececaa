using System.Diagnostics;
using System.Globalization;
using Gmr.Functional.IO;
using MathNet.Numerics.Distributions;
using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>Long tables of monthly series under --by, as whole runs of the tool that is named in GMR or else is on the PATH.</summary>
internal static class Many
{
    private const int Months = 36;

    public static void Print()
    {
        File.WriteAllText(Path.Combine(Processes.Scratch, "model.json"), ModelFile.Format(Inputs.LevelShift));
        Heading("Series of 36 months", "Arguments", "A second, one core", "Two cores", "Speed-up", "Peak MB, two cores");
        Compare(1000, "smooth --noise shifts");
        Compare(1000, "forecast --model model.json --horizon 12");
        Compare(10_000, "forecast --model model.json --horizon 12");
    }

    private static void Compare(int count, string arguments)
    {
        File.WriteAllLines(Path.Combine(Processes.Scratch, "long.csv"), Rows(count).Prepend("id,month,y"));
        var one = Run(arguments, threads: 1);
        var two = Run(arguments, threads: 2);
        if (one.Output != two.Output || !one.Output.Contains($"\ns{count - 1},", StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"{arguments}: the answers differ between one thread and two, or are not all there");
        }

        Row((double)count, $"`{arguments}`", count / one.Seconds, count / two.Seconds, one.Seconds / two.Seconds, two.Megabytes);
    }

    /// <summary>Unit noise, with a shift of 8 in every third series.</summary>
    private static IEnumerable<string> Rows(int count)
    {
        Normal noise = new(new Random(count));
        return from series in Enumerable.Range(0, count)
               from month in Enumerable.Range(0, Months)
               let level = series % 3 == 0 && month > 10 + (series % 15) ? 8 : 0
               select $"s{series},{2020 + (month / 12)}-{(month % 12) + 1:D2},{level + noise.Sample():F3}";
    }

    private static (double Seconds, double Megabytes, string Output) Run(string arguments, int threads)
    {
        string tool = Environment.GetEnvironmentVariable("GMR") ?? "gmr";
        string line = $"env time -f %M -o peak.txt \"$1\" {arguments} long.csv --by id -f csv --threads {threads} >output.txt 2>notices.txt";
        var watch = Stopwatch.StartNew();
        Processes.Run("sh", "-c", $"cd \"$0\" && {line}", Processes.Scratch, File.Exists(tool) ? Path.GetFullPath(tool) : tool);
        double seconds = watch.Elapsed.TotalSeconds;
        string Read(string name) => File.ReadAllText(Path.Combine(Processes.Scratch, name));
        return (seconds, double.Parse(Read("peak.txt"), CultureInfo.InvariantCulture) * 1024 / 1e6, Read("output.txt"));
    }
}

using Gmr.Functional;

namespace Programs;

/// <summary>Analyses many series in parallel. Failure is a value, so a bad series does not stop the others.</summary>
public static class ManySeries
{
    public static void Run(TextWriter output)
    {
        double[][] sensors = [.. Enumerable.Range(0, 8).Select(sensor => Readings(seed: sensor, shiftIndex: 15 + (4 * sensor)))];
        sensors[3][10] = double.PositiveInfinity;

        // A structure is immutable, so threads can share it, and each analysis keeps to the thread that calls it.
        Structure structure = Structure.Level().WithShifts();
        IEnumerable<string> lines = sensors.AsParallel().AsOrdered().Select((readings, sensor) =>
            structure.TryAnalyze(readings).Match(
                Succ: analysis => $"sensor {sensor}: {string.Join(", ", analysis.Events.Select(found => $"{found.Kind} at {found.Index}"))}",
                Fail: error => $"sensor {sensor} failed: {error.Message}"));

        foreach (string line in lines)
        {
            output.WriteLine(line);
        }
    }

    private static double[] Readings(int seed, int shiftIndex) =>
        [.. Mixture.Normal(50, 1).Sample(count: 60, seed).Select((draw, index) => draw[0] + (index >= shiftIndex ? 10 : 0))];
}

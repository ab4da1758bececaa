using System.Globalization;
using System.Text.RegularExpressions;

namespace Programs.Tests;

public sealed partial class ProgramTests
{
    [Fact]
    public void AircraftIsHeldThroughItsTurnsAndHindsightHelps()
    {
        string[] lines = Lines(Aircraft.Run);
        Directory.Delete(Path.GetDirectoryName(lines[^1]["figure: ".Length..])!, recursive: true);

        // A reading alone is some 70 m off.
        Assert.InRange(Row(lines, "filtered")[0], 0, 60);
        Assert.InRange(Row(lines, "two scans")[0], 0, Row(lines, "filtered")[0] - 5);
        Assert.InRange(Row(lines, "smoothed")[0], 0, Row(lines, "two scans")[0] - 2);
        Assert.InRange(Row(lines, "turning")[0], 85, 90);
    }

    [Fact]
    public void TrackerFindsEachTargetAndNoClutter()
    {
        string[] lines = Lines(Tracker.Run);
        double[][] truth = [[-50, 20, 60, -40], [-40, 40, 0, 10, 50, -40], [-30, 60, 0, -10, 40, -40]];

        Assert.Equal(truth.Length, lines.Length);
        foreach ((double[] positions, double[] printed) in truth.Zip(lines, (positions, line) => (positions, Numbers(line))))
        {
            Assert.Equal(positions.Length / 2, Math.Round(printed[1]));
            Assert.Equal(positions, printed[2..], (expected, actual) => Math.Abs(expected - actual) < 2.5);
        }
    }

    [Fact]
    public void LiveFilterSurvivesABadReadingAndResumesExactly()
    {
        string[] lines = Lines(LiveFilter.Run);

        Assert.Single(lines, line => line.StartsWith("refused", StringComparison.Ordinal));
        Assert.Equal(20, Row(lines, "reading 5:")[1], tolerance: 0.2);
        Assert.Equal(24, Row(lines, "reading 11:")[1], tolerance: 0.2);
        Assert.Equal("same as an unbroken run: True", lines[^1]);
    }

    [Fact]
    public void CustomCriterionKeepsTheTailAtSomeCostInDivergence()
    {
        string[] lines = Lines(CustomCriterion.Run);
        double tail = Row(lines, "original")[0];
        double[] plain = Row(lines, "runnalls"), guarded = Row(lines, "guarded");

        Assert.InRange(plain[0], 0, tail / 2);
        Assert.InRange(guarded[0], 0.9 * tail, 1.3 * tail);
        Assert.True(guarded[1] > plain[1]);
    }

    [Fact]
    public void SeasonalAdjustmentFindsTheShiftAndRemovesTheSeason()
    {
        string[] lines = Lines(SeasonalAdjustment.Run);

        Assert.Matches("^Shift of .* in 2019Q3,", lines[0]);
        Assert.Equal(12, Numbers(lines[0])[0], tolerance: 2.5);
        double[] removed = [.. lines[1..].Select(Numbers).Select(row => row[2] - row[3])];
        Assert.Equal([6, -2, -7, 3], removed, (expected, actual) => Math.Abs(expected - actual) < 1);
    }

    [Fact]
    public void ManySeriesFindsEveryShiftDespiteTheBadSeries()
    {
        string[] lines = Lines(ManySeries.Run);

        Assert.Equal(8, lines.Length);
        Assert.StartsWith("sensor 3 failed", lines[3], StringComparison.Ordinal);
        Assert.All([0, 1, 2, 4, 5, 6, 7], sensor => Assert.Equal($"sensor {sensor}: Shift at {15 + (4 * sensor)}", lines[sensor]));
    }

    [Fact]
    public void OneQueryForecastsOrSaysWhichLineIsBad()
    {
        string[] lines = Lines(OneQuery.Run);

        Assert.Equal(27, Row(lines, "2024:")[1], tolerance: 0.3);
        Assert.StartsWith("refused: text, line 8", lines[1], StringComparison.Ordinal);
    }

    private static string[] Lines(Action<TextWriter> run)
    {
        // The sample's InvariantGlobalization does not reach the test host.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        using StringWriter output = new();
        run(output);
        return output.ToString().Split(output.NewLine, StringSplitOptions.RemoveEmptyEntries);
    }

    private static double[] Row(string[] lines, string start) => Numbers(lines.Single(line => line.StartsWith(start, StringComparison.Ordinal)));

    private static double[] Numbers(string line) => [.. Number().Matches(line).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"-?\d+(\.\d+)?")]
    private static partial Regex Number();
}

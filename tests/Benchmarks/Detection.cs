using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>How often the default fit finds an event that was put into unit noise, and how often it reports one that was not.</summary>
internal static class Detection
{
    private const int SeriesCount = 200;

    public static void Print()
    {
        Heading("Series", "The event is found", "Another is reported");
        Study("30 points of noise", 30, (_, noise) => noise[0]);
        Study("100 points of noise", 100, (_, noise) => noise[0]);
        Study("300 points of noise", 300, (_, noise) => noise[0]);
        Study("100 points of a random walk, with noise", 100, null);
        foreach (double size in new[] { 1.5, 2, 3, 5 })
        {
            Study($"100 points, with a shift of {size}σ", 100, (step, noise) => noise[0] + (step >= 50 ? size : 0), EventKind.Shift);
        }

        foreach (double size in new[] { 4.0, 6, 8 })
        {
            Study($"100 points, with an outlier of {size}σ", 100, (step, noise) => step == 50 ? size : noise[0], EventKind.Outlier);
        }
    }

    private static void Study(string title, int length, Func<int, ImmutableVector, double>? value, EventKind? planted = null)
    {
        var walk = Structure.Level(0.1).WithNoise(1).ToModel(Mixture.Normal(0, 1));
        IEnumerable<double> Series(int seed) => value is null
            ? walk.Simulate(length, seed).Select(step => step.Observation[0])
            : Mixture.Normal(0, 1).Sample(length, seed).Select((noise, step) => value(step, noise));
        bool IsPlanted(SeriesEvent found) => found.Kind == planted && Math.Abs(found.Index - 50) <= (planted == EventKind.Shift ? 3 : 0);
        var found = Enumerable.Range(1, SeriesCount).AsParallel().Select(seed => Structure.Level().WithShifts().WithOutliers().Analyze(Series((1000 * seed) + 777)).Events).ToArray();
        string Share(Func<SeriesEvent, bool> test) => $"{100.0 * found.Count(events => events.Any(test)) / SeriesCount}%";
        Row(title, planted is null ? "" : Share(IsPlanted), Share(each => !IsPlanted(each)));
    }
}

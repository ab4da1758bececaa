using MathNet.Numerics.Distributions;
using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>
/// Whether the events of an automatic structure are true. Each background is a series in which nothing happens. A third of its draws
/// are left so, and the others get one shift or one outlier, faint or plain.
/// </summary>
internal static class Detection
{
    private const int SeriesCount = 36, Length = 150;

    /// <summary>In about one step's surprise.</summary>
    private const double Faint = 4.5, Plain = 8;

    /// <summary>From a generator and the planted effect at each step to a series.</summary>
    private static readonly (string Name, Func<Random, double[], IEnumerable<double>> Draw)[] Backgrounds =
    [
        ("Noise", (random, effect) => effect.Select(planted => planted + Gauss(random))),
        ("Wandering: a random walk", (random, effect) => Returning(random, 1).Zip(effect, (level, planted) => level + planted)),
        ("Wandering: the same under noise",
            (random, effect) => Returning(random, 1).Zip(effect, (level, planted) => (0.25 * level) + planted + (0.9 * Gauss(random)))),
        ("Returning: an autoregression of 0.8",
            (random, effect) => Returning(random, 0.8).Zip(effect, (level, planted) => level + planted)),
        ("Curved: a slow wave",
            (random, effect) => effect.Select((planted, step) => (6 * Math.Cos(step / 30.0)) + planted + Gauss(random))),
        ("Curved: growth that levels off",
            (random, effect) => effect.Select((planted, step) => (-40 * Math.Exp(-step / 50.0)) + planted + Gauss(random))),
        ("Counted: Poisson, about 3",
            (random, effect) => effect.Select(planted => (double)Poisson.Sample(random, 3 * Math.Pow(1.37, planted)))),
        ("Counted: negative binomial, about 10", (random, effect) =>
            effect.Select(planted => (double)Poisson.Sample(random, Gamma.Sample(random, 4, 0.4) * Math.Pow(1.5, planted)))),
    ];

    public static void Print()
    {
        Heading("Background", "Series with a false event", "Faint events found", "Plain events found");
        List<Outcome> all = [];
        foreach (var (number, (name, draw)) in Backgrounds.Index())
        {
            Outcome[] outcomes = [.. Enumerable.Range(0, SeriesCount).AsParallel().Select(index => Try(draw, number, index))];
            Report(name, outcomes);
            all.AddRange(outcomes);
        }

        Report($"All {all.Count}", all);
        Heading("Probability given", "Events", "Its mean", "Share that is true");
        foreach (var (low, high) in new[] { (0.5, 0.9), (0.9, 0.99), (0.99, 1.01) })
        {
            var events = all.SelectMany(each => each.Events).Where(found => found.Probability >= low && found.Probability < high).ToArray();
            Row($"From {low:0%}", $"{events.Length}", $"{events.Average(found => found.Probability):0.0%}",
                Share(events, found => found.IsTrue));
        }
    }

    private static double Gauss(Random random) => Normal.Sample(random, 0, 1);

    private static IEnumerable<double> Returning(Random random, double persistence)
    {
        for (double level = 0; ;)
        {
            yield return level = (persistence * level) + Gauss(random);
        }
    }

    private static Outcome Try(Func<Random, double[], IEnumerable<double>> draw, int background, int index)
    {
        Random random = new MathNet.Numerics.Random.MersenneTwister((1000 * background) + index);
        (double size, bool isShift, int at) = (new[] { 0, Faint, Plain }[index % 3], index % 2 == 0, random.Next(25, Length - 25));
        double[] effect = [.. Enumerable.Range(0, Length).Select(step => step == at || (isShift && step > at) ? size : 0)];
        bool IsPlanted(SeriesEvent found) => size > 0 && (isShift
            ? found.Kind is EventKind.Shift or EventKind.Episode && Math.Abs(found.Index - at) <= 3
            : found.Kind == EventKind.Outlier && found.Index == at);
        var events = Structure.Auto().Analyze(draw(random, effect).ToArray()).Events;
        var planted = events.FirstOrDefault(IsPlanted);
        return new(size, [.. events.Select(found => (found.Probability, found == planted))]);
    }

    private static string Share<T>(IEnumerable<T> items, Func<T, bool> test) => $"{items.Average(item => test(item) ? 1.0 : 0):0%}";

    private static void Report(string name, IReadOnlyList<Outcome> outcomes)
    {
        string Found(double size) => Share(outcomes.Where(each => each.Size == size), each => each.Events.Any(found => found.IsTrue));
        Row(name, Share(outcomes, each => each.Events.Any(found => !found.IsTrue)), Found(Faint), Found(Plain));
    }

    private sealed record Outcome(double Size, (double Probability, bool IsTrue)[] Events);
}

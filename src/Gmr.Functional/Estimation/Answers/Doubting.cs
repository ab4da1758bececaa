using System.Globalization;

namespace Gmr.Functional;

/// <summary>
/// The tests behind a fit's doubts. A misfit must be both beyond chance and large, since a long series fails every exact test.
/// </summary>
internal static class Doubting
{
    /// <summary>In standard errors: about one series in two thousand goes beyond it by chance.</summary>
    private const double BeyondChance = 3.5;

    public static IEnumerable<Doubt> Of(Diagnostics found, Surprises surprises, Structure structure, double[] series)
    {
        double[] scores = Robust.Present(surprises.Scores);
        Doubt?[] misfits = scores.Length < 12 || IsMostlyOneCount(structure, series) ? [] : [Biased(scores), Correlated(found)];

        // Small counts take so few values that their scores are narrower than normal, and they repeat freely.
        Doubt?[] ofSpread = scores.Length < 12 || structure.IsCounted ? [] : [Unsteady(scores), Miscalibrated(found, scores.Length)];
        Doubt?[] others = [Capped(structure), structure.IsCounted ? null : Frozen(series), LastValue(surprises, structure)];
        return others.Concat(misfits).Concat(ofSpread).OfType<Doubt>().OrderBy(doubt => doubt.Kind);
    }

    /// <summary>A count that repeats the one before has nearly its score, whatever the model.</summary>
    private static bool IsMostlyOneCount(Structure structure, double[] series) =>
        structure.IsCounted && Robust.Differences(Robust.Present(series), 1).Average(move => move == 0 ? 1 : 0) > 0.8;

    private static string Percent(double share) => share.ToString("0%", CultureInfo.InvariantCulture);

    private static string Rounded(double value) => value.ToString("0.0#", CultureInfo.InvariantCulture);

    /// <summary>A vast ratio says only that its divisor was next to nothing.</summary>
    private static string Times(double ratio) => ratio > 1000 ? "over 1000" : ratio.ToString("0.#", CultureInfo.InvariantCulture);

    private static Doubt? Biased(double[] scores)
    {
        double mean = scores.Average();
        return Math.Abs(mean) > Math.Max(0.25, BeyondChance / Math.Sqrt(scores.Length))
            ? new(DoubtKind.Biased, $"the series keeps {(mean > 0 ? "rising above" : "falling below")} its forecasts") { Measure = mean }
            : null;
    }

    private static Doubt? Correlated(Diagnostics found)
    {
        (int lag, double correlation) = found.Autocorrelations.Index().MaxBy(each => Math.Abs(each.Item));
        string reason = $"its errors have a correlation of {Rounded(correlation)} with those {Text.Count(lag + 1, "step")} before";
        return found.LjungBoxP < 5e-4 && Math.Abs(correlation) > 0.2
            ? new(DoubtKind.Correlated, reason) { Measure = correlation, Lag = lag + 1 }
            : null;
    }

    /// <summary>
    /// The last third against the first. The logarithm of a ratio of deviations from n values each has a variance of 1 / n.
    /// </summary>
    private static Doubt? Unsteady(double[] scores)
    {
        int third = scores.Length / 3;
        double ratio = Math.Sqrt(scores[^third..].Sum(score => score * score) / scores[..third].Sum(score => score * score));
        (string larger, string smaller) = ratio > 1 ? ("end", "start") : ("start", "end");
        string reason = $"its errors are {Times(Math.Max(ratio, 1 / ratio))} times as large at the {larger} as at the {smaller}";
        return double.IsFinite(ratio) && ratio > 0 && Math.Abs(Math.Log(ratio)) > Math.Max(Math.Log(1.7), BeyondChance / Math.Sqrt(third))
            ? new(DoubtKind.UnsteadyNoise, reason) { Measure = ratio }
            : null;
    }

    private static Doubt? Miscalibrated(Diagnostics found, int count) =>
        Math.Abs(found.Coverage68 - 0.68) > Math.Max(0.15, BeyondChance * Math.Sqrt(0.68 * 0.32 / count))
            ? new(DoubtKind.Miscalibrated, $"its 68% ranges hold {Percent(found.Coverage68)} of the values") { Measure = found.Coverage68 }
            : null;

    /// <summary>The prior keeps a rate a little short of its cap, however many events there are.</summary>
    private static Doubt? Capped(Structure structure) => structure.Noises.Select(noise => noise.Rare).OfType<Rare>()
        .Where(rare => rare.Probability > 0.7 * Priors.Cap(rare.Kind) && rare.Probability <= Priors.Cap(rare.Kind))
        .Select(Capped)
        .FirstOrDefault();

    private static Doubt Capped(Rare rare)
    {
        string finding = $"the {rare.ProbabilityName} is at its cap of {Rounded(Priors.Cap(rare.Kind))}";
        return new(DoubtKind.TooManyEvents, $"{finding}, so those events stand in for something else")
        {
            Measure = rare.Probability,
            EventKind = rare.Kind,
        };
    }

    private static Doubt? Frozen(double[] series)
    {
        (int First, int Length)[] runs = Repeats.Frozen(series);
        (int first, int length) = runs.DefaultIfEmpty().MaxBy(run => run.Length);
        string others = runs.Length > 1 ? $", as in {Text.Count(runs.Length - 1, "shorter run")}" : "";
        return runs.Length == 0
            ? null
            : new(DoubtKind.Frozen, $"one value repeats from step {first + 1} to step {first + length}{others}, "
                + "which was taken as no evidence about the noise");
    }

    private static Doubt? LastValue(Surprises surprises, Structure structure)
    {
        int[] shifts = NoiseMixture.OfSystem(structure).ComponentsOf(EventKind.Shift);
        int[] outliers = NoiseMixture.OfObservation(structure).ComponentsOf(EventKind.Outlier);
        double shift = shifts.Sum(component => surprises.LastSystem[component]);
        double outlier = outliers.Sum(component => surprises.LastSensor[component]);
        string finding = $"the last value could be a shift ({Percent(shift)}) or an outlier ({Percent(outlier)})";
        return shift + outlier >= 0.5 && Math.Min(shift, outlier) >= 0.005
            ? new(DoubtKind.LastValue, $"{finding}; only later values can tell, so a forecast allows for both")
            : null;
    }
}

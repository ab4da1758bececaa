using MathNet.Numerics;

namespace Gmr.Functional;

/// <summary>How well a fitted structure forecast each observation from those before it.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Diagnostics
{
    private const double Normal68 = 0.994457883209753, Normal95 = 1.959963984540054;

    internal Diagnostics(Surprises surprises, Structure structure, double[] series)
    {
        Residuals = new(surprises.Scores);
        Errors = surprises.Errors;
        double[] present = Robust.Present(surprises.Scores);
        double longest = structure.Parts.Select(Outline.SeasonOf).Max(season => season?.Period) ?? 0;
        int lags = (int)Math.Max(1, Math.Min(Math.Clamp(2 * longest, 24, 60), present.Length / 4));
        Autocorrelations = Correlations(surprises.Scores, lags);

        // The scale of the noise moves no correlation, and each other number takes a degree of freedom.
        int fitted = structure.Noises.Length - 1 + structure.Parts.Where(part => part is not RegressorPart).Sum(part => part.Coefficients.Count());
        int count = present.Length;
        double statistic = Autocorrelations.Select((value, lag) => count * (count + 2.0) * value * value / Math.Max(count - lag - 1, 1)).Sum();
        LjungBoxP = SpecialFunctions.GammaUpperRegularized(Math.Max(1, lags - fitted) / 2.0, statistic / 2);
        Coverage68 = present.Count(score => Math.Abs(score) <= Normal68) / Math.Max(count, 1.0);
        Coverage95 = present.Count(score => Math.Abs(score) <= Normal95) / Math.Max(count, 1.0);
        Doubts = new ValueList<Doubt>([.. Doubting.Of(this, surprises, structure, series)]);
    }

    /// <summary>
    /// For each step, the normal score of the observation's place in its forecast, events allowed for. Under the model they
    /// are independent and standard normal. NaN marks the first observation, a missing one and a frozen one.
    /// </summary>
    public ImmutableVector Residuals { get; }

    /// <summary>Of the residuals, from lag 1.</summary>
    public ImmutableVector Autocorrelations { get; }

    /// <summary>The probability of autocorrelations as large as those if the model were right (Ljung and Box).</summary>
    public double LjungBoxP { get; }

    /// <summary>The share of the observations that fell in the middle 68% of their forecasts.</summary>
    public double Coverage68 { get; }

    /// <summary>The same for 95%.</summary>
    public double Coverage95 { get; }

    /// <summary>What a reader should know before trusting the answers.</summary>
    public IReadOnlyList<Doubt> Doubts { get; }

    internal double[] Errors { get; }

    /// <summary>Equal in the residuals and the doubts.</summary>
    public bool Equals(Diagnostics? other) => other is not null && Residuals == other.Residuals && Doubts.Equals(other.Doubts);

    /// <inheritdoc/>
    public override int GetHashCode() => Residuals.GetHashCode();

    /// <summary>The test, the coverage and the doubts.</summary>
    public override string ToString() =>
        $"Ljung-Box p {Text.Number(LjungBoxP)}, coverage {Text.Number(Coverage68)} and {Text.Number(Coverage95)}, doubts {Doubts}";

    private static double[] Correlations(double[] scores, int lags)
    {
        double mean = Robust.Present(scores).DefaultIfEmpty().Average();
        double[] centred = Array.ConvertAll(scores, score => double.IsNaN(score) ? 0 : score - mean);
        double Product(int lag) => Kernels.Moments.Dot(centred.AsSpan(Math.Min(lag, centred.Length)), centred);
        double square = Product(0);
        return [.. Enumerable.Range(1, lags).Select(lag => square > 0 ? Product(lag) / square : 0)];
    }
}

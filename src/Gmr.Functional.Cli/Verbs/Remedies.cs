namespace Gmr.Functional.Cli;

/// <summary>What might mend a misfit, from the doubt's own evidence and the look of the series.</summary>
/// <param name="series">What was read.</param>
/// <param name="outline">What was fitted.</param>
/// <param name="residuals">The fit's normal scores.</param>
/// <param name="isAuto">Whether the structure was chosen, so that what the choice weighs has been tried.</param>
internal sealed class Remedies(IO.Series series, Outline outline, IEnumerable<double> residuals, bool isAuto)
{
    /// <summary>A correlation up to this lag is the noise's own memory, and one beyond it a cycle.</summary>
    private const int ShortLag = 3;

    /// <summary>Counts that are usually above this are as good as Gaussian.</summary>
    private const int SmallCount = 30;

    /// <summary>A least or greatest value that this share of the rows hold is a bound.</summary>
    private const double Pile = 0.05;

    private static readonly string[] WeighedByAuto =
    [
        $"{Flag.Trend} 2", Flag.Log, WithoutLog, Flag.SlopeChanges, Flag.NoiseChanges, Flag.Episodes, Flag.Counts, $"{Flag.Bounds} 0,",
        $"{Flag.Ar} 1", Flag.LearntNoise,
    ];

    private readonly double[] values = [.. series.Observations.Select(row => row[0]).Where(double.IsFinite)];

    private static string WithoutLog => $"leaving out {Flag.Log}";

    private bool IsMonthly => series.Dates is not null && series.Periods is [12];

    private bool IsDaily => series.Dates is not null && series.Periods is [5 or 6 or 7, ..] && UsualGap == TimeSpan.FromDays(1);

    private TimeSpan UsualGap => series.Dates!.Skip(1).Select((date, index) => date - series.Dates![index]).DefaultIfEmpty().Min();

    /// <summary>Those that the fit neither has nor has weighed. There may be none.</summary>
    public IEnumerable<string> For(Doubt doubt)
    {
        string fitted = $" {Shape.Spelt(outline)} ";
        bool IsTried(string remedy) =>
            fitted.Contains($" {remedy} ", StringComparison.Ordinal) || (isAuto && WeighedByAuto.Contains(remedy));
        return Suited(doubt).OfType<string>().Where(remedy => !IsTried(remedy));
    }

    private static double Median(double[] some) => some.Order().ElementAt(some.Length / 2);

    private string?[] Suited(Doubt doubt) => doubt switch
    {
        { Kind: DoubtKind.Biased } => [outline.HasSlope ? Flag.SlopeChanges : $"{Flag.Trend} 2", Skewed()],
        { Kind: DoubtKind.Correlated, Lag: int lag, Measure: double correlation } => [Recurring(lag, correlation), TradingDays(lag)],
        { Kind: DoubtKind.UnsteadyNoise, Measure: double ratio } => [Support() ?? Scale(ratio), Flag.NoiseChanges],
        { Kind: DoubtKind.Miscalibrated } => [Support() ?? Skewed() ?? TwoModes(doubt)],
        { EventKind: EventKind.Outlier } => [Support() ?? Skewed(), Flag.Episodes, Holidays()],
        { EventKind: EventKind.Shift } => [Support(), Flag.Episodes, Holidays()],
        _ => [],
    };

    private string? Recurring(int lag, double correlation)
    {
        if (lag <= ShortLag)
        {
            return outline.AutoregressiveOrder < ShortLag ? $"{Flag.Ar} {Math.Max(lag, outline.AutoregressiveOrder + 1)}" : null;
        }

        // A cycle opposes itself after half its length.
        int period = correlation > 0 ? lag : 2 * lag;
        bool isFitted = outline.Seasons.Any(season => period % season.Period == 0);
        bool isPlausible = !IsMonthly || period == 12;
        return isPlausible && !isFitted ? $"{Flag.Seasonal} {period}" : null;
    }

    /// <summary>The weekdays of a month nearly repeat after three, and Easter upsets the same month of the next year.</summary>
    private string? TradingDays(int lag) => IsMonthly && outline.Seasons.Count > 0 && outline.Regressors.Count == 0 && lag % 3 == 0
        ? $"{Flag.Regressors} for trading days or moving holidays, if the series depends on them"
        : null;

    private string? Holidays() =>
        IsDaily && outline.Regressors.Count == 0 ? $"{Flag.Regressors} for holidays, if the events fall on them" : null;

    /// <summary>A logarithm steadies noise that moves with the level, and unsteadies noise that does not.</summary>
    private string? Scale(double noiseRatio)
    {
        int third = values.Length / 3;
        double levelRatio = Median(values[^third..]) / Median(values[..third]);
        double power = Math.Log(noiseRatio) / Math.Log(levelRatio);
        bool isExplained = values.Min() > 0 && Math.Abs(power) is > 0.5 and < 2;
        return (isExplained, outline.IsLogarithmic, power > 0) switch
        {
            (true, false, true) => Flag.Log,
            (true, true, false) => WithoutLog,
            _ => null,
        };
    }

    /// <summary>Small whole numbers, or values that pile up at an end of their range.</summary>
    private string? Support()
    {
        if (values.All(value => value >= 0 && double.IsInteger(value)) && Median(values) <= SmallCount)
        {
            return Flag.Counts;
        }

        string Bound(double end) => end != outline.LowerBound && end != outline.UpperBound
            && values.Count(value => value == end) > Math.Max(2, Pile * values.Length) ? FormattableString.Invariant($"{end}") : "";
        (double low, double high) = (values.Min(), values.Max());
        string bounds = $"{Bound(low)},{Bound(high)}";
        return low < high && values.Distinct().Count() > 2 && bounds != "," ? $"{Flag.Bounds} {bounds}" : null;
    }

    /// <summary>The skewness of n normal scores has a variance of 6 / n. It must be both large and beyond chance.</summary>
    private string? Skewed()
    {
        double[] scores = [.. residuals.Where(double.IsFinite)];
        double mean = scores.Average();
        double Moment(int order) => scores.Average(score => Math.Pow(score - mean, order));
        double skewness = Moment(3) / Math.Pow(Moment(2), 1.5);
        return Math.Abs(skewness) > Math.Max(0.5, 3 * Math.Sqrt(6.0 / scores.Length)) ? Flag.LearntNoise : null;
    }

    /// <summary>Errors that shun the middle of their ranges.</summary>
    private static string? TwoModes(Doubt doubt) => doubt.Measure < 0.68 ? Flag.LearntNoise : null;
}

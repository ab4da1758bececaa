using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>What was found in a series, in plain words.</summary>
internal static class Summary
{
    private const int EventsShown = 30;
    private const int ColumnsShown = 6;

    public static string Extent(Subject subject)
    {
        (Series series, int count) = (subject.Series, subject.History.Count);
        int missing = subject.History.Count(IsMissing);
        return Extent(subject.Request.SourceName, series.Columns, count, missing, series.Labels[0], series.Labels[count - 1]);
    }

    public static void Smoothed(TextWriter text, Smoothed smoothed)
    {
        (Subject subject, Analysis? analysis) = (smoothed.Subject, smoothed.Analysis);
        IReadOnlyList<string> labels = subject.Series.Labels;
        SmoothedStep last = smoothed.Series.Steps[^1];
        text.WriteLine($"Smoothed {Extent(subject)}.\n");
        FitWords.Lead(text, subject.Request, analysis?.Fit);
        EventWords.List(text, smoothed.Events, analysis?.Sought ?? Events.Sought(last.Model), labels);
        EventWords.Turns(text, analysis?.Turns ?? [], labels);
        if (analysis is null)
        {
            RegimeWords.Spells(text, labels, smoothed.Series.Steps);
            text.WriteLine();
            Ending(text, subject.Series.Columns, labels[^1], last, Readout.Plain, smoothed.Series.LogLikelihood);
        }
        else
        {
            Band level = Band.Of(analysis.PartsAt(labels.Count - 1).Trend);
            text.WriteLine($"\nThe level ends at {level}.{Slope(analysis.Fit.Structure!, last)}\n");
            FitWords.Parameters(text, subject, analysis.Fit);
        }

        string share = smoothed.Error < 0.001 ? "0.001 or less" : Words.Number(smoothed.Error, 10 * smoothed.Error);
        text.WriteLine($"The approximation's error is about {share} of a standard deviation.");
    }

    /// <summary>Reads the steps once and keeps only a few, so that any length takes the same memory.</summary>
    public static void Filtered(
        TextWriter text, string name, IReadOnlyList<string> columns, IEnumerable<(string Label, IStateEstimate Step)> steps,
        Readout readout, ModelFit? fit)
    {
        (long count, long missing, long alarms, string first) = (0, 0, 0, "");
        (string Label, IStateEstimate? Step) last = ("", null);
        Queue<string> latest = [];
        foreach ((string Label, IStateEstimate Step) row in steps)
        {
            first = count++ == 0 ? row.Label : first;
            missing += IsMissing(readout.Observation(row.Step)) ? 1 : 0;
            last = row;
            (double shift, double outlier) = (readout.Chance(row.Step, EventKind.Shift), readout.Chance(row.Step, EventKind.Outlier));
            double episode = readout.Chance(row.Step, EventKind.Episode);
            if (shift + outlier + episode >= 0.5)
            {
                string?[] readings = [Reading("shift", shift), Reading("outlier", outlier), Reading("episode", episode)];
                latest.Enqueue($"  {Words.Label(row.Label)}: {string.Join(", ", readings.OfType<string>())}");
                if (++alarms > EventsShown)
                {
                    latest.Dequeue();
                }
            }
        }

        text.WriteLine($"Filtered {Extent(name, columns, count, missing, first, last.Label)}.\n");
        if (alarms > 0)
        {
            string shown = alarms > EventsShown ? $", the last {EventsShown} being" : "";
            text.WriteLine($"{Words.Count(alarms, "step")} looked like a shift or an outlier at the time{shown}:");
            text.WriteLine($"{string.Join('\n', latest)}\ngmr smooth judges them with hindsight.\n");
        }

        FilterStep ending = Lag.Forward(last.Step!);
        Ending(text, columns, last.Label, ending, readout, fit?.LogLikelihood ?? ending.State.LogLikelihood);
        if (fit is not null)
        {
            text.WriteLine();
            FitWords.Lead(text, readout.Subject!.Request, fit);
            FitWords.Parameters(text, readout.Subject, fit);
        }
    }

    public static void Fitted(TextWriter text, Subject subject, ModelFit fit)
    {
        text.WriteLine($"Read {Extent(subject)}.\n");
        FitWords.Lead(text, subject.Request, fit);
        FitWords.Parameters(text, subject, fit);
    }

    private static string Slope(Structure structure, SmoothedStep last)
    {
        if (structure.Outline is not { HasSlope: true } outline)
        {
            return "";
        }

        Mixture slope = last.Mixture.Marginal(1);
        string step = outline.IsIrregular ? "a usual gap" : "a step";
        if (!outline.IsLogarithmic && !outline.IsCounted)
        {
            return $" Its slope is {Band.Of(slope)} {step}.";
        }

        Band growth = Band.Of(Structure.Level().OnLogScale().InOwnUnits(slope).Affine(100, -100));
        string what = outline.UpperBound is not null ? "The growth of its odds"
            : outline.LowerBound is null or 0 ? "Its growth" : "The growth of its distance from the bound";
        return growth.Quantiles[^1] <= Words.LargestRatio
            ? $" {what} is {growth} percent {step}."
            : $" Its growth may be over {Words.LargestRatio} percent {step}.";
    }

    private static string? Reading(string noun, double chance) => chance >= 0.005 ? $"{noun} {Words.Percent(chance)}" : null;

    private static bool IsMissing(ImmutableVector observation) => observation.All(double.IsNaN);

    private static string Extent(string name, IReadOnlyList<string> columns, long count, long missing, string first, string last) =>
        $"{Words.Coordinates(columns.Count, index => Words.Label(columns[index]))} in {Words.Label(Path.GetFileName(name))}: "
        + Words.Count(count, "step") + (count > 1 ? $" from {Words.Label(first)} to {Words.Label(last)}" : "")
        + (missing > 0 ? $", {missing} missing" : "");

    private static void Ending(
        TextWriter text, IReadOnlyList<string> columns, string label, IStateEstimate last, Readout readout, double logLikelihood)
    {
        Band[] signal = readout.Signal(last);
        for (int column = 0; column < Math.Min(columns.Count, ColumnsShown); column++)
        {
            text.WriteLine($"At {Words.Label(label)}, the estimate of {Words.Label(columns[column])} is {signal[column]}.");
        }

        // A structure's regimes only end its episodes.
        if (readout.Structure is null)
        {
            RegimeWords.Latest(text, label, last);
        }

        text.WriteLine($"The log-likelihood is {Words.LogLikelihood(logLikelihood)}.");
    }
}

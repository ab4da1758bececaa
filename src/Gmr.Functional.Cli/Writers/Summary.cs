namespace Gmr.Functional.Cli;

/// <summary>What was found in a series, in plain words.</summary>
internal static class Summary
{
    private const int EventsShown = 30;
    private const int ColumnsShown = 6;

    public static string Extent(Subject subject) => Extent(
        subject.Request.SourceName, subject.Series.Columns, subject.Series.Labels.Count, subject.Series.Observations.Count(IsMissing), subject.Series.Labels[0], subject.Series.Labels[^1]);

    public static void Smoothed(TextWriter text, Subject subject, SmoothedSeries smoothed, Analysis? analysis)
    {
        (IReadOnlyList<string> labels, IReadOnlyList<SeriesEvent> events) = (subject.Series.Labels, analysis?.Events ?? Events.Find(smoothed));
        StateSpaceModel model = smoothed.Steps[0].Model;
        text.WriteLine($"Smoothed {Extent(subject)}.\n");
        List<string> found = [];
        foreach ((Mixture noise, EventKind kind, string noun) in new[] { (model.SystemNoise, EventKind.Shift, "shift"), (model.ObservationNoise, EventKind.Outlier, "outlier") })
        {
            int count = events.Count(each => each.Kind == kind);
            found.AddRange(noise.Count == 1 ? [] : [count == 0 ? $"no {noun}s" : Words.Count(count, noun)]);
        }

        text.WriteLine(found.Count == 0 ? "The model allows for no shifts or outliers." : $"Found {string.Join(" and ", found)}{(events.Count == 0 ? "." : ":")}");
        foreach (SeriesEvent each in events.Take(EventsShown))
        {
            text.WriteLine($"  {Words.Label(labels[each.Index])}: {Describe(each, labels)}");
        }

        if (found.Count == 2 && events.Any(each => each.Index == labels.Count - 1 || each.Index <= (each.Kind == EventKind.Shift ? 1 : 0)))
        {
            text.WriteLine("  At either end of a series, a shift cannot be told from an outlier; only their rates decide.");
        }

        Words.More(text, events.Count, EventsShown, "json");
        text.WriteLine();
        RegimeWords.Spells(text, labels, smoothed.Steps);
        if (analysis is null)
        {
            Ending(text, subject.Series.Columns, labels[^1], smoothed.Steps[^1].Forward);
            return;
        }

        string slope = subject.Shape.HasSlope ? $" Its slope is {Band.Of(smoothed.Steps[^1].Mixture, 1)} a step." : "";
        text.WriteLine($"The level ends at {Band.Of(analysis.PartsAt(labels.Count - 1).Trend)}.{slope}\n");
        Parameters(text, subject.Shape, analysis.Fit, labels.Count);
    }

    /// <summary>Reads the steps once and keeps only a few, so that any length takes the same memory.</summary>
    public static void Filtered(TextWriter text, string name, IReadOnlyList<string> columns, IEnumerable<(string Label, IStateEstimate Step)> steps, (Shape Shape, ModelFit Fit)? fitted)
    {
        (long count, long missing, long alarms, string first) = (0, 0, 0, "");
        (string Label, IStateEstimate? Step) last = ("", null);
        Queue<string> latest = [];
        foreach ((string Label, IStateEstimate Step) row in steps)
        {
            (first, missing, last) = (count++ == 0 ? row.Label : first, missing + (IsMissing(row.Step.Observation) ? 1 : 0), row);
            (double shift, double outlier) = (Unusual(row.Step.Model.SystemNoise, row.Step.SystemNoiseProbabilities), Unusual(row.Step.Model.ObservationNoise, row.Step.ObservationNoiseProbabilities));
            if (shift + outlier >= 0.5)
            {
                string[] readings = [.. new[] { (Noun: "shift", Chance: shift), (Noun: "outlier", Chance: outlier) }.Where(each => each.Chance > 0).Select(each => $"{each.Noun} {Words.Percent(each.Chance)}")];
                latest.Enqueue($"  {Words.Label(row.Label)}: {string.Join(", ", readings)}");
                if (++alarms > EventsShown)
                {
                    latest.Dequeue();
                }
            }
        }

        text.WriteLine($"Filtered {Extent(name, columns, count, missing, first, last.Label)}.\n");
        if (alarms > 0)
        {
            text.WriteLine($"{Words.Count(alarms, "step")} looked like a shift or an outlier at the time{(alarms > EventsShown ? $", the last {EventsShown} being" : "")}:");
            text.WriteLine($"{string.Join('\n', latest)}\ngmr smooth judges them with hindsight.\n");
        }

        Ending(text, columns, last.Label, Lag.Forward(last.Step!));
        if (fitted is (Shape shape, ModelFit fit))
        {
            text.WriteLine();
            Parameters(text, shape, fit, count);
        }
    }

    public static void Fitted(TextWriter text, Subject subject, ModelFit fit)
    {
        text.WriteLine($"Read {Extent(subject)}.\n");
        Parameters(text, subject.Shape, fit, subject.Series.Labels.Count);
    }

    public static void Parameters(TextWriter text, Shape shape, ModelFit fit, long length)
    {
        text.WriteLine($"Fitted {shape}: log-likelihood {Words.LogLikelihood(fit.LogLikelihood)}, AIC {Words.LogLikelihood(fit.Aic)}{(fit.Converged ? "" : ", not converged")}.");
        Words.Table(text, [.. fit.Parameters.Select(parameter => new[] { parameter.Name, Words.Number(parameter.Value), Remark(parameter) })]);

        string Remark(FittedParameter parameter) =>
            parameter.Name.EndsWith("probability", StringComparison.Ordinal) && parameter.Value * length < 0.2 ? "(no sign of any, so this and the next are only an allowance)" : "";
    }

    private static bool IsMissing(ImmutableVector observation) => observation.All(double.IsNaN);

    /// <summary>The probability that a noise left a component which it takes nearly always.</summary>
    private static double Unusual(Mixture noise, ImmutableVector shares) => Events.UsualComponent(noise) is int usual ? 1 - shares[usual] : 0;

    private static string Extent(string name, IReadOnlyList<string> columns, long count, long missing, string first, string last) =>
        $"{Words.Coordinates(columns.Count, index => Words.Label(columns[index]))} in {Words.Label(Path.GetFileName(name))}: {Words.Count(count, "step")}"
        + (count > 1 ? $" from {Words.Label(first)} to {Words.Label(last)}" : "") + (missing > 0 ? $", {missing} missing" : "");

    private static void Ending(TextWriter text, IReadOnlyList<string> columns, string label, FilterStep last)
    {
        Mixture signal = last.Signal;
        for (int column = 0; column < Math.Min(columns.Count, ColumnsShown); column++)
        {
            text.WriteLine($"At {Words.Label(label)}, the estimate of {Words.Label(columns[column])} is {Band.Of(signal, column)}.");
        }

        RegimeWords.Latest(text, label, last);
        text.WriteLine($"The log-likelihood is {Words.LogLikelihood(last.State.LogLikelihood)}.");
    }

    private static string Describe(SeriesEvent found, IReadOnlyList<string> labels)
    {
        string Size(double value) => Words.Number(value, Math.Abs(value));
        string what = (found.Kind, found.Size) switch
        {
            (EventKind.Shift, [double size]) => $"the level {(size < 0 ? "fell" : "rose")} by {Size(Math.Abs(size))}",
            (_, [double size]) => $"an outlier, {Size(Math.Abs(size))} too {(size < 0 ? "low" : "high")}",
            _ => $"{(found.Kind == EventKind.Shift ? "a shift" : "an outlier")} of {Words.Coordinates(found.Size.Count, column => Size(found.Size[column]))}",
        };
        string when = found.FirstIndex == found.LastIndex ? "" : $"; it could be any step from {Words.Label(labels[found.FirstIndex])} to {Words.Label(labels[found.LastIndex])}";
        return $"{what} (probability {Words.Percent(found.Probability)}{when})";
    }
}

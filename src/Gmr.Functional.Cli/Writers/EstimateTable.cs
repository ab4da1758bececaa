using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Filtered or smoothed steps as CSV. A fitted structure has shifts and outliers; a given model has its own noises and states.</summary>
internal static class EstimateTable
{
    /// <summary>The names once for a single column, and else under each column's own name.</summary>
    public static IEnumerable<string> ForEach(IReadOnlyList<string> columns, string[] names) =>
        columns.Count == 1 ? names : columns.SelectMany(column => names.Select(name => $"{column}_{name}"));

    public static void Filtered(TextWriter text, IReadOnlyList<string> columns, StateSpaceModel model, bool isFitted, IEnumerable<(string Label, IStateEstimate Step)> steps)
    {
        CsvWriter csv = new(text);
        Header(csv, columns, model, isFitted).EndRow();
        foreach ((string label, IStateEstimate step) in steps)
        {
            Cells(csv.Text(label), step, Band.OfSignal(step), isFitted).EndRow();
        }
    }

    public static void Smoothed(TextWriter text, Subject subject, SmoothedSeries smoothed, Analysis? analysis)
    {
        CsvWriter csv = new(text);
        bool hasParts = analysis is not null && subject.Shape.Period is not null;
        Header(csv, subject.Series.Columns, smoothed.Steps[0].Model, analysis is not null)
            .Texts(hasParts ? NamedParts.Names.SelectMany(name => NamedParts.Suffixes.Select(suffix => name + suffix)) : []).EndRow();
        for (int index = 0; index < smoothed.Steps.Count; index++)
        {
            SmoothedStep step = smoothed.Steps[index];
            StepParts? parts = hasParts ? analysis!.PartsAt(index) : null;
            Band[] signal = parts is null ? Band.OfSignal(step) : Band.OfEach(parts.Signal);
            Cells(csv.Text(subject.Series.Labels[index]), step, signal, analysis is not null)
                .Numbers(parts is null ? [] : NamedParts.Of(parts).SelectMany(cells => cells)).EndRow();
        }
    }

    public static CsvWriter Header(CsvWriter csv, IReadOnlyList<string> columns, StateSpaceModel model, bool isFitted) => csv
        .Text("time").Texts(ForEach(columns, ["observation", "estimate", "sd", .. Band.Names]))
        .Texts(isFitted ? ["shift_probability", "outlier_probability"] :
        [
            .. Enumerable.Range(1, model.SystemNoiseCount).Select(number => $"system_noise_{number}_probability"),
            .. Enumerable.Range(1, model.ObservationNoiseCount).Select(number => $"observation_noise_{number}_probability"),
            .. Enumerable.Range(1, model.StateDimension).SelectMany(number => new[] { $"state_{number}", $"state_{number}_sd" }),
            .. RegimeWords.Columns(model),
        ]);

    public static CsvWriter Cells(CsvWriter csv, IStateEstimate step, Band[] signal, bool isFitted)
    {
        for (int column = 0; column < signal.Length; column++)
        {
            Band band = signal[column];
            csv.Number(step.Observation[column]).Number(band.Mean).Number(band.Deviation).Numbers(band.Quantiles.AsSpan());
        }

        if (isFitted)
        {
            return csv.Number(step.SystemNoiseProbabilities.Skip(1).Sum()).Number(step.ObservationNoiseProbabilities.Skip(1).Sum());
        }

        csv.Numbers(step.SystemNoiseProbabilities.AsSpan()).Numbers(step.ObservationNoiseProbabilities.AsSpan());
        for (int row = 0; row < step.Mean.Count; row++)
        {
            csv.Number(step.Mean[row]).Number(Math.Sqrt(step.Covariance[row, row]));
        }

        return csv.Numbers(RegimeWords.Cells(step.Model, step.RegimeProbabilities));
    }
}

using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Steps as CSV. A fitted structure has shifts and outliers; a given model has its own noises and states.</summary>
internal static class EstimateTable
{
    /// <summary>The names once for a single column, and else under each column's own name.</summary>
    public static IEnumerable<string> ForEach(IReadOnlyList<string> columns, string[] names) =>
        columns.Count == 1 ? names : columns.SelectMany(column => names.Select(name => $"{column}_{name}"));

    public static void Filtered(
        TextWriter text, IReadOnlyList<string> columns, StateSpaceModel model, Readout readout,
        IEnumerable<(string Label, IStateEstimate Step)> steps)
    {
        CsvWriter csv = new(text);
        Header(csv, columns, model, readout.IsFitted).Texts(FurtherColumns(readout)).EndRow();
        foreach ((string label, IStateEstimate step) in steps)
        {
            Cells(csv.Text(label), step, readout.Signal(step), readout);
            csv.Numbers(readout.FurtherChances(step)).EndRow();
        }
    }

    public static void Smoothed(TextWriter text, Smoothed smoothed)
    {
        CsvWriter csv = new(text);
        (Series series, Readout readout) = (smoothed.Subject.Series, smoothed.Readout);
        Analysis? withParts = smoothed.HasParts ? smoothed.Analysis : null;
        Header(csv, series.Columns, smoothed.Series.Steps[0].Model, readout.IsFitted)
            .Texts(withParts is null ? [] : NamedParts.Columns(withParts))
            .Texts(FurtherColumns(readout))
            .EndRow();
        foreach (SmoothedStep step in smoothed.Series.Steps)
        {
            StepParts? parts = withParts?.PartsAt((int)step.Index);
            Band[] signal = parts is null ? readout.Signal(step) : Band.OfEach(parts.Signal);
            Cells(csv.Text(series.Labels[(int)step.Index]), step, signal, readout)
                .Numbers(parts is null ? [] : NamedParts.Of(withParts!, parts).SelectMany(cells => cells));
            csv.Numbers(readout.FurtherChances(step)).EndRow();
        }
    }

    public static CsvWriter Header(CsvWriter csv, IReadOnlyList<string> columns, StateSpaceModel model, bool isFitted) => csv
        .Text("time").Texts(ForEach(columns, ["observation", "estimate", "sd", .. Band.Names]))
        .Texts(isFitted ? ["shift_probability", "outlier_probability"] :
        [
            .. Words.Names("system_noise_", model.SystemNoiseCount, "_probability"),
            .. Words.Names("observation_noise_", model.ObservationNoiseCount, "_probability"),
            .. Words.Names("state_", model.StateDimension).SelectMany(name => new[] { name, name + "_sd" }),
            .. RegimeWords.Columns(model),
        ]);

    public static CsvWriter Cells(CsvWriter csv, IStateEstimate step, Band[] signal, Readout readout)
    {
        ImmutableVector observation = readout.Observation(step);
        for (int column = 0; column < signal.Length; column++)
        {
            Band band = signal[column];
            csv.Number(observation[column]).Number(band.Mean).Number(band.Deviation).Numbers(band.Quantiles.AsSpan());
        }

        if (readout.IsFitted)
        {
            return csv.Number(readout.Chance(step, EventKind.Shift)).Number(readout.Chance(step, EventKind.Outlier));
        }

        csv.Numbers(step.SystemNoiseProbabilities.AsSpan()).Numbers(step.ObservationNoiseProbabilities.AsSpan());
        for (int row = 0; row < step.Mean.Count; row++)
        {
            csv.Number(step.Mean[row]).Number(Math.Sqrt(step.Covariance[row, row]));
        }

        return csv.Numbers(RegimeWords.Cells(step.Model, step.RegimeProbabilities));
    }

    private static IEnumerable<string> FurtherColumns(Readout readout) =>
        readout.FurtherKinds.Select(kind => $"{FitWriter.NameOf(kind)}_probability");
}

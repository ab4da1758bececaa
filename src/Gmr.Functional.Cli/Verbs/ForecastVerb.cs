using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr forecast</c>.</summary>
internal static class ForecastVerb
{
    private const int LongestHorizon = 100_000;
    private const int RowsShown = 36;

    public static void Run(Request request, Outputs outputs)
    {
        int horizon = request.Whole(Flag.Horizon, 1, LongestHorizon) ?? throw request.Missing($"{Flag.Horizon} K");
        SavedFit? saved = request.Saved();
        Resumption resumed = Resumption.Of(request, saved?.Model);
        Subject subject = Subject.Read(request, saved, resumed.After(request.SeriesOptions()));
        subject.RequireRegressors(horizon);
        bool isWhole = subject.Structure is not null && resumed.State is null;
        Analysis? analysis = isWhole && request.WantsPictures ? subject.Analyze() : null;
        ModelFit? fit = analysis?.Fit ?? (isWhole ? subject.Fit() : null);
        StateSpaceModel model = fit?.Model ?? subject.ModelFor(horizon);
        FilterStep[] past = fit is null ? subject.Filter(model, subject.Structure, resumed.State, keepsAll: request.WantsPictures) : [];
        ForecastStep[] steps = subject.Work("Forecasting", options =>
            (fit?.Forecast(horizon) ?? model.Forecast(past[^1].State, horizon, options).Select(step => subject.Structure?.InOwnUnits(step) ?? step)).ToArray());
        IReadOnlyList<string> labels = subject.LabelsAhead(horizon);
        double logLikelihood = fit?.LogLikelihood ?? past[^1].State.LogLikelihood;
        if (request.WantsPictures)
        {
            new Pictures(request, outputs).OfForecast(subject, analysis, past, steps, Rows(subject, labels, steps));
        }

        switch (request.Format)
        {
            case Format.Json: outputs.FinishJson(json => Json(json, subject, model, logLikelihood, fit, labels, steps)); break;
            case Format.Csv: outputs.FinishText(text => Table(text, model, subject.Series.Columns, labels, steps)); break;
            default: outputs.FinishText(text => Text(text, subject, fit, labels, steps)); break;
        }
    }

    private static void Json(
        JsonSink json, Subject subject, StateSpaceModel model, double logLikelihood, ModelFit? fit, IReadOnlyList<string> labels, ForecastStep[] steps)
    {
        EstimateJson.Likelihood(json, subject, logLikelihood, fit);
        json.Objects("steps", steps, step =>
        {
            json.Text("time", labels[(int)(step.Index - steps[0].Index)]);
            json.Vector("mean", step.State.Mean);
            json.Matrix("covariance", step.State.Covariance);
            RegimeWords.Put(json, model, step.RegimeProbabilities);
            json.Object("forecast", inner =>
            {
                Band[] bands = Band.OfEach(step.Observation);
                inner.Vector("mean", step.Observation.Mean);
                inner.Matrix("covariance", step.Observation.Covariance);
                for (int level = 0; level < Band.Names.Length; level++)
                {
                    inner.Vector(Band.Names[level], [.. bands.Select(band => band.Quantiles[level])]);
                }

                inner.Object("mixture", mixture => MixtureFile.Put(mixture, step.Observation));
            });
        });
    }

    private static void Table(TextWriter text, StateSpaceModel model, IReadOnlyList<string> columns, IReadOnlyList<string> labels, ForecastStep[] steps)
    {
        CsvWriter csv = new(text);
        csv.Text("time").Texts(EstimateTable.ForEach(columns, ["forecast", "sd", .. Band.Names])).Texts(RegimeWords.Columns(model)).EndRow();
        for (int index = 0; index < steps.Length; index++)
        {
            csv.Text(labels[index]).Numbers(Band.OfEach(steps[index].Observation).SelectMany(band => band.Cells))
                .Numbers(RegimeWords.Cells(model, steps[index].RegimeProbabilities)).EndRow();
        }
    }

    private static void Text(TextWriter text, Subject subject, ModelFit? fit, IReadOnlyList<string> labels, ForecastStep[] steps)
    {
        text.WriteLine($"Read {Summary.Extent(subject)}.\n");
        FitWords.Lead(text, subject.Request, fit);
        string averaged = fit?.Candidates.Count > 1 ? $", averaged over the {fit.Candidates.Count} most plausible structures" : "";
        text.WriteLine($"The forecast for the next {Words.Count(steps.Length, "step")}{averaged}:");
        Words.Table(text, Rows(subject, labels, steps));
        Words.More(text, steps.Length, RowsShown);
        if (fit is not null)
        {
            text.WriteLine();
            FitWords.Parameters(text, subject, fit);
        }
    }

    private static List<string[]> Rows(Subject subject, IReadOnlyList<string> labels, ForecastStep[] steps) =>
    [
        ["time", .. subject.Series.Columns.SelectMany(column => new[] { Words.Label(column), "95% between" })],
        .. steps.Take(RowsShown).Select((step, index) => (string[])
            [Words.Label(labels[index]), .. Band.OfEach(step.Observation).SelectMany(band => new[] { band.Show(band.Mean), $"{band.Show(band.Lower)} and {band.Show(band.Upper)}" })]),
    ];
}

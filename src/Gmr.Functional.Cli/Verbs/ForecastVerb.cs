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
        Subject subject = Subject.Read(request);
        ModelFit? fit = subject.Given is null ? subject.Fit() : null;
        StateSpaceModel model = subject.Given ?? fit!.Model;
        FilterState last = subject.Work("Filtering", options => model.Filter(subject.Series.Observations, options).Last().State);
        ForecastStep[] steps = subject.Work("Forecasting", options => model.Forecast(last, horizon, options).ToArray());
        IReadOnlyList<string> labels = subject.Series.NextLabels(horizon);
        if (request.WantsPictures)
        {
            new Pictures(request, outputs).OfForecast(subject, model, fit, steps, Rows(subject.Series.Columns, labels, steps));
        }

        switch (request.Format)
        {
            case Format.Json: outputs.FinishJson(json => Json(json, model, last, fit, labels, steps)); break;
            case Format.Csv: outputs.FinishText(text => Table(text, model, subject.Series.Columns, labels, steps)); break;
            default: outputs.FinishText(text => Text(text, subject, fit, labels, steps)); break;
        }
    }

    private static void Json(JsonSink json, StateSpaceModel model, FilterState last, ModelFit? fit, IReadOnlyList<string> labels, ForecastStep[] steps)
    {
        EstimateJson.Likelihood(json, last.LogLikelihood, fit);
        json.Objects("steps", steps, step =>
        {
            json.Text("time", labels[(int)(step.Index - last.StepCount)]);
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
        text.WriteLine($"Read {Summary.Extent(subject)}.\n\nThe forecast for the next {Words.Count(steps.Length, "step")}:");
        Words.Table(text, Rows(subject.Series.Columns, labels, steps));
        Words.More(text, steps.Length, RowsShown);
        if (fit is not null)
        {
            text.WriteLine();
            Summary.Parameters(text, subject.Shape, fit, subject.Series.Labels.Count);
        }
    }

    private static List<string[]> Rows(IReadOnlyList<string> columns, IReadOnlyList<string> labels, ForecastStep[] steps) =>
    [
        ["time", .. columns.SelectMany(column => new[] { Words.Label(column), "95% between" })],
        .. steps.Take(RowsShown).Select((step, index) => (string[])
            [Words.Label(labels[index]), .. Band.OfEach(step.Observation).SelectMany(band => new[] { band.Show(band.Mean), $"{band.Show(band.Lower)} and {band.Show(band.Upper)}" })]),
    ];
}

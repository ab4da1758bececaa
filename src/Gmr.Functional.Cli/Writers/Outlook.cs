using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>A forecast in each format.</summary>
internal sealed class Outlook(Subject subject, StateSpaceModel model, ModelFit? fit, IReadOnlyList<string> labels, ForecastStep[] steps)
{
    private const int RowsShown = 36;

    public void Json(JsonSink json, double logLikelihood)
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

    public void Table(TextWriter text)
    {
        CsvWriter csv = new(text);
        csv.Text("time").Texts(EstimateTable.ForEach(subject.Series.Columns, ["forecast", "sd", .. Band.Names]));
        csv.Texts(RegimeWords.Columns(model)).EndRow();
        for (int index = 0; index < steps.Length; index++)
        {
            csv.Text(labels[index]).Numbers(Band.OfEach(steps[index].Observation).SelectMany(band => band.Cells))
                .Numbers(RegimeWords.Cells(model, steps[index].RegimeProbabilities)).EndRow();
        }
    }

    public void Text(TextWriter text)
    {
        text.WriteLine($"Read {Summary.Extent(subject)}.\n");
        FitWords.Lead(text, subject.Request, fit);
        string averaged = fit?.Candidates.Count > 1 ? $", averaged over the {fit.Candidates.Count} most plausible structures" : "";
        text.WriteLine($"The median forecast for the next {Words.Count(steps.Length, "step")}{averaged}:");
        Words.Table(text, Rows());
        Words.More(text, steps.Length, RowsShown);
        if (fit is not null)
        {
            text.WriteLine();
            FitWords.Parameters(text, subject, fit);
        }
    }

    public List<string[]> Rows() =>
    [
        ["time", .. subject.Series.Columns.SelectMany(column => new[] { Words.Label(column), "95% between" })],
        .. steps.Take(RowsShown).Select(Row),
    ];

    private string[] Row(ForecastStep step, int index) =>
        [Words.Label(labels[index]), .. Band.OfEach(step.Observation).SelectMany(band => new[] { band.Show(band.Median), band.Range })];
}

using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr fit</c>.</summary>
internal static class FitVerb
{
    public static void Run(Request request, Outputs outputs)
    {
        Subject subject = Subject.Read(request);
        Analysis? analysis = request.WantsPictures ? subject.Analyze() : null;
        ModelFit fit = analysis?.Fit ?? subject.Fit();
        Pictures.IfWanted(request, outputs)?.OfSmoothing(subject, analysis!.Smoothed, analysis);
        outputs.Finish(request.Format,
            json => EstimateJson.Likelihood(json, subject, fit.LogLikelihood, fit),
            text => Table(new(text), fit),
            text => Summary.Fitted(text, subject, fit));
    }

    private static void Table(CsvWriter csv, ModelFit fit)
    {
        csv.Text("name").Text("value").Text("standard_error").EndRow();
        FittedParameter[] totals = [new("log-likelihood", fit.LogLikelihood), new("aic", fit.Aic), new("converged", fit.Converged ? 1 : 0)];
        IEnumerable<FittedParameter> coefficients = fit.Coefficients.Select(each => each with { Name = $"{each.Name} coefficient" });
        foreach (FittedParameter row in fit.Parameters.Concat(totals).Concat(coefficients))
        {
            csv.Text(row.Name).Number(row.Value).Number(row.StandardError ?? double.NaN).EndRow();
        }
    }
}

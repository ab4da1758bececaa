namespace Gmr.Functional.IO;

/// <summary>A fit as JSON.</summary>
internal static class FitWriter
{
    public static string NameOf(EventKind kind) => kind.ToString().ToLowerInvariant();

    public static void Put(JsonSink json, ModelFit fit)
    {
        // The model of a logarithm must not be taken for that of the series by a release that knows no scale.
        json.NeedVersion(Math.Max(VersionOf(fit.Structure), ModelWriter.VersionOf(fit.Model)));
        json.Number("logLikelihood", fit.LogLikelihood);
        json.Number("aic", fit.Aic);
        json.Flag("converged", fit.Converged);
        json.Objects("parameters", fit.Parameters, parameter => Put(json, parameter));
        json.Objects("coefficients", fit.Coefficients, coefficient => Put(json, coefficient));
        if (fit.Structure?.Outline is Outline outline)
        {
            json.Object("structure", inner => Put(inner, outline));
        }

        if (fit.Candidates.Count > 0)
        {
            json.Objects("candidates", fit.Candidates, candidate =>
            {
                json.Text("structure", $"{candidate.Structure.Outline ?? (object)candidate.Structure}");
                json.Number("weight", candidate.Weight);
            });
        }

        if (fit.Diagnostics is Diagnostics diagnostics)
        {
            json.Object("diagnostics", inner => Put(inner, diagnostics));
        }

        json.Object("model", inner => ModelWriter.Put(inner, fit.Model));
    }

    private static void Put(JsonSink json, FittedParameter parameter)
    {
        json.Text("name", parameter.Name);
        json.Number("value", parameter.Value);
        json.Number("standardError", parameter.StandardError ?? double.NaN);
    }

    private static void Put(JsonSink json, Outline outline)
    {
        json.Flag("log", outline.IsLogarithmic);
        json.Flag("slope", outline.HasSlope);
        json.Flag("damped", outline.IsDamped);
        json.Objects("seasons", outline.Seasons, season =>
        {
            json.Number("period", season.Period);
            if (season.Harmonics is int harmonics)
            {
                json.Count("harmonics", harmonics);
            }
        });
        json.Count("ar", outline.AutoregressiveOrder);
        json.Texts("regressors", outline.Regressors);
        json.Flag("irregular", outline.IsIrregular);
        json.Texts("events", outline.Events.Select(NameOf));
        json.Flag("turns", outline.FindsTurns);
        if (IsOfVersion3(outline))
        {
            json.Flag("counts", outline.IsCounted);
            json.Number("lowerBound", outline.LowerBound ?? double.NaN);
            json.Number("upperBound", outline.UpperBound ?? double.NaN);
            json.Vector("lowerBoundChances", [.. outline.LowerBoundChances]);
            json.Vector("upperBoundChances", [.. outline.UpperBoundChances]);
            json.Flag("learntNoise", outline.LearnsNoise);
        }
    }

    private static void Put(JsonSink json, Diagnostics diagnostics)
    {
        json.Number("ljungBoxP", diagnostics.LjungBoxP);
        json.Number("coverage68", diagnostics.Coverage68);
        json.Number("coverage95", diagnostics.Coverage95);
        json.Objects("doubts", diagnostics.Doubts, doubt =>
        {
            json.Text("kind", System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(doubt.Kind.ToString()));
            json.Text("reason", doubt.Reason);
        });
        json.Vector("autocorrelations", diagnostics.Autocorrelations);
        json.Vector("residuals", diagnostics.Residuals);
    }

    /// <summary>The oldest format version that has all of a structure's keys.</summary>
    private static int VersionOf(Structure? structure) => structure?.Outline is Outline outline && IsOfVersion3(outline) ? 3
        : structure is { IsLogarithmic: true } ? 2 : 1;

    private static bool IsOfVersion3(Outline outline) =>
        outline is not { IsCounted: false, LowerBound: null, UpperBound: null, LearnsNoise: false }
            || outline.Events.Contains(EventKind.Episode);
}

using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Filtered or smoothed steps as JSON.</summary>
internal static class EstimateJson
{
    /// <summary>With a fit, all of it, so that <c>--model</c> reads the result too.</summary>
    public static void Likelihood(JsonSink json, double logLikelihood, ModelFit? fit)
    {
        if (fit is null)
        {
            json.Number("logLikelihood", logLikelihood);
        }
        else
        {
            ModelFile.Put(json, fit);
        }
    }

    public static void Filtered(JsonSink json, Series series, IStateEstimate[] steps, ModelFit? fit)
    {
        Likelihood(json, Lag.Forward(steps[^1]).State.LogLikelihood, fit);
        json.Objects("steps", steps, step =>
        {
            Step(json, series.Labels[(int)(step.Index - steps[0].Index)], step);
            json.Number("logLikelihoodTerm", Lag.Forward(step).LogLikelihoodTerm);
        });
    }

    public static void Smoothed(JsonSink json, Series series, SmoothedSeries smoothed, Analysis? analysis)
    {
        Likelihood(json, smoothed.LogLikelihood, analysis?.Fit);
        json.Objects("events", analysis?.Events ?? Events.Find(smoothed), found => Event(json, series, found));
        json.Objects("steps", smoothed.Steps, step => Step(json, series.Labels[(int)step.Index], step));
    }

    private static void Step(JsonSink json, string label, IStateEstimate step)
    {
        json.Text("time", label);
        json.Vector("observation", step.Observation);
        json.Vector("mean", step.Mean);
        json.Matrix("covariance", step.Covariance);
        json.Vector("systemNoiseProbabilities", step.SystemNoiseProbabilities);
        json.Vector("observationNoiseProbabilities", step.ObservationNoiseProbabilities);
        RegimeWords.Put(json, step.Model, step.RegimeProbabilities);
    }

    private static void Event(JsonSink json, Series series, SeriesEvent found)
    {
        json.Text("kind", found.Kind == EventKind.Shift ? "shift" : "outlier");
        json.Text("time", series.Labels[found.Index]);
        json.Number("probability", found.Probability);
        if (found.Size.Count == 1)
        {
            json.Number("size", found.Size[0]);
        }
        else
        {
            json.Vector("size", found.Size);
        }

        json.Text("earliest", series.Labels[found.FirstIndex]);
        json.Text("latest", series.Labels[found.LastIndex]);
    }
}

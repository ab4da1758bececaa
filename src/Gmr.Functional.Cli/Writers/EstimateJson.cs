using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Filtered or smoothed steps as JSON.</summary>
internal static class EstimateJson
{
    private static readonly string[] BandKeys = ["mean", "lower95", "upper95"];

    /// <summary>With a fit of this run, all of it, so that <c>--model</c> reads the result too.</summary>
    public static void Likelihood(JsonSink json, Subject subject, double logLikelihood, ModelFit? fit)
    {
        if (fit is null || subject.Given is not null)
        {
            json.Number("logLikelihood", fit?.LogLikelihood ?? logLikelihood);
            return;
        }

        FitWriter.Put(json, fit);
        json.Text("flags", FitWords.Flags(subject.Request, fit));
    }

    public static void Filtered(JsonSink json, Readout readout, IStateEstimate[] steps, ModelFit? fit, double? error)
    {
        Likelihood(json, readout.Subject!, Lag.Forward(steps[^1]).State.LogLikelihood, fit);
        if (error is not null)
        {
            json.Number("estimatedError", error.Value);
        }

        json.Objects("steps", steps, step =>
        {
            Step(json, readout, step);
            json.Number("logLikelihoodTerm", Lag.Forward(step).LogLikelihoodTerm);
        });
    }

    public static void Smoothed(JsonSink json, Smoothed smoothed)
    {
        Likelihood(json, smoothed.Subject, smoothed.Series.LogLikelihood, smoothed.Analysis?.Fit);
        json.Text("smoother", SeriesRequest.NameOf(smoothed.Series.Method));
        json.Number("estimatedError", smoothed.Error);
        json.Objects("events", smoothed.Events, found => Event(json, smoothed.Subject.Series, found));
        if (smoothed.Subject.Request.Has(Flag.Auto) || smoothed.Analysis?.Fit.Structure!.Outline is { FindsTurns: true })
        {
            json.Objects("turns", smoothed.Analysis!.Turns, turn => Turn(json, smoothed.Subject.Series, turn));
        }

        json.Objects("steps", smoothed.Series.Steps, step =>
        {
            Step(json, smoothed.Readout, step);
            if (smoothed.HasParts)
            {
                json.Object("parts", inner => Parts(inner, smoothed.Analysis!, (int)step.Index));
            }
        });
    }

    private static void Step(JsonSink json, Readout readout, IStateEstimate step)
    {
        json.Text("time", readout.Subject!.Series.Labels[(int)(step.Index - readout.Subject.StepsBefore)]);
        json.Vector("observation", readout.Observation(step));
        json.Vector("mean", step.Mean);
        json.Matrix("covariance", step.Covariance);
        json.Vector("systemNoiseProbabilities", step.SystemNoiseProbabilities);
        json.Vector("observationNoiseProbabilities", step.ObservationNoiseProbabilities);
        RegimeWords.Put(json, step.Model, step.RegimeProbabilities);

        // A reader could not work this out from the state.
        if (readout.IsRescaled)
        {
            Named(json, "estimate", ["mean", "sd", .. Band.Names], readout.Signal(step)[0].Cells);
        }
    }

    private static void Parts(JsonSink json, Analysis analysis, int index)
    {
        string[] names = NamedParts.Names(analysis);
        foreach ((int part, double[] cells) in NamedParts.Of(analysis, analysis.PartsAt(index)).Index())
        {
            Named(json, names[part], BandKeys, cells);
        }
    }

    private static void Named(JsonSink json, string name, string[] keys, double[] values) => json.Object(name, inner =>
    {
        for (int index = 0; index < keys.Length; index++)
        {
            inner.Number(keys[index], values[index]);
        }
    });

    public static void Event(JsonSink json, Series series, SeriesEvent found)
    {
        json.Text("kind", FitWriter.NameOf(found.Kind));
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
        if (found.Factor is double factor)
        {
            json.Number("factor", factor);
        }

        if (found.Kind == EventKind.Episode)
        {
            json.Text("until", found.EndIndex is int last ? series.Labels[last] : null);
        }
    }

    private static void Turn(JsonSink json, Series series, Turn turn)
    {
        json.Text("kind", FitWriter.NameOf(turn.Kind));
        json.Text("time", series.Labels[turn.Index]);
        json.Number("size", turn.Size);
        if (turn.Factor is double factor)
        {
            json.Number("factor", factor);
        }
    }
}

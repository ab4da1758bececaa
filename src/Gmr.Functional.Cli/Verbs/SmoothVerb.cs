namespace Gmr.Functional.Cli;

/// <summary><c>gmr smooth</c>.</summary>
internal static class SmoothVerb
{
    public static void Run(Request request, Outputs outputs)
    {
        Subject subject = Subject.Read(request);
        Analysis? analysis = subject.Given is null ? subject.Analyze() : null;
        SmoothedSeries smoothed = analysis?.Smoothed ?? subject.Work("Smoothing", options => subject.Given!.Smooth(subject.Series.Observations, options));
        request.Member?.Events ??= Events.Find(smoothed);
        if (request.WantsPictures)
        {
            new Pictures(request, outputs).OfSmoothing(subject, smoothed, analysis);
        }

        switch (request.Format)
        {
            case Format.Json: outputs.FinishJson(json => EstimateJson.Smoothed(json, subject.Series, smoothed, analysis)); break;
            case Format.Csv: outputs.FinishText(text => EstimateTable.Smoothed(text, subject, smoothed, analysis)); break;
            default: outputs.FinishText(text => Summary.Smoothed(text, subject, smoothed, analysis)); break;
        }
    }
}

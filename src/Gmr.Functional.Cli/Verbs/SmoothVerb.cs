namespace Gmr.Functional.Cli;

/// <summary>A smoothed series, with its analysis if it has a structure, and its error.</summary>
internal sealed record Smoothed(Subject Subject, SmoothedSeries Series, Analysis? Analysis, double Error)
{
    public IReadOnlyList<SeriesEvent> Events => field ??= Analysis?.Events ?? Functional.Events.Find(Series);

    public Readout Readout => field ??= new(Subject, Analysis?.Fit.Structure) { Analysis = Analysis };

    /// <summary>Whether it has more parts than a trend, which would be the estimate itself. Chosen structures all do.</summary>
    public bool HasParts => Subject.Request.Has(Flag.Auto)
        || Analysis?.Fit.Structure!.Outline is { Seasons.Count: > 0 } or { Regressors.Count: > 0 } or { AutoregressiveOrder: > 0 };
}

/// <summary><c>gmr smooth</c>.</summary>
internal static class SmoothVerb
{
    public static void Run(Request request, Outputs outputs)
    {
        Subject subject = Subject.Read(request);
        Analysis? analysis = subject.Structure is null ? null : subject.Analyze();
        SmoothedSeries series = analysis?.Smoothed ?? subject.Work("Smoothing", options => subject.Given!.Smooth(subject.History, options));
        Smoothed smoothed = new(subject, series, analysis, ErrorCheck.OfSmoothing(subject, series));
        request.Member?.Events = smoothed.Events;
        Pictures.IfWanted(request, outputs)?.OfSmoothing(subject, series, analysis);
        outputs.Finish(request.Format,
            json => EstimateJson.Smoothed(json, smoothed),
            text => EstimateTable.Smoothed(text, smoothed),
            text => Summary.Smoothed(text, smoothed));
    }
}

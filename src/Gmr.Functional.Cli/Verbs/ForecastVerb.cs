using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr forecast</c>.</summary>
internal static class ForecastVerb
{
    private const int LongestHorizon = 100_000;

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
        bool filters = fit is null && (resumed.State is not null || request.WantsPictures);
        FilterStep[] past = filters ? subject.Filter(model, subject.Structure, resumed.State, keepsAll: request.WantsPictures) : [];
        FilterState? ending = fit is not null ? null : resumed.State is null ? subject.StateAfter(model) : past[^1].State;
        ForecastStep InOwnUnits(ForecastStep step) => subject.Structure?.InOwnUnits(step) ?? step;
        ForecastStep[] steps = subject.Work("Forecasting", options =>
            (fit?.Forecast(horizon) ?? model.Forecast(ending!, horizon, options).Select(InOwnUnits)).ToArray());

        // A structure's regimes only end its episodes.
        model = subject.Structure is null ? model : model.Regimes?.Models[0] ?? model;
        Outlook outlook = new(subject, model, fit, subject.LabelsAhead(horizon), steps);
        Pictures.IfWanted(request, outputs)?.OfForecast(subject, analysis, past, steps, outlook.Rows());
        double logLikelihood = fit?.LogLikelihood ?? ending!.LogLikelihood;
        outputs.Finish(request.Format, json => outlook.Json(json, logLikelihood), outlook.Table, outlook.Text);
    }
}

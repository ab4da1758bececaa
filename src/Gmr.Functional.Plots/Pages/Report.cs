using System.Globalization;

namespace Gmr.Functional.Plots;

/// <summary>The figures, the events and the model of a smoothed series, as sections added to a page.</summary>
public static class Report
{
    private const int MostEvents = 500;

    /// <summary>The series, its events, its parts and the fitted model.</summary>
    public static Page Findings(this Page page, Analysis analysis, SeriesPlotOptions? options = null) => page
        .Estimates(analysis.Smoothed, options ?? new())
        .Heading("Parts").Figures("Observation = trend + season + remainder.", Plot.Parts(analysis, (options ?? new()) with { Title = null }))
        .Parameters(analysis.Fit);

    /// <summary>The series, its events, its track if it has one, and the model.</summary>
    /// <exception cref="GmrException">There are no steps.</exception>
    public static Page Findings(this Page page, SmoothedSeries smoothed, SeriesPlotOptions? options = null) =>
        page.Estimates(smoothed, options ?? new()).Track(smoothed.Steps, new() { Forecast = options?.Forecast }).Noises(smoothed.Steps[0].Model);

    /// <summary>A fit's likelihood and parameters.</summary>
    public static Page Parameters(this Page page, ModelFit fit) => page
        .Heading("Fitted model")
        .Paragraph($"Log-likelihood {fit.LogLikelihood.ToString("F2", CultureInfo.InvariantCulture)}, AIC {fit.Aic.ToString("F2", CultureInfo.InvariantCulture)}. "
            + (fit.Converged ? "The search converged." : "The search did not converge, so a better fit may exist."))
        .Table(["Parameter", "Value"], fit.Parameters.Select(parameter => (string[])[parameter.Name, Number(parameter.Value)]));

    /// <summary>A model's matrices or functions and the components of its three mixtures, for each regime.</summary>
    public static Page Noises(this Page page, StateSpaceModel model)
    {
        if (model.Regimes is not Regimes chain)
        {
            return page.Heading("Model").Parts(model);
        }

        page = page.Heading("Regimes").Table(
            ["From", .. Enumerable.Range(1, chain.Count).Select(number => $"to {number}")],
            [["the start", .. chain.Initial.Select(Number)], .. chain.Models.Select((_, row) => (string[])[$"regime {row + 1}", .. chain.Transitions.Row(row).Select(Number)])]);
        return Enumerable.Range(0, chain.Count).Aggregate(page, (longer, regime) => longer.Heading($"Model of regime {regime + 1}").Parts(chain.Models[regime]));
    }

    /// <summary>The track in the plane, if the model's sensor or motion shows which coordinates are a position; otherwise nothing.</summary>
    public static Page Track(this Page page, IReadOnlyList<IStateEstimate> steps, TrackPlotOptions? options = null) =>
        steps.Count > 0 && (options?.X is not null || Plot.HasTrack(steps[0].Model))
            ? page.Heading("Track").Figures("Each ellipse holds 95% of the Gaussian with that step's mean and covariance.", Plot.Track(steps, options))
            : page;

    private static Page Parts(this Page page, StateSpaceModel model)
    {
        string?[] lines =
        [
            model.Rates is null ? null : $"A = {model.Rates}",
            model.Motion is null ? null : $"The motion is {model.Motion}",
            model.Rates is null && model.Motion is null ? $"F = {model.Transition}" : null,
            $"G = {model.NoiseGain}",
            model.Sensor is null ? $"H = {model.Observation}" : $"The sensor is {model.Sensor}",
            model.ObservationNoiseGain is null ? null : $"D = {model.ObservationNoiseGain}",
        ];
        (string Name, Mixture Mixture)[] mixtures =
            [("system noise", model.SystemNoise), ("observation noise", model.ObservationNoise), ("initial state", model.Initial)];
        return page.Paragraph(string.Join('\n', lines.OfType<string>())).Table(
            ["Mixture", "Weight", "Mean", "Covariance"],
            mixtures.SelectMany(source => source.Mixture.Components.Select(part =>
                (string[])[source.Name, Number(part.Weight), $"{part.Mean}", $"{part.Covariance}"])));
    }

    private static Page Estimates(this Page page, SmoothedSeries smoothed, SeriesPlotOptions options)
    {
        IReadOnlyList<SeriesEvent> events = Events.Find(smoothed);
        page = page.Figures("The bands are quantiles of the whole distribution: they hold 68%, 95% and 99.7% of it.", Plot.Series(smoothed, options)).Heading("Events");
        return events.Count == 0 ? page.Paragraph("No shift or outlier is more likely than not.")
            : (events.Count > MostEvents ? page.Paragraph($"The first {MostEvents} of {events.Count}.") : page).Table(
                ["Time", "Kind", "Size", "Probability", "Could be"],
                events.Take(MostEvents).Select(found => (string[])
                [
                    options.Label(found.Index), found.Kind == EventKind.Shift ? "shift" : "outlier", string.Join(", ", found.Size.Select(Number)),
                    found.Probability.ToString("F2", CultureInfo.InvariantCulture),
                    found.FirstIndex == found.LastIndex ? "" : $"{options.Label(found.FirstIndex)} to {options.Label(found.LastIndex)}",
                ]));
    }

    private static string Number(double value) => value.ToString(Math.Abs(value) is >= 1000 and < 1e12 ? "N0" : "G4", CultureInfo.InvariantCulture);
}

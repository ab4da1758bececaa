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

    /// <summary>The series, its events and the model's noises.</summary>
    /// <exception cref="GmrException">There are no steps.</exception>
    public static Page Findings(this Page page, SmoothedSeries smoothed, SeriesPlotOptions? options = null) => page.Estimates(smoothed, options ?? new()).Noises(smoothed.Steps[0].Model);

    /// <summary>A fit's likelihood and parameters.</summary>
    public static Page Parameters(this Page page, ModelFit fit) => page
        .Heading("Fitted model")
        .Paragraph($"Log-likelihood {fit.LogLikelihood.ToString("F2", CultureInfo.InvariantCulture)}, AIC {fit.Aic.ToString("F2", CultureInfo.InvariantCulture)}. "
            + (fit.Converged ? "The search converged." : "The search did not converge, so a better fit may exist."))
        .Table(["Parameter", "Value"], fit.Parameters.Select(parameter => (string[])[parameter.Name, Number(parameter.Value)]));

    /// <summary>A model's matrices and the components of its three mixtures.</summary>
    public static Page Noises(this Page page, StateSpaceModel model) => page
        .Heading("Model")
        .Paragraph($"F = {model.Transition}\nG = {model.NoiseGain}\nH = {model.Observation}")
        .Table(
            ["Mixture", "Weight", "Mean", "Covariance"],
            new[] { (Name: "system noise", Mixture: model.SystemNoise), (Name: "observation noise", Mixture: model.ObservationNoise), (Name: "initial state", Mixture: model.Initial) }
                .SelectMany(source => source.Mixture.Components.Select(part => (string[])[source.Name, Number(part.Weight), $"{part.Mean}", $"{part.Covariance}"])));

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

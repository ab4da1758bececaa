namespace Gmr.Functional.Plots;

/// <summary>Figures of mixtures and of series. A figure of a mixture shows its first coordinates; take a marginal for others.</summary>
public static class Plot
{
    /// <summary>Fewer point masses than this are drawn one by one.</summary>
    private const int FewestForAHistogram = 50;

    /// <summary>The normal law's probabilities at −3σ to 3σ: the quantiles that a series' median and bands are drawn at.</summary>
    public static ImmutableVector BandProbabilities { get; } =
        [0.0013498980316301, 0.0227501319481792, 0.158655253931457, 0.5, 0.841344746068543, 0.977249868051821, 0.99865010196837];

    /// <summary>Densities laid over each other, with the components of the last.</summary>
    /// <exception cref="GmrException">There are none.</exception>
    public static Figure Densities(IEnumerable<(string Name, Mixture Mixture)> mixtures, PlotOptions? options = null) =>
        CurveFigures.Densities(Some(mixtures), options);

    /// <summary>Contours laid over each other, all at the heights that enclose 10, 30, 50, 70, 85, 95 and 99% of the first.</summary>
    /// <exception cref="GmrException">There are none, or one has no density in its first two coordinates.</exception>
    public static Figure Contours(IEnumerable<(string Name, Mixture Mixture)> mixtures, PlotOptions? options = null) =>
        PlaneFigures.Contours(Some(mixtures), options);

    /// <summary>A bird's-eye view of the density.</summary>
    /// <exception cref="GmrException">It has no density in its first two coordinates.</exception>
    public static Figure Surface(Mixture mixture, PlotOptions? options = null) => PlaneFigures.Surface(mixture, options);

    /// <summary>A reduced mixture over its original: contours where the first two coordinates have a density, or else curves.</summary>
    public static Figure Reduction(Mixture original, Mixture reduced, PlotOptions? options = null)
    {
        (string, Mixture)[] both = [($"original ({original.Count})", original), ($"reduced ({reduced.Count})", reduced)];
        options = (options ?? new()) with { Title = options?.Title ?? $"{original.Count} components reduced to {reduced.Count}" };
        if (original.Count >= FewestForAHistogram && original.Components.All(part => part.Covariance.Trace() == 0))
        {
            return Samples(original, reduced, options);
        }

        return HasContours(original) ? Contours(both, options) : Densities(both, options);
    }

    /// <summary>A density over its samples: over dots where the first two coordinates have a density, or else a histogram.</summary>
    /// <param name="samples">As <c>Mixture.PointMasses</c> gives them.</param>
    /// <param name="density">The mixture fitted to them.</param>
    /// <param name="options">The title, the axes and the size.</param>
    /// <exception cref="GmrException">Their dimensions differ.</exception>
    public static Figure Samples(Mixture samples, Mixture density, PlotOptions? options = null)
    {
        if (samples.Dimension != density.Dimension)
        {
            throw new GmrException("figure", $"the samples have {samples.Dimension} coordinates, but the density has {density.Dimension}");
        }

        options = (options ?? new()) with { Title = options?.Title ?? "Samples and their density" };
        (string, Mixture) fit = ($"mixture ({density.Count})", density);
        return HasContours(density) ? SampleFigures.InThePlane(samples, fit, options) : SampleFigures.OnALine(samples, fit, options);
    }

    /// <summary>Divergence against order, on a logarithmic scale. A zero leaves a gap.</summary>
    /// <exception cref="GmrException">No divergence is above zero.</exception>
    public static Figure Divergences(
        IEnumerable<(string Name, IEnumerable<(int Order, double Divergence)> Points)> curves, PlotOptions? options = null) =>
        CurveFigures.Divergences([.. curves.Select(curve => (curve.Name, curve.Points.ToArray()))], options);

    /// <summary>The observations, the signal's median and bands, the shifts, and the noise probabilities beneath.</summary>
    /// <exception cref="GmrException">There are no steps.</exception>
    public static Figure Series(SmoothedSeries smoothed, SeriesPlotOptions? options = null) =>
        SeriesFigures.Estimates(
            smoothed.Steps, new(Events.Find(smoothed), [], smoothed.Steps.Count), Titled("Smoothed series", options), options ?? new());

    /// <summary>The same of an analysis, in the series' own units and with every kind of event and its turns.</summary>
    public static Figure Series(Analysis analysis, SeriesPlotOptions? options = null) => SeriesFigures.Estimates(analysis.Smoothed.Steps,
        Marks.Of(analysis), Titled("Smoothed series", options), (options ?? new()) with { Structure = analysis.Fit.Structure }, analysis);

    /// <summary>A fit's standardised one-step errors over time.</summary>
    public static Figure Residuals(Diagnostics diagnostics, SeriesPlotOptions? options = null) =>
        SeriesFigures.Residuals(diagnostics, options ?? new());

    /// <summary>Their autocorrelations, over the band that chance would fill.</summary>
    public static Figure Autocorrelations(Diagnostics diagnostics, PlotOptions? options = null) =>
        CheckFigures.Autocorrelations(diagnostics, options);

    /// <summary>The share of the observations in each tenth of their one-step forecasts, over the band that chance would fill.</summary>
    public static Figure Calibration(Diagnostics diagnostics, PlotOptions? options = null) =>
        CheckFigures.Calibration(diagnostics, options);

    /// <summary>The same of a filter's steps.</summary>
    /// <exception cref="GmrException">There are no steps.</exception>
    public static Figure Series(IEnumerable<FilterStep> steps, SeriesPlotOptions? options = null) =>
        SeriesFigures.Estimates([.. steps], Marks.None, Titled("Filtered series", options), options ?? new());

    /// <summary>The same of any estimates, such as a fixed-lag smoother's.</summary>
    /// <exception cref="GmrException">There are no steps.</exception>
    public static Figure Estimates(IEnumerable<IStateEstimate> steps, SeriesPlotOptions? options = null) =>
        SeriesFigures.Estimates([.. steps], Marks.None, "Estimates", options ?? new());

    /// <summary>Estimated positions in the plane, with the readings, any clutter, and ellipses that hold 95% of a Gaussian.</summary>
    /// <exception cref="GmrException">There are no steps, or the state lacks the coordinates.</exception>
    public static Figure Track(IEnumerable<IStateEstimate> steps, TrackPlotOptions? options = null) =>
        TrackFigure.Draw([.. steps], options ?? new());

    /// <summary>Whether a model shows which two coordinates are a position, so that a track needs none named.</summary>
    public static bool HasTrack(StateSpaceModel model) => TrackPlane.Of(model) is not null;

    /// <summary>The trend with the seasonally adjusted data, the season and the remainder, of the first column.</summary>
    public static Figure Parts(Analysis analysis, SeriesPlotOptions? options = null) => SeriesFigures.Parts(analysis, options ?? new());

    /// <summary>Observations with bands from any source: for each step, its quantiles at <see cref="BandProbabilities"/>.</summary>
    /// <exception cref="GmrException">A step has other than seven finite quantiles.</exception>
    public static Figure Bands(
        IEnumerable<double> observations, IEnumerable<ImmutableVector> quantiles, SeriesPlotOptions? options = null) =>
        SeriesFigures.Given([.. observations], [.. quantiles], options ?? new());

    /// <summary>Observations alone, such as a simulation's.</summary>
    /// <exception cref="GmrException">There are none.</exception>
    public static Figure Observations(IEnumerable<ImmutableVector> series, SeriesPlotOptions? options = null) =>
        SeriesFigures.Observations([.. series], options ?? new());

    private static string Titled(string past, SeriesPlotOptions? options) => options?.Forecast is null ? past : "Forecast";

    private static bool HasContours(Mixture mixture) =>
        mixture.Dimension >= 2 && mixture.Components.All(part => part.Weight == 0 || SpansThePlane(part.Covariance));

    private static bool SpansThePlane(ImmutableMatrix covariance) =>
        Math.Abs(covariance[0, 1]) < (1 - 1e-9) * Math.Sqrt(covariance[0, 0]) * Math.Sqrt(covariance[1, 1]);

    private static (string Name, Mixture Mixture)[] Some(IEnumerable<(string Name, Mixture Mixture)> mixtures) =>
        mixtures.ToArray() is { Length: > 0 } all ? all : throw new GmrException("figure", "has no mixture to draw");
}

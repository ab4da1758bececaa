namespace Gmr.Functional.Plots;

/// <summary>Figures over time, as panels above one axis.</summary>
internal static class SeriesFigures
{
    private const int MostColumns = 6;

    public static Figure Estimates(
        IReadOnlyList<IStateEstimate> steps, Marks marks, string title, SeriesPlotOptions options, Analysis? analysis = null)
    {
        StateSpaceModel model = Canvas.First(steps).Model;
        IReadOnlyList<ForecastStep> ahead = options.Forecast ?? [];
        Structure? structure = options.Structure;
        Panel Banded(Panel panel, int axis, Func<int, double> mean, Func<int, Mixture> past, Func<int, Mixture> future) => panel
            .WithBands(Bands(0, steps.Count, mean, past, axis), Palette.Blue, "median")
            .WithBands(Bands(steps.Count, ahead.Count, at => future(at).Mean[axis], future, axis), Palette.Orange, "forecast", false);
        double Observed(int at, int column) =>
            analysis?.Observations[at][column] ?? structure?.InOwnUnits(steps[at].Observation[column]) ?? steps[at].Observation[column];
        Mixture Estimated(int at) => analysis?.PartsAt(at).Signal ?? structure?.InOwnUnits(steps[at].Signal) ?? steps[at].Signal;
        Panel Signal(int column) => Banded(
            new Panel(options.ColumnName(column, model.ObservationDimension)).WithData(steps.Count, at => Observed(at, column)),
            column, at => SignalMean(steps[at], column), Estimated, at => ahead[at].Observation);
        Panel State(int axis) => axis < 0 || axis >= model.StateDimension
            ? throw new GmrException("coordinate", $"must be from 0 to {model.StateDimension - 1}, not {axis}")
            : Banded(new(options.YLabel ?? $"x{axis + 1}"),
                axis, at => steps[at].Mean[axis], at => steps[at].Mixture, at => ahead[at].State);

        Panel[] panels = options.Coordinate is int chosen ? [State(chosen)] : Columns(model.ObservationDimension, Signal);
        Panel[] chances = structure is null ? [Probabilities(steps, null), Regimes(steps)] : [Probabilities(steps, structure)];
        return Stack([.. panels, .. chances.Where(panel => panel.ShowsProbabilities)], steps.Count + ahead.Count, marks, title, options);
    }

    public static Figure Parts(Analysis analysis, SeriesPlotOptions options)
    {
        int count = analysis.Smoothed.Steps.Count;
        int[] shown = Thinning.Extremes(count, at => analysis.Observations[at][0]);
        OrderedDictionary<int, PartBands> drawn = new(shown.Select(at => KeyValuePair.Create(at, PartBands.Of(at, analysis.PartsAt(at)))));
        Panel Data(Panel panel, Func<PartBands, double> value) =>
            panel.WithData(count, index => drawn.TryGetValue(index, out PartBands? parts) ? value(parts) : double.NaN);
        string factor = analysis.Fit.Structure is { IsLogarithmic: true } or { IsCounted: true } ? " factor" : "";
        Panel[] IfAny(string name, Func<PartBands, Band> band) =>
            drawn.Values.Select(band).Any(step => step.Quantiles[0] != step.Quantiles[6])
                ? [new Panel(name + factor, 0.55).WithBands([.. drawn.Values.Select(band)], Palette.Blue, "median")]
                : [];
        Panel[] season = IfAny("season", parts => parts.Season);
        Panel trend = Data(new(season.Length > 0 ? "trend, and adjusted data" : "trend"), parts => parts.Adjusted)
            .WithBands([.. drawn.Values.Select(parts => parts.Trend)], Palette.Blue, "median");
        Panel remainder = Data(new("remainder" + factor, 0.45), parts => parts.Remainder);
        Panel[] regression = IfAny("regression", parts => parts.Regression);
        return Stack([trend, .. season, .. regression, remainder], count, Marks.Of(analysis), "The series by part", options);
    }

    public static Figure Residuals(Diagnostics diagnostics, SeriesPlotOptions options)
    {
        int count = diagnostics.Residuals.Count;
        Panel panel = new Panel("residual", 0.55).WithData(count, index => diagnostics.Residuals[index]);
        foreach (double edge in (double[])[-1.96, 1.96])
        {
            panel.WithLine([new(0, edge), new(count - 1, edge)], Palette.Blue, "95% range");
        }

        return Stack([panel], count, Marks.None, "Standardised one-step errors", options);
    }

    public static Figure Given(IReadOnlyList<double> observations, IReadOnlyList<ImmutableVector> quantiles, SeriesPlotOptions options)
    {
        if (quantiles.Count == 0 || quantiles.Any(step => step.Count != Plot.BandProbabilities.Count || !step.All(double.IsFinite)))
        {
            throw new GmrException("quantiles", $"need {Plot.BandProbabilities.Count} finite numbers for each of one or more steps");
        }

        Band[] bands = [.. Thinning.Extremes(quantiles.Count, at => quantiles[at][3]).Select(at => new Band(at, quantiles[at]))];
        Panel panel = new Panel(options.ColumnName(0, 1)).WithData(observations.Count, at => observations[at]);
        panel.WithBands(bands, Palette.Blue, "median");
        return Stack([panel], Math.Max(observations.Count, quantiles.Count), Marks.None, "Median and quantile bands", options);
    }

    public static Figure Observations(IReadOnlyList<ImmutableVector> series, SeriesPlotOptions options)
    {
        int width = Canvas.First(series).Count;
        Panel Data(int column) => new Panel(options.ColumnName(column, width)).WithData(series.Count, at => series[at][column]);
        return Stack(Columns(width, Data), series.Count, Marks.None, "Series", options);
    }

    private static Panel[] Columns(int count, Func<int, Panel> panel) =>
        [.. Enumerable.Range(0, Math.Min(count, MostColumns)).Select(panel)];

    private static Band[] Bands(int first, int count, Func<int, double> mean, Func<int, Mixture> law, int coordinate) =>
        [.. Thinning.Extremes(count, mean).Select(index => Band.Of(first + index, law(index), coordinate))];

    private static double SignalMean(IStateEstimate step, int column) => step.Model is { Sensor: null, Motion: null, Rates: null }
        ? step.Model.ObservationOffset.At(step.Index)[column, 0] + step.Model.Observation.At(step.Index).Row(column).Dot(step.Mean)
        : step.Observation[column];

    private static Panel Probabilities(IReadOnlyList<IStateEstimate> steps, Structure? structure)
    {
        Panel panel = new("probability", 0.3);
        foreach (EventKind kind in (EventKind[])[EventKind.Shift, EventKind.Outlier, EventKind.Slope, EventKind.Episode])
        {
            double[] chances = structure is null ? Unusual(steps, kind) : [.. steps.Select(step => structure.ProbabilityOf(kind, step))];
            if (structure is null ? chances.Length > 0 : chances.Max() > 0)
            {
                panel.WithProbabilities(steps.Count, index => chances[index], Marks.Style(kind));
            }
        }

        return panel;
    }

    /// <summary>For a bare model, the probability that a noise left its heaviest component; empty if it has no other.</summary>
    private static double[] Unusual(IReadOnlyList<IStateEstimate> steps, EventKind kind)
    {
        bool isShift = kind == EventKind.Shift;
        ImmutableVector weights = (isShift ? steps[0].Model.SystemNoise : steps[0].Model.ObservationNoise).Weights;
        int heaviest = Enumerable.Range(0, weights.Count).MaxBy(index => weights[index]);
        double Chance(IStateEstimate step) => 1 - (isShift ? step.SystemNoiseProbabilities : step.ObservationNoiseProbabilities)[heaviest];
        return kind > EventKind.Outlier || weights.Count == 1 ? [] : [.. steps.Select(Chance)];
    }

    /// <summary>The probability of each regime but the first.</summary>
    private static Panel Regimes(IReadOnlyList<IStateEstimate> steps)
    {
        Panel panel = new("regime", 0.3);
        foreach (int regime in Enumerable.Range(1, steps[0].RegimeProbabilities.Count - 1))
        {
            (OxyColor, MarkerType, string) style = (Palette.Colour(3 + regime), Palette.Marker(regime), $"regime {regime + 1}");
            panel.WithProbabilities(steps.Count, index => steps[index].RegimeProbabilities[regime], style);
        }

        return panel;
    }

    private static Figure Stack(Panel[] panels, int count, Marks marks, string title, SeriesPlotOptions options)
    {
        const double Gap = 0.07;
        PlotModel model = Canvas.New();
        string across = options.XLabel ?? (options.Labels is null ? "step" : "time");
        model.Axes.Add(Canvas.Styled(new StepAxis(count, options), AxisPosition.Bottom, across));
        double total = panels.Sum(panel => panel.Height + Gap) - Gap;
        double top = total;
        foreach (Panel panel in panels)
        {
            panel.AddTo(model, Math.Max(top - panel.Height, 0) / total, top / total);
            top -= panel.Height + Gap;
        }

        marks.AddTo(model, count, options);
        model.IsLegendVisible = model.Series.Count(layer => layer.RenderInLegend) > 1;
        return Canvas.Finish(model, options, title, 860, 130 + (int)(total * (total > 1.5 ? 230 : 290)));
    }
}

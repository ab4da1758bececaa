using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Gmr.Functional.Plots;

/// <summary>Figures over time, as panels above one axis.</summary>
internal static class SeriesFigures
{
    private const int MostColumns = 6;

    /// <summary>Only the largest are marked, as more lines would hide the series.</summary>
    private const int MostShiftsMarked = 20;

    public static Figure Estimates(IReadOnlyList<IStateEstimate> steps, IReadOnlyList<SeriesEvent> events, string title, SeriesPlotOptions options)
    {
        StateSpaceModel model = steps.Count > 0 ? steps[0].Model : throw new GmrException("figure", "has no steps to draw");
        IReadOnlyList<ForecastStep> ahead = options.Forecast ?? [];
        Band[] Future(Func<ForecastStep, Mixture> law, int coordinate) =>
            [.. Thinning.Extremes(ahead.Count, index => law(ahead[index]).Mean[coordinate]).Select(index => Band.Of(steps.Count + index, law(ahead[index]), coordinate))];
        Structure? structure = options.Structure;
        double Observed(int index, int column) => structure is { IsLogarithmic: true } ? Math.Exp(steps[index].Observation[0]) : steps[index].Observation[column];
        Mixture Estimated(int index) => structure?.InOwnUnits(steps[index].Signal) ?? steps[index].Signal;
        Panel Signal(int column) => new Panel(options.ColumnName(column, model.ObservationDimension))
            .WithData(steps.Count, index => Observed(index, column))
            .WithBands(Bands(steps.Count, index => SignalMean(steps[index], column), Estimated, column), Palette.Blue, "median")
            .WithBands(Future(step => step.Observation, column), Palette.Orange, "forecast", namesBands: false);
        Panel State(int coordinate) => coordinate < 0 || coordinate >= model.StateDimension
            ? throw new GmrException("coordinate", $"must be from 0 to {model.StateDimension - 1}, not {coordinate}")
            : new Panel(options.YLabel ?? $"x{coordinate + 1}")
                .WithBands(Bands(steps.Count, index => steps[index].Mean[coordinate], index => steps[index].Mixture, coordinate), Palette.Blue, "median")
                .WithBands(Future(step => step.State, coordinate), Palette.Orange, "forecast", namesBands: false);

        Panel[] panels = options.Coordinate is int chosen ? [State(chosen)] : [.. Enumerable.Range(0, Math.Min(model.ObservationDimension, MostColumns)).Select(Signal)];
        Panel[] chances = structure is null ? Probabilities(steps) : Probabilities(steps, structure);
        return Stack([.. panels, .. chances, .. Regimes(steps)], steps.Count + ahead.Count, events, title, options);
    }

    public static Figure Parts(Analysis analysis, SeriesPlotOptions options)
    {
        int count = analysis.Smoothed.Steps.Count;
        SortedDictionary<int, PartBands> drawn = [];
        foreach (int index in Thinning.Extremes(count, index => analysis.Observations[index][0]))
        {
            drawn[index] = PartBands.Of(index, analysis.PartsAt(index));
        }

        Panel Data(Panel panel, Func<PartBands, double> value) => panel.WithData(count, index => drawn.TryGetValue(index, out PartBands? parts) ? value(parts) : double.NaN);
        string factor = analysis.Fit.Structure!.IsLogarithmic ? " factor" : "";
        Panel[] IfAny(string name, Func<PartBands, Band> band) => drawn.Values.Any(parts => band(parts).Quantiles[0] != band(parts).Quantiles[6])
            ? [new Panel(name + factor, 0.55).WithBands([.. drawn.Values.Select(band)], Palette.Blue, "median")]
            : [];
        Panel[] season = IfAny("season", parts => parts.Season);
        Panel trend = Data(new(season.Length > 0 ? "trend, and adjusted data" : "trend"), parts => parts.Adjusted)
            .WithBands([.. drawn.Values.Select(parts => parts.Trend)], Palette.Blue, "median");
        Panel remainder = Data(new("remainder" + factor, 0.45), parts => parts.Remainder);
        return Stack([trend, .. season, .. IfAny("regression", parts => parts.Regression), remainder], count, analysis.Events, "The series by part", options);
    }

    public static Figure Residuals(Diagnostics diagnostics, SeriesPlotOptions options)
    {
        int count = diagnostics.Residuals.Count;
        Panel panel = new Panel("residual", 0.55).WithData(count, index => diagnostics.Residuals[index]);
        foreach (double edge in (double[])[-1.96, 1.96])
        {
            panel.WithLine([new(0, edge), new(count - 1, edge)], Palette.Blue, "95% range");
        }

        return Stack([panel], count, [], "Standardised one-step errors", options);
    }

    public static Figure Given(IReadOnlyList<double> observations, IReadOnlyList<ImmutableVector> quantiles, SeriesPlotOptions options)
    {
        if (quantiles.Count == 0 || quantiles.Any(step => step.Count != Plot.BandProbabilities.Count || !step.All(double.IsFinite)))
        {
            throw new GmrException("quantiles", $"need {Plot.BandProbabilities.Count} finite numbers for each of one or more steps");
        }

        Band[] bands = [.. Thinning.Extremes(quantiles.Count, index => quantiles[index][3]).Select(index => new Band(index, quantiles[index]))];
        Panel panel = new Panel(options.ColumnName(0, 1)).WithData(observations.Count, index => observations[index]).WithBands(bands, Palette.Blue, "median");
        return Stack([panel], Math.Max(observations.Count, quantiles.Count), [], "Median and quantile bands", options);
    }

    public static Figure Observations(IReadOnlyList<ImmutableVector> series, SeriesPlotOptions options) => Stack(
        [.. Enumerable.Range(0, series.Count > 0 ? Math.Min(series[0].Count, MostColumns) : throw new GmrException("figure", "has no steps to draw"))
            .Select(column => new Panel(options.ColumnName(column, series[0].Count)).WithData(series.Count, index => series[index][column]))],
        series.Count, [], "Series", options);

    private static Band[] Bands(int count, Func<int, double> mean, Func<int, Mixture> law, int coordinate) =>
        [.. Thinning.Extremes(count, mean).Select(index => Band.Of(index, law(index), coordinate))];

    private static double SignalMean(IStateEstimate step, int column) => !step.Model.IsPlain
        ? step.Observation[column]
        : step.Model.ObservationOffset.At(step.Index)[column, 0] + step.Mean.Select((value, row) => step.Model.Observation.At(step.Index)[column, row] * value).Sum();

    /// <summary>The probability that each noise left its heaviest component.</summary>
    private static Panel[] Probabilities(IReadOnlyList<IStateEstimate> steps)
    {
        Panel panel = new("probability", 0.3);
        void Add(Mixture noise, Func<IStateEstimate, ImmutableVector> shares, OxyColor colour, MarkerType marker, string name)
        {
            if (noise.Count > 1)
            {
                int heaviest = Enumerable.Range(0, noise.Count).MaxBy(index => noise.Weights[index]);
                panel.WithProbabilities(steps.Count, index => 1 - shares(steps[index])[heaviest], colour, marker, name);
            }
        }

        Add(steps[0].Model.SystemNoise, step => step.SystemNoiseProbabilities, Palette.Vermilion, MarkerType.Circle, "shift");
        Add(steps[0].Model.ObservationNoise, step => step.ObservationNoiseProbabilities, Palette.Green, MarkerType.Triangle, "outlier");
        return panel.ShowsProbabilities ? [panel] : [];
    }

    private static Panel[] Probabilities(IReadOnlyList<IStateEstimate> steps, Structure structure)
    {
        Panel panel = new("probability", 0.3);
        foreach (EventKind kind in (EventKind[])[EventKind.Shift, EventKind.Outlier, EventKind.Slope])
        {
            (OxyColor colour, MarkerType marker, string name) = Style(kind);
            double[] chances = [.. steps.Select(step => structure.ProbabilityOf(kind, step))];
            if (chances.Max() > 0)
            {
                panel.WithProbabilities(steps.Count, index => chances[index], colour, marker, name);
            }
        }

        return panel.ShowsProbabilities ? [panel] : [];
    }

    private static (OxyColor Colour, MarkerType Marker, string Name) Style(EventKind kind) => kind switch
    {
        EventKind.Shift => (Palette.Vermilion, MarkerType.Circle, "shift"),
        EventKind.Outlier => (Palette.Green, MarkerType.Triangle, "outlier"),
        EventKind.Slope => (Palette.Colour(5), MarkerType.Square, "slope"),
        _ => (Palette.Data, MarkerType.None, "change of noise"),
    };

    /// <summary>The probability of each regime but the first.</summary>
    private static Panel[] Regimes(IReadOnlyList<IStateEstimate> steps)
    {
        Panel panel = new("regime", 0.3);
        foreach (int regime in Enumerable.Range(1, steps[0].RegimeProbabilities.Count - 1))
        {
            OxyColor colour = Palette.Colour(3 + regime);
            panel.WithProbabilities(steps.Count, index => steps[index].RegimeProbabilities[regime], colour, Palette.Marker(regime), $"regime {regime + 1}");
        }

        return panel.ShowsProbabilities ? [panel] : [];
    }

    private static Figure Stack(Panel[] panels, int count, IReadOnlyList<SeriesEvent> events, string title, SeriesPlotOptions options)
    {
        const double Gap = 0.07;
        PlotModel model = Canvas.New();
        model.Axes.Add(Canvas.Styled(new StepAxis(count, options), AxisPosition.Bottom, options.XLabel ?? (options.Labels is null ? "step" : "time")));
        double total = panels.Sum(panel => panel.Height + Gap) - Gap;
        double top = total;
        foreach (Panel panel in panels)
        {
            panel.AddTo(model, Math.Max(top - panel.Height, 0) / total, top / total);
            top -= panel.Height + Gap;
        }

        model.IsLegendVisible = model.Series.Count(layer => layer.RenderInLegend) > 1;
        SeriesEvent[] shifts = [.. events.Where(found => found.Kind != EventKind.Outlier).OrderByDescending(found => found.Prominence).Take(MostShiftsMarked)];
        bool EndsAtItsLine(SeriesEvent shift) => shift.Index > 0.9 * count;
        double LabelStart(SeriesEvent shift) => shift.Index - (EndsAtItsLine(shift) ? count / 10.0 : 0);
        foreach ((int rank, SeriesEvent shift) in shifts.Index())
        {
            bool isCrowded = shifts.Take(rank).Any(other => Math.Abs(LabelStart(other) - LabelStart(shift)) < count / 9.0);
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = shift.Index,
                YAxisKey = model.Axes[1].Key,
                Color = Style(shift.Kind).Colour,
                TextColor = Style(shift.Kind).Colour,
                LineStyle = LineStyle.Dash,
                Text = isCrowded ? null : Canvas.Literal(options.Label(shift.Index), 20),
                TextOrientation = AnnotationTextOrientation.Horizontal,
                TextHorizontalAlignment = EndsAtItsLine(shift) ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                TextPadding = 4,
                TextMargin = 2,
            });
        }

        return Canvas.Finish(model, options, title, 860, 130 + (int)(total * (total > 1.5 ? 230 : 290)));
    }
}

using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Gmr.Functional.Plots;

/// <summary>Figures over time, as panels above one axis.</summary>
internal static class SeriesFigures
{
    private const int MostColumns = 6;

    /// <summary>More lines than this would hide the series, and the probabilities beneath show the shifts anyway.</summary>
    private const int MostShiftsMarked = 20;

    public static Figure Estimates(IReadOnlyList<IStateEstimate> steps, IReadOnlyList<SeriesEvent> events, string title, SeriesPlotOptions options)
    {
        StateSpaceModel model = steps.Count > 0 ? steps[0].Model : throw new GmrException("figure", "has no steps to draw");
        IReadOnlyList<ForecastStep> ahead = options.Forecast ?? [];
        Band[] Future(Func<ForecastStep, Mixture> law, int coordinate) =>
            [.. Thinning.Extremes(ahead.Count, index => law(ahead[index]).Mean[coordinate]).Select(index => Band.Of(steps.Count + index, law(ahead[index]), coordinate))];
        Panel Signal(int column) => new Panel(options.ColumnName(column, model.ObservationDimension))
            .WithData(steps.Count, index => steps[index].Observation[column])
            .WithBands(Bands(steps.Count, index => SignalMean(steps[index], column), index => steps[index].Signal, column), Palette.Blue, "median")
            .WithBands(Future(step => step.Observation, column), Palette.Orange, "forecast", namesBands: false);
        Panel State(int coordinate) => coordinate < 0 || coordinate >= model.StateDimension
            ? throw new GmrException("coordinate", $"must be from 0 to {model.StateDimension - 1}, not {coordinate}")
            : new Panel(options.YLabel ?? $"x{coordinate + 1}")
                .WithBands(Bands(steps.Count, index => steps[index].Mean[coordinate], index => steps[index].Mixture, coordinate), Palette.Blue, "median")
                .WithBands(Future(step => step.State, coordinate), Palette.Orange, "forecast", namesBands: false);

        Panel[] panels = options.Coordinate is int chosen ? [State(chosen)] : [.. Enumerable.Range(0, Math.Min(model.ObservationDimension, MostColumns)).Select(Signal)];
        return Stack([.. panels, .. Probabilities(steps), .. Regimes(steps)], steps.Count + ahead.Count, events, title, options);
    }

    public static Figure Parts(Analysis analysis, SeriesPlotOptions options)
    {
        IReadOnlyList<SmoothedStep> steps = analysis.Smoothed.Steps;
        Band? Of(int index, Mixture? law) => law is null ? null : Band.Of(index, law, 0);
        (Band? Trend, Band? Season, double Adjusted, double Remainder)[] parts = new (Band?, Band?, double, double)[steps.Count];
        Array.Fill(parts, (null, null, double.NaN, double.NaN));
        foreach (int index in Thinning.Extremes(steps.Count, index => steps[index].Observation[0]))
        {
            StepParts step = analysis.PartsAt(index);
            parts[index] = (Of(index, step.Trend), Of(index, step.Season), step.SeasonallyAdjusted?.Mean[0] ?? double.NaN, step.Remainder?.Mean[0] ?? double.NaN);
        }

        Band[] seasons = [.. parts.Select(part => part.Season).OfType<Band>()];
        bool isSeasonal = Array.Exists(seasons, band => band.Quantiles.Any(value => value != 0));
        Panel trend = new Panel(isSeasonal ? "trend, and adjusted data" : "trend")
            .WithData(steps.Count, index => parts[index].Adjusted).WithBands([.. parts.Select(part => part.Trend).OfType<Band>()], Palette.Blue, "median");
        Panel[] season = isSeasonal ? [new Panel("season", 0.55).WithBands(seasons, Palette.Blue, "median")] : [];
        return Stack([trend, .. season, new Panel("remainder", 0.45).WithData(steps.Count, index => parts[index].Remainder)], steps.Count, analysis.Events, "The series by part", options);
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
        SeriesEvent[] shifts = [.. events.Where(found => found.Kind == EventKind.Shift)];
        foreach (SeriesEvent shift in shifts.Length <= MostShiftsMarked ? shifts : [])
        {
            model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = shift.Index,
                YAxisKey = model.Axes[1].Key,
                Color = Palette.Vermilion,
                TextColor = Palette.Vermilion,
                LineStyle = LineStyle.Dash,
                Text = Array.Exists(shifts, other => other.Index > shift.Index && other.Index - shift.Index < count / 10) ? null : Canvas.Literal(options.Label(shift.Index), 20),
                TextOrientation = AnnotationTextOrientation.Horizontal,
                TextHorizontalAlignment = shift.Index > 0.9 * count ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                TextPadding = 4,
                TextMargin = 2,
            });
        }

        return Canvas.Finish(model, options, title, 860, 130 + (int)(total * (total > 1.5 ? 230 : 290)));
    }
}

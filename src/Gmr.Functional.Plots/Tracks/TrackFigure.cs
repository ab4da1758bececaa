namespace Gmr.Functional.Plots;

/// <summary>A track in the plane, to one scale on both axes.</summary>
internal static class TrackFigure
{
    private const int MostEllipses = 30, MostSteps = 4000, MostMarks = 4000, Width = 760;

    /// <summary>The space round the plot area, which is fixed so that the scale can be set before drawing.</summary>
    private static readonly OxyThickness Margins = new(76, 4, 0, 46);

    /// <summary>√χ²₂(0.95).</summary>
    private static readonly double Radius = Math.Sqrt(-2 * Math.Log(0.05));

    public static Figure Draw(IReadOnlyList<IStateEstimate> steps, TrackPlotOptions options)
    {
        StateSpaceModel model = Canvas.First(steps).Model;
        TrackPlane plane = PlaneOf(model, options);
        IStateEstimate[] shown = Thinned(steps, MostSteps);
        IReadOnlyList<ForecastStep> ahead = options.Forecast ?? [];
        DataPoint[] track = [.. shown.Select(step => plane.Place(step.Mean))];
        DataPoint[] readings = [.. shown.SelectMany(step => Marks(plane, step, step.Observation))];
        DataPoint[] truth = [.. Thinned(options.Truth ?? [], MostSteps).Select(plane.Place)];
        DataPoint[] future = [.. Thinned(ahead, MostSteps).Select(step => plane.Place(step.State.Mean))];
        DataPoint[][] ellipses = [.. Thinned(steps, MostEllipses).Select(step => Ellipse(plane, step.Mean, step.Covariance))];
        DataPoint[][] futureEllipses =
            [.. Thinned(ahead, MostEllipses / 5).Select(step => Ellipse(plane, step.State.Mean, step.State.Covariance))];
        IEnumerable<DataPoint> clutter = shown.SelectMany(step => step.Detections.Where(detection => detection != step.Observation)
            .SelectMany(detection => Marks(plane, step, detection)));

        PlotModel plot = Canvas.New();
        DataPoint[] framed =
            [.. track, .. truth, .. future, .. readings, .. ellipses.Skip(1).Concat(futureEllipses).SelectMany(ring => ring)];
        OxyRect frame = Frame(plot, framed.Length > 1 ? framed : ellipses[0], plane, options, out int height);
        bool IsInside(DataPoint point) => frame.Contains(point.X, point.Y);

        DataPoint[] specks = Thinned([.. clutter.Where(IsInside)], MostMarks);
        XYAxisSeries[] layers =
        [
            Layers.Dots("clutter", Palette.Tint(Palette.Data, 0.4), MarkerType.Circle, 1.3, specks),
            Layers.Dots(model.Sensor is Bearing ? "bearings" : "readings", Palette.Vermilion, MarkerType.Circle, 2, readings),
            Layers.Line("truth", Palette.Ink, 1.1, truth, LineStyle.Dash),
            Layers.Line("95% ellipses", Palette.Tint(Palette.Blue, 0.6), 1, Apart(ellipses)),
            Layers.Line(steps[0] is FilterStep ? "filtered" : "smoothed", Palette.Blue, 1.8, track),
            Layers.Line("forecast", Palette.Orange, 1.3, future.Length == 0 ? [] : Apart([[track[^1], .. future], .. futureEllipses])),
            Layers.Dots("start", Palette.Green, MarkerType.Square, 4, [track[0]]),
            Layers.Dots("sensor", Palette.Ink, MarkerType.Triangle, 6, plane.Stations(model).Where(IsInside)),
        ];
        foreach (XYAxisSeries layer in layers.Where(Layers.HasPoints))
        {
            (layer as LineSeries)?.MinimumSegmentLength = 0.5;
            plot.Series.Add(layer);
        }

        return Canvas.Finish(plot, options, "Track", Width, height);
    }

    private static TrackPlane PlaneOf(StateSpaceModel model, TrackPlotOptions options)
    {
        TrackPlane natural = TrackPlane.Of(model) ?? new(0, 1);
        TrackPlane plane = new(options.X ?? natural.X, options.Y ?? natural.Y);
        int needed = Math.Max(plane.X, plane.Y) + 1;
        if (Math.Min(plane.X, plane.Y) < 0 || needed > model.StateDimension || plane.X == plane.Y)
        {
            throw new GmrException(
                "figure", $"a track needs two coordinates from 0 to {model.StateDimension - 1}, not {plane.X} and {plane.Y}");
        }

        return options.Truth?.Any(state => state.Count < needed || !state.All(double.IsFinite)) == true
            ? throw new GmrException("truth", $"needs finite states of {needed} coordinates or more")
            : plane;
    }

    private static IEnumerable<DataPoint> Marks(TrackPlane plane, IStateEstimate step, ImmutableVector observation) =>
        plane.Readings(step.Model, step.Index, observation, plane.Place(step.Mean));

    /// <summary>Evenly spaced, with the first and the last.</summary>
    private static T[] Thinned<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? [.. items]
        : [.. Enumerable.Range(0, most).Select(place => items[(int)((long)place * (items.Count - 1) / (most - 1))])];

    /// <summary>That of the Gaussian with the estimate's moments.</summary>
    private static DataPoint[] Ellipse(TrackPlane plane, ImmutableVector mean, ImmutableMatrix covariance)
    {
        const int Sides = 48;
        double across = Math.Sqrt(covariance[plane.X, plane.X]);
        double shear = across > 0 ? covariance[plane.X, plane.Y] / across : 0;
        double up = Math.Sqrt(Math.Max(covariance[plane.Y, plane.Y] - (shear * shear), 0));
        return
        [
            .. Enumerable.Range(0, Sides + 1).Select(side => Math.SinCos(Math.Tau * side / Sides)).Select(turn =>
                new DataPoint(mean[plane.X] + (Radius * across * turn.Cos),
                    mean[plane.Y] + (Radius * ((shear * turn.Cos) + (up * turn.Sin))))),
        ];
    }

    private static DataPoint[] Apart(DataPoint[][] lines) => [.. lines.SelectMany(line => Enumerable.Append(line, DataPoint.Undefined))];

    /// <summary>Adds axes that hold the points, with a unit as long on one as on the other, and returns their ranges.</summary>
    private static OxyRect Frame(PlotModel plot, DataPoint[] points, TrackPlane plane, TrackPlotOptions options, out int height)
    {
        const double Beside = 110, AboveAndBelow = 118, Room = 1.08;
        double left = points.Min(point => point.X);
        double bottom = points.Min(point => point.Y);
        double wide = points.Max(point => point.X) - left;
        double tall = points.Max(point => point.Y) - bottom;
        double pixelsAcross = (options.Width ?? Width) - Beside;
        height = options.Height ?? (int)(AboveAndBelow + Math.Clamp(wide > 0 ? pixelsAcross * tall / wide : pixelsAcross, 260, 600));
        double pixelsUp = height - AboveAndBelow;
        double perPixel = Room * Math.Max(wide / pixelsAcross, tall / pixelsUp);
        OxyRect frame = new(
            left + ((wide - (perPixel * pixelsAcross)) / 2), bottom + ((tall - (perPixel * pixelsUp)) / 2), perPixel * pixelsAcross,
            perPixel * pixelsUp);
        plot.PlotMargins = Margins;
        plot.AddAxes(options, ($"x{plane.X + 1}", frame.Left, frame.Right), ($"x{plane.Y + 1}", frame.Top, frame.Bottom));
        return frame;
    }
}

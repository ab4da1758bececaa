using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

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
        StateSpaceModel model = steps.Count > 0 ? steps[0].Model : throw new GmrException("figure", "has no steps to draw");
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

        AddMarks(plot, "clutter", Thinned([.. clutter.Where(IsInside)], MostMarks), MarkerType.Circle,
            Palette.Tint(Palette.Data, 0.4), 1.3);
        AddMarks(plot, model.Sensor is Bearing ? "bearings" : "readings", readings, MarkerType.Circle, Palette.Vermilion, 2);
        AddLine(plot, "truth", truth, Palette.Ink, LineStyle.Dash, 1.1);
        AddLine(plot, "95% ellipses", Apart(ellipses), Palette.Tint(Palette.Blue, 0.6), LineStyle.Solid, 1);
        AddLine(plot, steps[0] is FilterStep ? "filtered" : "smoothed", track, Palette.Blue, LineStyle.Solid, 1.8);
        AddLine(plot, "forecast", future.Length == 0 ? [] : Apart([[track[^1], .. future], .. futureEllipses]), Palette.Orange,
            LineStyle.Solid, 1.3);
        AddMarks(plot, "start", [track[0]], MarkerType.Square, Palette.Green, 4);
        AddMarks(plot, "sensor", [.. plane.Stations(model).Where(IsInside)], MarkerType.Triangle, Palette.Ink, 6);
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

    private static DataPoint[] Apart(DataPoint[][] lines) =>
        [.. lines.SelectMany(line => Enumerable.Append(line, DataPoint.Undefined))];

    /// <summary>Adds axes that hold the points, with a unit as long on one as on the other, and returns their ranges.</summary>
    private static OxyRect Frame(PlotModel plot, DataPoint[] points, TrackPlane plane, TrackPlotOptions options, out int height)
    {
        const double Beside = 110, AboveAndBelow = 118, Room = 1.08;
        double left = points.Min(point => point.X);
        double bottom = points.Min(point => point.Y);
        double wide = points.Max(point => point.X) - left;
        double tall = points.Max(point => point.Y) - bottom;
        double pixelsAcross = (options.Width ?? Width) - Beside;
        height =
            options.Height ?? (int)(AboveAndBelow + Math.Clamp(wide > 0 ? pixelsAcross * tall / wide : pixelsAcross, 260, 600));
        double pixelsUp = height - AboveAndBelow;
        double perPixel = Room * Math.Max(wide / pixelsAcross, tall / pixelsUp);
        OxyRect frame = new(
            left + ((wide - (perPixel * pixelsAcross)) / 2), bottom + ((tall - (perPixel * pixelsUp)) / 2), perPixel * pixelsAcross,
            perPixel * pixelsUp);
        plot.PlotMargins = Margins;
        plot.Axes.Add(Canvas.Axis(AxisPosition.Bottom, options.XLabel ?? $"x{plane.X + 1}", frame.Left, frame.Right));
        plot.Axes.Add(Canvas.Axis(AxisPosition.Left, options.YLabel ?? $"x{plane.Y + 1}", frame.Top, frame.Bottom));
        return frame;
    }

    private static void AddMarks(PlotModel plot, string name, DataPoint[] points, MarkerType marker, OxyColor colour, double size)
    {
        if (points.Length > 0)
        {
            ScatterSeries marks = new() { Title = name, MarkerType = marker, MarkerFill = colour, MarkerSize = size };
            marks.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
            plot.Series.Add(marks);
        }
    }

    private static void AddLine(PlotModel plot, string name, DataPoint[] points, OxyColor colour, LineStyle style, double thickness)
    {
        if (points.Length > 0)
        {
            LineSeries line =
                new() { Title = name, Color = colour, LineStyle = style, StrokeThickness = thickness, MinimumSegmentLength = 0.5 };
            line.Points.AddRange(points);
            plot.Series.Add(line);
        }
    }
}

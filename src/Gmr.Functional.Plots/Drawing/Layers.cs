namespace Gmr.Functional.Plots;

/// <summary>Lines and marks through points. One with no name is left out of the legend.</summary>
internal static class Layers
{
    public static LineSeries Line(
        string? name, OxyColor colour, double thickness, IEnumerable<DataPoint> points, LineStyle style = LineStyle.Solid) =>
        new LineSeries { Title = Named(name), Color = colour, StrokeThickness = thickness, LineStyle = style }.Through(points);

    public static StemSeries Stems(string? name, OxyColor colour, MarkerType marker, IEnumerable<DataPoint> points) =>
        new StemSeries { Title = Named(name), Color = colour, MarkerType = marker, MarkerFill = colour }.Through(points);

    public static ScatterSeries Dots(string name, OxyColor colour, MarkerType marker, double size, IEnumerable<DataPoint> points)
    {
        ScatterSeries dots = new() { Title = Named(name), MarkerType = marker, MarkerFill = colour, MarkerSize = size };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        return dots;
    }

    public static TSeries Through<TSeries>(this TSeries series, IEnumerable<DataPoint> points)
        where TSeries : DataPointSeries
    {
        series.Points.AddRange(points);
        return series;
    }

    public static bool HasPoints(XYAxisSeries layer) => layer is LineSeries { Points.Count: > 0 } or ScatterSeries { Points.Count: > 0 };

    private static string? Named(string? name) => name is null ? null : Canvas.Literal(name, 40);
}

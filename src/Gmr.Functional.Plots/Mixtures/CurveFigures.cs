using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Gmr.Functional.Plots;

/// <summary>Densities on a line, and divergence against order.</summary>
internal static class CurveFigures
{
    private const int Points = 400;
    private const int MostComponentsDrawn = 32;

    public static Figure Densities((string Name, Mixture Mixture)[] curves, PlotOptions? options, AreaSeries? beneath = null)
    {
        Mixture[] lines = [.. curves.Select(curve => curve.Mixture.Marginal(0))];
        (double low, double high) = Extent(lines, 0, 5e-4);
        PlotModel model = Canvas.New();
        if (beneath is not null)
        {
            model.Series.Add(beneath);
        }

        Component[] parts = [.. lines[^1].Components.Where(part => part.Covariance[0, 0] > 0 && part.Weight > 0).OrderByDescending(part => part.Weight).Take(MostComponentsDrawn)];

        // Points about each narrow component, which an even grid could step over.
        double[] xs = [.. Enumerable.Range(0, Points + 1).Select(index => low + ((high - low) * index / Points))
            .Concat(lines.SelectMany(line => line.Components.OrderByDescending(part => part.Weight).Take(MostComponentsDrawn))
                .Where(part => Math.Sqrt(part.Covariance[0, 0]) < (high - low) / 100)
                .SelectMany(part => Enumerable.Range(-8, 17).Select(index => part.Mean[0] + (index / 2.0 * Math.Sqrt(part.Covariance[0, 0])))))
            .Order()];
        for (int index = 0; index < parts.Length && lines[^1].Count > 1; index++)
        {
            LineSeries series = Curve(Mixture.Create(parts[index]), xs, index == 0 ? $"components of {curves[^1].Name}" : null);
            series.Points.RemoveAll(point => Math.Abs(point.X - parts[index].Mean[0]) > 4.5 * Math.Sqrt(parts[index].Covariance[0, 0]));
            (series.Color, series.StrokeThickness) = (Palette.Tint(Palette.Colour(lines.Length - 1), 0.5), 0.9);
            model.Series.Add(series);
        }

        for (int index = 0; index < lines.Length; index++)
        {
            LineSeries series = Curve(lines[index], xs, curves[index].Name);
            (series.Color, series.LineStyle, series.StrokeThickness) = (Palette.Colour(index), Palette.Dash(index), 1.8);
            model.Series.Add(series);
        }

        double top = model.Series.Cast<LineSeries>().SelectMany(series => series.Points).Select(point => point.Y).DefaultIfEmpty().Max() is double peak and > 0 ? peak : 1;
        for (int index = 0; index < lines.Length; index++)
        {
            // A point mass has no density, and is drawn as a spike whose height is its share of the weight.
            StemSeries spikes = new() { Color = Palette.Colour(index), LineStyle = Palette.Dash(index), MarkerType = MarkerType.Triangle, MarkerFill = Palette.Colour(index) };
            spikes.Points.AddRange(lines[index].Components.Where(part => part.Covariance[0, 0] == 0).Take(Points).Select(part => new DataPoint(part.Mean[0], top * part.Weight / lines[index].TotalWeight)));
            model.Series.Add(spikes);
        }

        model.Axes.Add(Canvas.Axis(AxisPosition.Bottom, options?.XLabel ?? "x", low, high));
        model.Axes.Add(Canvas.Axis(AxisPosition.Left, options?.YLabel ?? "density", 0, 1.05 * top));
        return Canvas.Finish(model, options, "Densities", 720, 440);
    }

    public static Figure Divergences((string Name, (int Order, double Divergence)[] Points)[] curves, PlotOptions? options)
    {
        (int Order, double Divergence)[] shown = [.. curves.SelectMany(curve => curve.Points).Where(point => point.Divergence is > 0 and < double.PositiveInfinity)];
        if (shown.Length == 0)
        {
            throw new GmrException("figure", "has no divergence above zero to put on a logarithmic scale");
        }

        PlotModel model = Canvas.New();
        for (int index = 0; index < curves.Length; index++)
        {
            OxyColor colour = Palette.Colour(index);
            LineSeries series = new()
            {
                Title = Canvas.Literal(curves[index].Name, 40),
                Color = colour,
                StrokeThickness = 1.4,
                LineStyle = Palette.Dash(index),
                MarkerType = Palette.Marker(index),
                MarkerSize = 3.5,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = colour,
                MarkerStrokeThickness = 1.3,
            };
            series.Points.AddRange(curves[index].Points.Order().Select(point => shown.Contains(point) ? new DataPoint(point.Order, Math.Log10(point.Divergence)) : DataPoint.Undefined));
            model.Series.Add(series);
        }

        LinearAxis orders = Canvas.Axis(AxisPosition.Bottom, options?.XLabel ?? "number of components", shown.Min(point => point.Order) - 0.4, shown.Max(point => point.Order) + 0.4);
        double lowest = Math.Floor(Math.Log10(shown.Min(point => point.Divergence)));
        LinearAxis decades = Canvas.Axis(AxisPosition.Left, options?.YLabel ?? "KL divergence", lowest, Math.Max(lowest + 1, Math.Ceiling(Math.Log10(shown.Max(point => point.Divergence)))));
        (orders.MinimumMajorStep, orders.IntervalLength, decades.MinimumMajorStep, decades.IntervalLength) = (1, 35, 1, 28);
        decades.LabelFormatter = power => "10" + string.Concat(Canvas.Tick(power, 1).Select(symbol => symbol == '−' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[symbol - '0']));
        model.Axes.Add(orders);
        model.Axes.Add(decades);
        return Canvas.Finish(model, options, "Divergence against order", 720, 480);
    }

    /// <summary>The range of one coordinate that holds all but the given tails of every mixture.</summary>
    public static (double Low, double High) Extent(Mixture[] mixtures, int coordinate, double tail)
    {
        (double low, double high) = (mixtures.Min(mixture => mixture.Quantile(tail, coordinate)), mixtures.Max(mixture => mixture.Quantile(1 - tail, coordinate)));
        return (low - ((high - low) / 25), high + ((high - low) / 25));
    }

    private static LineSeries Curve(Mixture line, double[] xs, string? name)
    {
        Component[] spread = [.. line.Components.Where(part => part.Covariance[0, 0] > 0 && part.Weight > 0)];
        Mixture? smooth = spread.Length == 0 ? null : Mixture.Create(spread);
        LineSeries series = new() { Title = name is null ? null : Canvas.Literal(name, 40) };
        series.Points.AddRange(xs.Select(x => new DataPoint(x, smooth?.Density(x) ?? 0)));
        return series;
    }
}

namespace Gmr.Functional.Plots;

/// <summary>Densities on a line, and divergence against order.</summary>
internal static class CurveFigures
{
    private const int Points = 400;
    private const int MostComponentsDrawn = 32;

    public static Figure Densities((string Name, Mixture Mixture)[] curves, PlotOptions? options, params AreaSeries[] beneath)
    {
        Mixture[] lines = [.. curves.Select(curve => curve.Mixture.Marginal(0))];
        (double low, double high) = Extent(lines, 0, 5e-4);
        PlotModel model = Canvas.New();
        Array.ForEach(beneath, model.Series.Add);

        // Points about each narrow component, which an even grid could step over.
        IEnumerable<double> details = lines.SelectMany(line => Heaviest(line.Components))
            .Where(part => Deviation(part) < (high - low) / 100)
            .SelectMany(part => Enumerable.Range(-8, 17).Select(index => part.Mean[0] + (index / 2.0 * Deviation(part))));
        double[] xs = [.. Grid(low, high, Points).Concat(details).Order()];
        OxyColor pale = Palette.Tint(Palette.Colour(lines.Length - 1), 0.5);
        foreach ((int rank, Component part) in Heaviest(lines[^1].Count > 1 ? Spread(lines[^1]) : []).Index())
        {
            IEnumerable<double> near = xs.Where(x => Math.Abs(x - part.Mean[0]) <= 4.5 * Deviation(part));
            model.Series.Add(Layers.Line(rank == 0 ? $"components of {curves[^1].Name}" : null, pale, 0.9, Curve([part], near)));
        }

        foreach ((int index, Mixture line) in lines.Index())
        {
            model.Series.Add(Layers.Line(curves[index].Name, Palette.Colour(index), 1.8, Curve(Spread(line), xs), Palette.Dash(index)));
        }

        double peak = model.Series.Cast<LineSeries>().SelectMany(series => series.Points).Max(point => point.Y);
        double top = peak > 0 ? peak : 1;
        foreach ((int index, Mixture line) in lines.Index())
        {
            // A point mass has no density, and is drawn as a spike whose height is its share of the weight.
            IEnumerable<DataPoint> masses = line.Components.Where(part => Deviation(part) == 0).Take(Points)
                .Select(part => new DataPoint(part.Mean[0], top * part.Weight / line.TotalWeight));
            StemSeries spikes = Layers.Stems(null, Palette.Colour(index), MarkerType.Triangle, masses);
            spikes.LineStyle = Palette.Dash(index);
            model.Series.Add(spikes);
        }

        model.AddAxes(options, ("x", low, high), ("density", 0, 1.05 * top));
        return Canvas.Finish(model, options, "Densities", 720, 440);
    }

    public static Figure Divergences((string Name, (int Order, double Divergence)[] Points)[] curves, PlotOptions? options)
    {
        static DataPoint Place((int Order, double Divergence) point) =>
            point.Divergence is > 0 and < double.PositiveInfinity ? new(point.Order, Math.Log10(point.Divergence)) : DataPoint.Undefined;
        DataPoint[] shown = [.. curves.SelectMany(curve => curve.Points).Select(Place).Where(point => point.IsDefined())];
        if (shown.Length == 0)
        {
            throw new GmrException("figure", "has no divergence above zero to put on a logarithmic scale");
        }

        PlotModel model = Canvas.New();
        for (int index = 0; index < curves.Length; index++)
        {
            OxyColor colour = Palette.Colour(index);
            LineSeries line = Layers.Line(curves[index].Name, colour, 1.4, curves[index].Points.Order().Select(Place), Palette.Dash(index));
            (line.MarkerType, line.MarkerSize, line.MarkerFill) = (Palette.Marker(index), 3.5, OxyColors.Transparent);
            (line.MarkerStroke, line.MarkerStrokeThickness) = (colour, 1.3);
            model.Series.Add(line);
        }

        double lowest = Math.Floor(shown.Min(point => point.Y));
        model.AddAxes(options,
            ("number of components", shown.Min(point => point.X) - 0.4, shown.Max(point => point.X) + 0.4),
            ("KL divergence", lowest, Math.Max(lowest + 1, Math.Ceiling(shown.Max(point => point.Y)))));
        (Axis orders, Axis decades) = (model.Axes[0], model.Axes[1]);
        (orders.MinimumMajorStep, orders.IntervalLength, decades.MinimumMajorStep, decades.IntervalLength) = (1, 35, 1, 28);
        static char Raised(char symbol) => symbol == '−' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[symbol - '0'];
        decades.LabelFormatter = power => "10" + string.Concat(Canvas.Tick(power, 1).Select(Raised));
        return Canvas.Finish(model, options, "Divergence against order", 720, 480);
    }

    public static double[] Grid(double low, double high, int cells) =>
        [.. Enumerable.Range(0, cells + 1).Select(index => low + ((high - low) * index / cells))];

    /// <summary>The range of one coordinate that holds all but the given tails of every mixture.</summary>
    public static (double Low, double High) Extent(Mixture[] mixtures, int coordinate, double tail)
    {
        double low = mixtures.Min(mixture => mixture.Quantile(tail, coordinate));
        double high = mixtures.Max(mixture => mixture.Quantile(1 - tail, coordinate));
        return (low - ((high - low) / 25), high + ((high - low) / 25));
    }

    private static double Deviation(Component part) => Math.Sqrt(part.Covariance[0, 0]);

    private static Component[] Spread(Mixture line) => [.. line.Components.Where(part => Deviation(part) > 0 && part.Weight > 0)];

    private static IEnumerable<Component> Heaviest(IEnumerable<Component> parts) =>
        parts.OrderByDescending(part => part.Weight).Take(MostComponentsDrawn);

    private static IEnumerable<DataPoint> Curve(Component[] parts, IEnumerable<double> xs)
    {
        Mixture? smooth = parts.Length == 0 ? null : Mixture.Create(parts);
        return xs.Select(x => new DataPoint(x, smooth?.Density(x) ?? 0));
    }
}

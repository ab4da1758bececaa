namespace Gmr.Functional.Plots;

/// <summary>The quantiles of one quantity at one step, at <see cref="Plot.BandProbabilities"/>.</summary>
internal sealed record Band(int Index, ImmutableVector Quantiles)
{
    public double Median => Quantiles[3];

    /// <summary>Components too light to move a band by a pixel are dropped, which spares a smoother most of its product.</summary>
    public static Band Of(int index, Mixture mixture, int coordinate) =>
        new(index, mixture.Prune(1e-5 / mixture.Count).Quantiles(Plot.BandProbabilities, coordinate));
}

/// <summary>One strip of a figure over time.</summary>
internal sealed class Panel(string title, double height = 1)
{
    private readonly List<XYAxisSeries> series = [];
    private readonly List<Band> bands = [];
    private readonly List<DataPoint> data = [];

    /// <summary>As a share of a main panel's.</summary>
    public double Height => height;

    public bool ShowsProbabilities { get; private set; }

    public Panel WithBands(Band[] steps, OxyColor colour, string name, bool namesBands = true)
    {
        bands.AddRange(steps);
        DataPoint[] Edge(int quantile) => steps is [Band only]
            ? [new(only.Index - 0.3, only.Quantiles[quantile]), new(only.Index + 0.3, only.Quantiles[quantile])]
            : [.. steps.Select(step => new DataPoint(step.Index, step.Quantiles[quantile]))];
        for (int sigmas = 3; sigmas >= 1 && steps.Length > 0; sigmas--)
        {
            OxyColor fill = Palette.Tint(colour, 0.62 - (0.16 * sigmas));
            AreaSeries area = new() { Title = namesBands ? $"±{sigmas}σ" : null, Fill = fill, Color = fill, StrokeThickness = 0 };
            area.Points2.AddRange(Edge(3 + sigmas));
            series.Add(area.Through(Edge(3 - sigmas)));
        }

        return steps.Length == 0 ? this : WithLine(Edge(3), OxyColor.Interpolate(colour, OxyColors.Black, 0.3), name);
    }

    public Panel WithLine(IEnumerable<DataPoint> points, OxyColor colour, string name)
    {
        series.Add(Layers.Line(name, colour, 1.6, points));
        return this;
    }

    public Panel WithData(int count, Func<int, double> value)
    {
        data.AddRange(Thinned(count, value).Where(point => double.IsFinite(point.Y)));
        return this;
    }

    public Panel WithProbabilities(int count, Func<int, double> chance, (OxyColor Colour, MarkerType Marker, string Name) style)
    {
        ShowsProbabilities = true;
        StemSeries stems = Layers.Stems(style.Name, style.Colour, style.Marker, Thinned(count, chance).Where(point => point.Y >= 0.01));
        (stems.StrokeThickness, stems.MarkerSize) = (1.4, count > 300 ? 2 : 3);
        series.Add(stems);
        return this;
    }

    /// <summary>Adds the panel between two heights of the figure.</summary>
    public void AddTo(PlotModel model, double bottom, double top)
    {
        (double low, double high) = ShowsProbabilities ? (0, 1.08) : Range();
        LinearAxis axis = Canvas.Axis(AxisPosition.Left, title, low, high);
        (axis.StartPosition, axis.EndPosition, axis.Key) = (bottom, top, $"panel{model.Axes.Count}");
        axis.MajorStep = ShowsProbabilities ? 0.5 : double.NaN;
        axis.IntervalLength = height < 1 ? 28 : axis.IntervalLength;
        model.Axes.Add(axis);
        double inset = (high - low) / 60;
        ILookup<bool, DataPoint> isInside = data.ToLookup(point => point.Y >= low && point.Y <= high);
        DataPoint AtTheEdge(DataPoint point) => new(point.X, point.Y < low ? low + inset : high - inset);
        ScatterSeries[] dots =
        [
            Layers.Dots("observed", Palette.Data, MarkerType.Circle, data.Count > 300 ? 1.2 : 2, isInside[true]),
            Layers.Dots("off the scale", Palette.Ink, MarkerType.Diamond, 4, isInside[false].Select(AtTheEdge)),
        ];

        // Lines go over the data, and the data over the bands.
        ILookup<bool, XYAxisSeries> isBand = series.ToLookup(layer => layer is AreaSeries);
        foreach (XYAxisSeries layer in isBand[true].Concat(dots.Where(Layers.HasPoints)).Concat(isBand[false]))
        {
            (layer.YAxisKey, layer.RenderInLegend) = (axis.Key, !model.Series.Any(other => other.Title == layer.Title));
            model.Series.Add(layer);
        }
    }

    private static IEnumerable<DataPoint> Thinned(int count, Func<int, double> value) =>
        Thinning.Extremes(count, value).Select(index => new DataPoint(index, value(index)));

    /// <summary>Neither a vague start nor a wild outlier may flatten the rest, so the range stays near what is typical.</summary>
    private (double Low, double High) Range()
    {
        double[] dots = [.. data.Select(point => point.Y).Order()];
        double[] widths = [.. bands.Select(band => band.Quantiles[6] - band.Quantiles[0]).Order()];
        int trimmed = bands.Count == 0 ? 0 : dots.Length / 10;
        double[] core = [.. bands.Select(band => band.Median), .. dots[trimmed..^trimmed]];
        if (core.Length == 0)
        {
            return (0, 1);
        }

        (double low, double high) = (core.Min(), core.Max());
        double span = high - low + (widths.Length == 0 ? 0 : widths[widths.Length / 2]);
        double[] shown =
        [
            low, high, .. dots.Where(value => value >= low - (3 * span) && value <= high + (3 * span)),
            .. bands.SelectMany(band => band.Quantiles).Select(value => Math.Clamp(value, low - (0.6 * span), high + (0.6 * span))),
        ];
        double margin = (shown.Max() - shown.Min()) / 25;
        return (shown.Min() - margin, shown.Max() + margin);
    }
}

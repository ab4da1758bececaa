using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Gmr.Functional.Plots;

/// <summary>The quantiles of one quantity at one step, at <see cref="Plot.BandProbabilities"/>.</summary>
internal sealed record Band(int Index, ImmutableVector Quantiles)
{
    public double Median => Quantiles[3];

    /// <summary>Components too light to move a band by a pixel are dropped first, which spares a smoother most of its product.</summary>
    public static Band Of(int index, Mixture mixture, int coordinate) => new(index, mixture.Prune(1e-5 / mixture.Count).Quantiles(Plot.BandProbabilities, coordinate));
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
            AreaSeries area = new() { Title = namesBands ? $"±{sigmas}σ" : null, Fill = fill, Color = fill, Color2 = fill, StrokeThickness = 0 };
            area.Points.AddRange(Edge(3 - sigmas));
            area.Points2.AddRange(Edge(3 + sigmas));
            series.Add(area);
        }

        return steps.Length == 0 ? this : WithLine(Edge(3), OxyColor.Interpolate(colour, OxyColors.Black, 0.3), name);
    }

    public Panel WithLine(IEnumerable<DataPoint> points, OxyColor colour, string name)
    {
        LineSeries line = new() { Title = name, Color = colour, StrokeThickness = 1.6 };
        line.Points.AddRange(points);
        series.Add(line);
        return this;
    }

    public Panel WithData(int count, Func<int, double> value)
    {
        data.AddRange(Thinning.Extremes(count, value).Select(index => new DataPoint(index, value(index))).Where(point => double.IsFinite(point.Y)));
        return this;
    }

    public Panel WithProbabilities(int count, Func<int, double> chance, OxyColor colour, MarkerType marker, string name)
    {
        ShowsProbabilities = true;
        StemSeries stems = new() { Title = name, Color = colour, StrokeThickness = 1.4, MarkerType = marker, MarkerFill = colour, MarkerSize = count > 300 ? 2 : 3 };
        stems.Points.AddRange(Thinning.Extremes(count, chance).Select(index => new DataPoint(index, chance(index))).Where(point => point.Y >= 0.01));
        series.Add(stems);
        return this;
    }

    /// <summary>Adds the panel between two heights of the figure.</summary>
    public void AddTo(PlotModel model, double bottom, double top)
    {
        (double low, double high) = ShowsProbabilities ? (0, 1.08) : Range();
        LinearAxis axis = Canvas.Axis(AxisPosition.Left, title, low, high);
        (axis.StartPosition, axis.EndPosition, axis.Key, axis.MajorStep) = (bottom, top, $"panel{model.Axes.Count}", ShowsProbabilities ? 0.5 : double.NaN);
        axis.IntervalLength = height < 1 ? 28 : axis.IntervalLength;
        model.Axes.Add(axis);
        ScatterSeries seen = new() { Title = "observed", MarkerType = MarkerType.Circle, MarkerSize = data.Count > 300 ? 1.2 : 2, MarkerFill = Palette.Data };
        ScatterSeries beyond = new() { Title = "off the scale", MarkerType = MarkerType.Diamond, MarkerSize = 4, MarkerFill = Palette.Ink };
        double inset = (high - low) / 60;
        data.ForEach(point => (point.Y >= low && point.Y <= high ? seen : beyond).Points.Add(point.Y >= low && point.Y <= high ? new(point.X, point.Y) : new(point.X, point.Y < low ? low + inset : high - inset)));

        // Lines go over the data, and the data over the bands.
        foreach (XYAxisSeries layer in series.OfType<AreaSeries>().Concat<XYAxisSeries>(new[] { seen, beyond }.Where(dots => dots.Points.Count > 0)).Concat(series.Where(layer => layer is not AreaSeries)))
        {
            (layer.YAxisKey, layer.RenderInLegend) = (axis.Key, !model.Series.Any(other => other.Title == layer.Title));
            model.Series.Add(layer);
        }
    }

    /// <summary>Neither a vague start nor a wild outlier may flatten the rest: the range stays within a few spans of what is typical.</summary>
    private (double Low, double High) Range()
    {
        double[] dots = [.. data.Select(point => point.Y).Order()];
        double[] widths = [.. bands.Select(band => band.Quantiles[6] - band.Quantiles[0]).Order()];
        double[] core = [.. bands.Select(band => band.Median), .. dots.Length == 0 ? [] : new[] { dots[bands.Count == 0 ? 0 : dots.Length / 10], dots[^(1 + (bands.Count == 0 ? 0 : dots.Length / 10))] }];
        if (core.Length == 0)
        {
            return (0, 1);
        }

        double span = core.Max() - core.Min() + (widths.Length == 0 ? 0 : widths[widths.Length / 2]);
        double[] shown = [.. core, .. dots.Where(value => value >= core.Min() - (3 * span) && value <= core.Max() + (3 * span)),
            .. bands.SelectMany(band => band.Quantiles).Select(value => Math.Clamp(value, core.Min() - (0.6 * span), core.Max() + (0.6 * span)))];
        double margin = (shown.Max() - shown.Min()) / 25;
        return (shown.Min() - margin, shown.Max() + margin);
    }
}

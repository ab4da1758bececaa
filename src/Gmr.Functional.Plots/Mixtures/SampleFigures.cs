namespace Gmr.Functional.Plots;

/// <summary>A density over the samples that it was fitted to, which are the means and weights of a mixture.</summary>
internal static class SampleFigures
{
    private const int MostDots = 2000;

    public static Figure OnALine(Mixture samples, (string Name, Mixture Mixture) fit, PlotOptions options)
    {
        (double low, double high) = CurveFigures.Extent([fit.Mixture], 0, 5e-4);
        (double Value, double Weight)[] points = [.. samples.Components.Select(part => (part.Mean[0], part.Weight))];
        (double start, double width) = Bins([.. points.Select(point => point.Value).Distinct().Order()], points.Length, low, high);
        double[] heights = new double[width > 0 ? (int)Math.Ceiling((high - start) / width) : 0];
        double end = start + (heights.Length * width);
        foreach ((double value, double weight) in points.Where(point => point.Value >= start && point.Value < end))
        {
            int bin = Math.Min((int)((value - start) / width), heights.Length - 1);
            heights[bin] += weight / samples.TotalWeight * fit.Mixture.TotalWeight / width;
        }

        OxyColor grey = Palette.Tint(Palette.Blue, 0.22);
        AreaSeries histogram = new() { Title = Title(samples), Fill = grey, Color = grey, StrokeThickness = 0.5 };
        for (int bin = 0; bin < heights.Length; bin++)
        {
            histogram.Points.AddRange([new(start + (bin * width), heights[bin]), new(start + ((bin + 1) * width), heights[bin])]);
        }

        return CurveFigures.Densities([fit], options, histogram);
    }

    public static Figure InThePlane(Mixture samples, (string Name, Mixture Mixture) fit, PlotOptions options)
    {
        // Dots are alike, so many samples or uneven weights are drawn from.
        bool showsAll = samples.Count <= MostDots && samples.Weights.Min() == samples.Weights.Max();
        IEnumerable<ImmutableVector> dots = showsAll ? samples.Components.Select(part => part.Mean) : samples.Sample(MostDots, seed: 0);
        IEnumerable<DataPoint> points = dots.Select(dot => new DataPoint(dot[0], dot[1]));
        OxyColor pale = Palette.Tint(Palette.Blue, 0.5);
        return PlaneFigures.Contours([fit], options, Layers.Dots(Title(samples), pale, MarkerType.Circle, 1.8, points));
    }

    private static string Title(Mixture samples) => $"samples ({samples.Count})";

    /// <summary>About 2√n bins. Each spans a whole number of the steps that values are rounded to, or the bars would alternate.</summary>
    private static (double Start, double Width) Bins(double[] distinct, int count, double low, double high)
    {
        double width = (high - low) / Math.Clamp(2 * Math.Sqrt(count), 10, 120);
        double[] gaps = [.. Enumerable.Zip(distinct, distinct.Skip(1), (lower, upper) => upper - lower).Order()];
        if (gaps.Length == 0)
        {
            return (low, width);
        }

        double step = gaps[(gaps.Length - 1) / 2];
        width = step * Math.Max(1, Math.Round(width / step));
        double edge = distinct[distinct.Length / 2] - (step / 2);
        return (edge - (width * Math.Ceiling((edge - low) / width)), width);
    }
}

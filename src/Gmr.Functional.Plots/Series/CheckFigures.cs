using MathNet.Numerics.Distributions;

namespace Gmr.Functional.Plots;

/// <summary>Bars that a fitting model keeps within a grey band, but for one in twenty.</summary>
internal static class CheckFigures
{
    private const int Bins = 10;

    public static Figure Autocorrelations(Diagnostics diagnostics, PlotOptions? options)
    {
        double chance = 1.96 / Math.Sqrt(Math.Max(1, diagnostics.Residuals.Count(double.IsFinite)));
        (double, double)[] bars = [.. diagnostics.Autocorrelations.Select((value, lag) => (lag + 1.0, value))];
        return Bars(bars, 0.6, (-chance, chance), ("lag", "correlation"), "Autocorrelation of the errors", options);
    }

    public static Figure Calibration(Diagnostics diagnostics, PlotOptions? options)
    {
        static int Bin(double score) => Math.Min(Bins - 1, (int)(Bins * Normal.CDF(0, 1, score)));
        int[] places = [.. diagnostics.Residuals.Where(double.IsFinite).Select(Bin)];
        double count = Math.Max(1, places.Length);
        double chance = 196 * Math.Sqrt((Bins - 1) / count) / Bins;
        (double, double)[] bars =
            [.. Enumerable.Range(0, Bins).Select(bin => (100 * (bin + 0.5) / Bins, 100 * places.Count(place => place == bin) / count))];
        (double, double) band = (Math.Max(0, (100.0 / Bins) - chance), (100.0 / Bins) + chance);
        return Bars(bars, 90.0 / Bins, band, ("percentile of the forecast", "% of the values"), "Where the values fell", options);
    }

    private static Figure Bars((double X, double Y)[] bars, double width, (double Low, double High) band, (string X, string Y) labels,
        string title, PlotOptions? options)
    {
        PlotModel model = Canvas.New();
        (double low, double high) = (Math.Min(Math.Min(0, band.Low), bars.Min(bar => bar.Y)), Math.Max(band.High, bars.Max(bar => bar.Y)));
        model.AddAxes(options, (labels.X, 0, bars[^1].X + (0.6 * width)), (labels.Y, 1.1 * low, 1.1 * high));
        RectangleAnnotation chance = new() { MinimumY = band.Low, MaximumY = band.High, Fill = Palette.Grid };
        chance.Layer = AnnotationLayer.BelowSeries;
        model.Annotations.Add(chance);
        RectangleBarSeries series = new() { FillColor = Palette.Tint(Palette.Blue, 0.8), StrokeThickness = 0 };
        foreach ((double x, double y) in bars)
        {
            series.Items.Add(new(x - (width / 2), 0, x + (width / 2), y));
        }

        model.Series.Add(series);
        model.IsLegendVisible = false;
        return Canvas.Finish(model, options, title, 430, 290);
    }
}

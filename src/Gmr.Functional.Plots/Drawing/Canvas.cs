using System.Text;
using System.Xml.Linq;
using OxyPlot.Legends;

namespace Gmr.Functional.Plots;

/// <summary>The look that all figures share, and their way out as SVG.</summary>
internal static class Canvas
{
    public static PlotModel New() => new()
    {
        Culture = InvariantCulture,
        Background = OxyColors.White,
        DefaultFont = "Helvetica",
        DefaultFontSize = 13,
        TitleFontSize = 15,
        TextColor = Palette.Ink,
        PlotAreaBorderThickness = default,
        Padding = new(10, 10, 24, 10),
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 24,
                LegendItemSpacing = 18,
                LegendMargin = 2,
                LegendFontSize = 12,
            },
        },
    };

    public static T First<T>(IReadOnlyList<T> steps) =>
        steps.Count > 0 ? steps[0] : throw new GmrException("figure", "has no steps to draw");

    /// <summary>Adds the axis across and the axis up, each under the caller's label if there is one.</summary>
    public static void AddAxes(
        this PlotModel model, PlotOptions? options, (string Label, double Low, double High) x, (string Label, double Low, double High) y)
    {
        model.Axes.Add(Axis(AxisPosition.Bottom, options?.XLabel ?? x.Label, x.Low, x.High));
        model.Axes.Add(Axis(AxisPosition.Left, options?.YLabel ?? y.Label, y.Low, y.High));
    }

    /// <summary>A linear axis over a range, which is widened if it is a single point.</summary>
    public static LinearAxis Axis(AxisPosition position, string title, double low, double high)
    {
        double room = high - low > 1e-14 * Math.Abs(high) ? 0 : high == 0 ? 1 : Math.Abs(high) / 10;
        LinearAxis axis = Styled(new LinearAxis { Minimum = low - room, Maximum = high + room }, position, title);
        axis.LabelFormatter = value => Tick(value, axis.ActualMajorStep);
        return axis;
    }

    public static TAxis Styled<TAxis>(TAxis axis, AxisPosition position, string title)
        where TAxis : Axis
    {
        (axis.Position, axis.Title, axis.ClipTitle) = (position, Literal(title, 40), false);
        (axis.AxisTitleDistance, axis.IntervalLength) = position == AxisPosition.Left ? (14, 45) : (8, 75);
        (axis.MinorTickSize, axis.MajorTickSize) = (0, 4);
        axis.AxislineStyle = axis.MajorGridlineStyle = LineStyle.Solid;
        axis.AxislineColor = axis.TicklineColor = Palette.Ink;
        axis.MajorGridlineColor = Palette.Grid;
        return axis;
    }

    /// <summary>With just the digits that tell it from its neighbours.</summary>
    public static string Tick(double value, double step)
    {
        int digits = (int)Math.Clamp(Math.Log10(Math.Abs(value) / step) + 3, 1, 15);
        double rounded = Math.Abs(value) < step / 1000 ? 0 : double.Parse(value.ToString($"G{digits}", InvariantCulture), InvariantCulture);
        bool isPlain = rounded == 0 || (step >= 1e-5 && step < 1e7 && Math.Abs(rounded) < 1e15);
        string plain = Math.Abs(rounded) < 1e4 ? "0.#######" : "#,0.#######";
        return rounded.ToString(isPlain ? plain : "0.##############e0", InvariantCulture).Replace('-', '−');
    }

    /// <summary>A user's text, cut to length, without what XML forbids, and with OxyPlot's own ^{ } and _{ } markup broken.</summary>
    public static string Literal(string text, int most = 100)
    {
        static Rune Allowed(Rune rune) => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new(' ') : rune;
        Rune[] runes = [.. text.EnumerateRunes().Take(most + 1).Select(Allowed)];
        return (string.Concat(runes.Take(most)) + (runes.Length > most ? "…" : "")).Replace("^{", "^\u200B{").Replace("_{", "_\u200B{");
    }

    public static Figure Finish(PlotModel model, PlotOptions? options, string title, int width, int height)
    {
        (title, width, height) = (options?.Title ?? title, options?.Width ?? width, options?.Height ?? height);
        model.Title = Literal(title, width / 8);
        SvgExporter exporter = new() { Width = width, Height = height, IsDocument = false, TextMeasurer = new Ruler() };
        exporter.UseVerticalTextAlignmentWorkaround = true;
        string drawn = exporter.ExportToString(model);

        // OxyPlot draws a failure into the picture instead of throwing it.
        if (model.GetLastPlotException() is Exception failure)
        {
            throw new GmrException("figure", $"cannot be drawn: {failure.Message}");
        }

        XElement svg = XElement.Parse(drawn);
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("font-family", "Helvetica, Arial, sans-serif");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", model.Title));
        Tidy(svg, $"c{drawn.Aggregate(2166136261u, (hash, symbol) => (hash ^ symbol) * 16777619):x8}");
        return new(title, svg.ToString(SaveOptions.DisableFormatting));
    }

    /// <summary>Names the clip paths apart from those of other figures on a page, and rounds coordinates to a tenth of a pixel.</summary>
    private static void Tidy(XElement svg, string prefix)
    {
        foreach (XAttribute attribute in svg.Descendants().Attributes().ToList())
        {
            switch (attribute.Name.LocalName)
            {
                case "id" or "clip-path":
                    attribute.Value = attribute.Value.Replace("clipPath", prefix);
                    break;
                case "font-family":
                    attribute.Remove();
                    break;
                case "points" or "cx" or "cy":
                    attribute.Value = string.Join(' ', attribute.Value.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                        .Select(number => double.Parse(number, InvariantCulture).ToString("0.#", InvariantCulture)));
                    break;
            }
        }
    }
}
